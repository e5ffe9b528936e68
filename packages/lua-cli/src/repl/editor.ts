/**
 * Line editing on a terminal. Readline does the editing, between two streams of our own: keys reach it a line at a
 * time, so that what is typed ahead waits for its prompt and pasted text is not taken for keys, and what it draws
 * is coloured on the way out. Between lines, the terminal is as a script expects to find it.
 */
import type { Interface, Key } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import { builtin } from '@perilune/vm/node';
import type { History } from './history';
import { Recall } from './recall';

const MARK_PASTES = '\x1b[?2004h';
const STOP_MARKING_PASTES = '\x1b[?2004l';
const PASTE_START = '\x1b[200~';
const PASTE_END = '\x1b[201~';
/** The keys that may end a line, and the start of a paste. */
const BREAK = /\r\n?|[\n\x03\x04]|\x1b\[200~/;
const DEFAULT_COLUMNS = 80;
const INDENT = '  ';

/** One line that was typed, or several that were pasted; or Ctrl-C, with or without text to drop; or the end. */
export type Input = readonly string[] | 'cancelled' | 'cancelled nothing' | 'ended';

/** `before` holds the lines of a paste that come before this one. */
export interface Language {
  highlight(before: string, line: string): string;
  complete(before: string, line: string): [string[], string];
}

interface Request {
  readonly lines: string[];
  readonly furtherPrompt: string;
  readonly resolve: (input: Input) => void;
}

export const terminalWidth = (): number => process.stdout.columns || DEFAULT_COLUMNS;

/** Node reads a terminal without blocking, which a script and its children would not expect. */
function setBlocking(isBlocking: boolean): void {
  (process.stdin as { _handle?: { setBlocking?(isBlocking: boolean): void } })._handle?.setBlocking?.(isBlocking);
}

export class Editor {
  private readonly keys: Readable;
  private readonly readline: Interface;
  private readonly recall: Recall;
  private request: Request | undefined = undefined;
  /** What has come from the terminal, and has not yet gone to readline. */
  private typed = '';
  private isPasting = false;
  private hasEnded = false;

  constructor(
    private readonly language: Language,
    history: History,
  ) {
    const { PassThrough } = builtin('stream');
    this.keys = Object.assign(new PassThrough(), { setRawMode: (isRaw: boolean) => this.setRaw(isRaw) });
    this.readline = builtin('readline').createInterface({
      input: this.keys,
      output: this.createScreen(),
      terminal: true,
      historySize: 0,
      completer: (line: string) =>
        line.trim() === '' ? [[line + INDENT], line] : language.complete(this.before(), line),
    });
    this.recall = new Recall(this.readline, history);
    const [edit] = this.keys.listeners('keypress') as ((text: string | undefined, key: Key) => void)[];
    this.keys.on('keypress', (text, key) => this.recall.take(text, key) || edit(text, key)).off('keypress', edit);
    this.setRaw(false);
    this.readline
      .on('line', (line) => this.takeLine(line))
      .on('SIGINT', () => this.cancel())
      .on('SIGCONT', () => this.readline.resume())
      .on('close', () => this.end());
    process.stdin
      .setEncoding('utf8')
      .on('data', (text: string) => {
        this.typed += text;
        this.feed();
      })
      .on('end', () => this.end())
      .on('error', () => this.end());
  }

  private createScreen(): Writable {
    const screen = new (builtin('stream').Writable)({
      decodeStrings: false,
      write: (text: string, _encoding, done) => {
        process.stdout.write(this.paint(text));
        done();
      },
    });
    process.stdout.on('resize', () => this.request !== undefined && screen.emit('resize'));
    return Object.defineProperty(screen, 'columns', { get: terminalWidth });
  }

  private before(): string {
    return this.request?.lines.map((line) => `${line}\n`).join('') ?? '';
  }

  /** Readline redraws by writing the prompt and the line as one. */
  private paint(text: string): string {
    if (this.request === undefined) return text;
    const prompt = this.readline.getPrompt();
    const { line } = this.readline;
    return text === prompt + line ? prompt + this.language.highlight(this.before(), line) : text;
  }

  private setRaw(isRaw: boolean): void {
    if (this.hasEnded && isRaw) return;
    process.stdin.setRawMode(isRaw);
    setBlocking(!isRaw);
    process.stdout.write(isRaw ? MARK_PASTES : STOP_MARKING_PASTES);
  }

  read(prompt: string, furtherPrompt: string): Promise<Input> {
    if (this.hasEnded) return Promise.resolve('ended');
    return new Promise((resolve) => {
      this.request = { lines: [], furtherPrompt, resolve };
      this.setRaw(true);
      process.stdin.resume();
      this.prompt(prompt);
      this.feed();
    });
  }

  private prompt(prompt: string): void {
    this.readline.setPrompt(prompt);
    this.readline.prompt();
  }

  private feed(): void {
    while (this.request !== undefined && this.typed !== '') {
      if (!this.typed.startsWith(PASTE_START)) this.feedKeys();
      else if (this.typed.includes(PASTE_END)) this.feedPaste();
      else return;
    }
  }

  private take(length: number): string {
    const taken = this.typed.slice(0, length);
    this.typed = this.typed.slice(length);
    return taken;
  }

  /** Gives readline the keys up to the next break, or else that break. */
  private feedKeys(): void {
    const { 0: ending = '', index = this.typed.length } = BREAK.exec(this.typed) ?? {};
    if (index === 0) return void this.keys.emit('data', this.take(ending.length)[0]);
    const shown = this.readline.line;
    // Given several keys at once, readline loses track of a line that wraps.
    for (let left = index; left > 0;) {
      const key = String.fromCodePoint(this.typed.codePointAt(0) as number);
      left -= this.take(key.length).length;
      if (key === '\t' && this.isPastedTab()) this.insert(key);
      else this.keys.emit('data', key);
    }
    // Readline echoes a key at the end of the line without a redraw, though the key may change the colours.
    const { line } = this.readline;
    const isPlain = (text: string): boolean => this.language.highlight(this.before(), text) === text;
    if (this.request !== undefined && line !== shown && !(isPlain(line) && isPlain(shown))) this.readline.prompt(true);
  }

  /** On a terminal that does not mark pastes, a tab is text if more comes with it and there is no word to complete. */
  private isPastedTab(): boolean {
    const { line, cursor } = this.readline;
    return this.typed !== '' && !/[\w.:]$/.test(line.slice(0, cursor));
  }

  private insert(text: string): void {
    this.recall.endSearch();
    this.readline.write(text);
  }

  private feedPaste(): void {
    const marked = this.take(this.typed.indexOf(PASTE_END) + PASTE_END.length);
    const lines = marked.slice(PASTE_START.length, -PASTE_END.length).split(/\r\n?|\n/);
    for (const [position, line] of lines.entries()) {
      const isLast = position === lines.length - 1;
      if (this.request === undefined) return;
      this.isPasting = position < lines.length - 2 || lines.at(-1) !== '';
      this.insert(line);
      this.readline.prompt(true);
      if (!isLast) this.readline.write('', { name: 'return' });
    }
    this.isPasting = false;
  }

  private takeLine(line: string): void {
    const { lines, furtherPrompt } = this.request as Request;
    lines.push(line);
    if (this.isPasting) this.prompt(furtherPrompt);
    else this.answer(lines);
  }

  private cancel(): void {
    const { readline } = this;
    const hasText = this.before() + readline.line !== '';
    readline.write('', { ctrl: true, name: 'e' });
    process.stdout.write('^C\n');
    // Readline has no way to drop a line and leave it on the screen.
    Object.assign(readline, { line: '', cursor: 0, prevRows: 0 });
    this.answer(hasText ? 'cancelled' : 'cancelled nothing');
  }

  private end(): void {
    this.hasEnded = true;
    this.answer('ended');
  }

  private answer(input: Input): void {
    const { request } = this;
    if (request === undefined) return;
    this.request = undefined;
    this.isPasting = false;
    this.setRaw(false);
    process.stdin.pause();
    request.resolve(input);
  }

  /** Moves to a new line unless the cursor is at the start of one, so that the prompt erases no output. */
  leaveUnfinishedLine(): void {
    process.stdout.write(`${' '.repeat(terminalWidth())}\r`);
  }

  /** The next whole line that was typed ahead, for a script that reads before the next prompt. */
  takeTypedLine(): string {
    const match = /^([^\0-\x08\x0a-\x1f]*)(?:\r\n?|\n)/.exec(this.typed);
    if (match === null) return '';
    this.take(match[0].length);
    process.stdout.write(`${match[1]}\n`);
    return `${match[1]}\n`;
  }
}
