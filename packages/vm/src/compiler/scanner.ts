import { shortSource } from '../bytecode/chunk-name';
import { CompileError } from './compile-error';
import type { Dialect } from './dialect';
import { Char, hexValue, isDigit, Token } from './tokens';

const SIMPLE_ESCAPES = 'abfnrtv\\"\'';
const SIMPLE_ESCAPE_VALUES = '\x07\b\f\n\r\t\v\\"\'';

/** Pieces of a string are joined this many at a time, so that a huge one with many escapes stays compact. */
const PIECES_PER_JOIN = 4096;

/** A position in the source, and the reading of the tokens that can span lines: strings and long brackets. */
export class Scanner {
  /** The line that scanning has reached. */
  line = 1;
  protected position = 0;

  constructor(
    protected readonly source: string,
    readonly chunkName: string,
    readonly dialect: Dialect,
  ) {}

  /** Stops with a message about the current line. */
  fail(message: string): never {
    throw new CompileError(`${shortSource(this.chunkName)}:${this.line}: ${message}`, this.line);
  }

  /** Stops with a message that quotes source text, as far as its first zero byte. */
  protected failNear(message: string, text: string): never {
    this.fail(`${message} near '${text.split('\0', 1)[0]}'`);
  }

  /** Counts the line break at `position`, which may be a pair in either order, and returns what follows it. */
  protected passLineBreak(position: number): number {
    this.line++;
    const pair = this.source.charCodeAt(position) + this.source.charCodeAt(position + 1);
    return position + (pair === Char.LineFeed + Char.Return ? 2 : 1);
  }

  /** The position after the `=` signs that follow the bracket at `start`. */
  protected passLevel(start: number): number {
    let position = start + 1;
    while (this.source.charCodeAt(position) === Token.Assign) position++;
    return position;
  }

  /** Reads the text between long brackets, of which the first runs from `start` to `last`. */
  protected readLongBracket(start: number, last: number, what: 'string' | 'comment'): string {
    const { source, line } = this;
    const closer = `]${source.slice(start + 1, last)}]`;
    const end = source.indexOf(closer, last + 1);
    let text = source.slice(last + 1, end < 0 ? source.length : end);
    if (text.includes('\r')) text = text.replace(/\r\n?|\n\r/g, '\n');
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) this.line++;
    if (end < 0) this.fail(`unfinished long ${what} (starting at line ${line}) near <eof>`);
    this.position = end + closer.length;
    return text.charCodeAt(0) === Char.LineFeed ? text.slice(1) : text;
  }

  /** Reads the string whose opening quote is at `start`. */
  protected readQuoted(start: number): string {
    const { source } = this;
    const quote = source.charCodeAt(start);
    let joined = '';
    let pieces: string[] | undefined;
    for (let from = start + 1; ; from = this.position) {
      let position = from;
      let code = 0;
      for (; position < source.length; position++) {
        code = source.charCodeAt(position);
        if (code === quote || code === Char.Backslash || code === Char.LineFeed || code === Char.Return) break;
      }
      if (position === source.length) this.fail('unfinished string near <eof>');
      const plain = source.slice(from, position);
      this.position = position + 1;
      if (code === quote) return pieces === undefined ? plain : joined + pieces.join('') + plain;

      pieces ??= [];
      pieces.push(plain);
      const escape = code === Char.Backslash ? this.readEscape() : { problem: 'unfinished string' };
      if (typeof escape !== 'string') {
        const faulty = code === Char.Backslash ? source.slice(position, this.position + 1) : '';
        this.failNear(escape.problem, source[start] + joined + pieces.join('') + faulty);
      }
      if (pieces.push(escape) >= PIECES_PER_JOIN) joined += pieces.splice(0).join('');
    }
  }

  /** Reads what follows a backslash. On a problem, the position is left at the character that shows it. */
  private readEscape(): string | EscapeProblem {
    const { source, position } = this;
    if (position === source.length) return '';
    const letter = source[position];
    const simple = SIMPLE_ESCAPES.indexOf(letter);
    if (simple >= 0) {
      this.position++;
      return SIMPLE_ESCAPE_VALUES[simple];
    }
    switch (letter) {
      case '\n':
      case '\r':
        this.position = this.passLineBreak(position);
        return '\n';
      case 'x':
        return this.readHexEscape();
      case 'u':
        return this.readUnicodeEscape();
      case 'z':
        this.position++;
        this.skipSpace();
        return '';
      default:
        return this.readDecimalEscape();
    }
  }

  private skipSpace(): void {
    for (;;) {
      const code = this.source.charCodeAt(this.position);
      if (code === Char.LineFeed || code === Char.Return) this.position = this.passLineBreak(this.position);
      else if (code === Char.Space || (code >= Char.Tab && code <= Char.Return)) this.position++;
      else return;
    }
  }

  private nextHexDigit(): number {
    return hexValue(this.source.charCodeAt(++this.position));
  }

  private readHexEscape(): string | EscapeProblem {
    const high = this.nextHexDigit();
    const low = high < 0 ? high : this.nextHexDigit();
    if (low < 0) return { problem: 'hexadecimal digit expected' };
    this.position++;
    return String.fromCharCode(high * 16 + low);
  }

  private readDecimalEscape(): string | EscapeProblem {
    const start = this.position;
    let value = 0;
    while (this.position < start + 3 && isDigit(this.source.charCodeAt(this.position))) {
      value = value * 10 + this.source.charCodeAt(this.position++) - Char.Zero;
    }
    if (this.position === start) return { problem: 'invalid escape sequence' };
    return value > 255 ? { problem: 'decimal escape too large' } : String.fromCharCode(value);
  }

  private readUnicodeEscape(): string | EscapeProblem {
    if (this.source[++this.position] !== '{') return { problem: "missing '{'" };
    let value = this.nextHexDigit();
    if (value < 0) return { problem: 'hexadecimal digit expected' };
    for (let digit = this.nextHexDigit(); digit >= 0; digit = this.nextHexDigit()) {
      value = value * 16 + digit;
      if (value > this.dialect.maxCodePoint) return { problem: 'UTF-8 value too large' };
    }
    if (this.source[this.position] !== '}') return { problem: "missing '}'" };
    this.position++;
    return encodeUtf8(value);
  }
}

interface EscapeProblem {
  problem: string;
}

/** The bytes of a value of up to 31 bits in the original, six-byte form of UTF-8. */
export function encodeUtf8(value: number): string {
  if (value < 0x80) return String.fromCharCode(value);
  let tail = '';
  do {
    tail = String.fromCharCode(0x80 | (value & 0x3f)) + tail;
    value >>>= 6;
  } while (value >= 0x40 >> tail.length);
  return String.fromCharCode(((0xff80 >> tail.length) & 0xff) | value) + tail;
}
