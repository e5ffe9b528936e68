import { shortSource } from '../../bytecode/chunk-name';
import { intern, INTERNED_PER_CHUNK } from '../../bytecode/intern';
import { CompileError } from '../compile-error';
import type { Syntax } from '../syntax';
import { HALTED, Kind, LiteralType, type Mark, type Word } from '../tree/expressions';
import { LineMap } from './lines';
import { KEYWORDS, Token } from './tokens';

export type ProgressListener = (sourceBytes: number) => void;

/** The listener hears of progress after about this many bytes. */
export const PROGRESS_STEP = 0x10000;

/** V8 copies a shorter part of a string. A longer one points into the whole, and keeps it alive. */
const SHORTEST_SLICE = 13;
const LONGEST_INTERNED = 256;

/** The text of a chunk, and what all who read it share. */
export class Source {
  readonly lines: LineMap;
  /** The error that halted a lexer. It is thrown once the generator has found no earlier one. */
  failure: CompileError | undefined = undefined;
  /** How far that lexer had come. */
  failureMark: Mark = HALTED;
  consumed = 0;
  /** Stays true if the listener throws. */
  isInListener = false;
  private readonly words = new Map<string, Word>();

  constructor(
    readonly text: string,
    readonly chunkName: string,
    readonly syntax: Syntax,
    private readonly listener: ProgressListener | undefined,
  ) {
    this.lines = new LineMap(text);
  }

  /** The one `Word` for a name, a keyword or the value of a string. */
  word(text: string): Word {
    return this.words.get(text) ?? this.addWord(text);
  }

  private addWord(text: string): Word {
    const token = KEYWORDS.get(text) ?? Token.Name;
    let value = text;
    if (text.length <= LONGEST_INTERNED && this.words.size < INTERNED_PER_CHUNK) value = intern(text);
    else if (text.length >= SHORTEST_SLICE) value = [text[0], text.slice(1)].join('');
    const word: Word = { kind: Kind.Literal, type: LiteralType.String, value, token, variable: undefined, slot: 0 };
    this.words.set(value, word);
    return word;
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
    return new CompileError(`${shortSource(this.chunkName)}:${line}: ${message}`, line);
  }

  /** An error whose message does not say where. */
  bareErrorAt(position: number, message: string): CompileError {
    return new CompileError(message, this.lines.lineAt(position));
  }
}
