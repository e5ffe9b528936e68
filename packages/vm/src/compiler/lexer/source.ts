import { shortSource } from '../../bytecode/chunk-name';
import { CompileError } from '../compile-error';
import type { Syntax } from '../syntax';
import { HALTED, type Mark, type Word } from '../tree/expressions';
import { LineMap } from './lines';
import { KEYWORDS } from './tokens';
import { Words } from './words';

export type ProgressListener = (sourceBytes: number) => void;

/** The listener hears of progress after about this many bytes. */
export const PROGRESS_STEP = 0x10000;

/** The text of a chunk, and what all who read it share. */
export class Source {
  readonly lines: LineMap;
  readonly words: Words;
  readonly environment: Word;
  /** The error that halted a lexer. It is thrown once the generator has found no earlier one. */
  failure: CompileError | undefined = undefined;
  /** How far that lexer had come. */
  failureMark: Mark = HALTED;
  consumed = 0;
  /** Whether only the main function may leave the fields of a constructor for later. */
  isCautious = false;
  /** Stays true if the listener throws. */
  isInListener = false;

  constructor(
    readonly text: string,
    readonly chunkName: string,
    readonly syntax: Syntax,
    private readonly listener: ProgressListener | undefined,
  ) {
    this.lines = new LineMap(text);
    this.words = new Words(syntax.keywords ?? KEYWORDS);
    this.environment = this.words.get('_ENV');
  }

  reportProgress(moreBytes: number): void {
    this.consumed = Math.min(this.consumed + moreBytes, this.text.length);
    this.isInListener = true;
    this.listener?.(this.consumed);
    this.isInListener = false;
  }

  /** An error whose message starts with the chunk's name and the line. */
  errorAt(position: number, message: string): CompileError {
    const line = this.lines.lineAt(position);
    return new CompileError(`${(this.syntax.shortSource ?? shortSource)(this.chunkName)}:${line}: ${message}`, line);
  }

  /** An error whose message does not say where. */
  bareErrorAt(position: number, message: string): CompileError {
    return new CompileError(message, this.lines.lineAt(position));
  }
}
