/**
 * Reads one token at a time into its own fields, and allocates only for numerals and for words that are new.
 *
 * An error does not throw. It is left in the `Source`, and the lexer halts: from then on it is at the end of the source,
 * its marks are `HALTED`, and further complaints are ignored.
 */
import type { CompileError } from '../compile-error';
import { HALTED, type Mark, type Numeral, type Word } from '../tree/expressions';
import { integerLiteral } from '../tree/literals';
import { Char, endOfMatch, isDigit, SPACE } from './characters';
import { endOfComment, endOfLevel, openerLength } from './long-brackets';
import { readNumeral } from './numerals';
import { PROGRESS_STEP, type Source } from './source';
import { readEscape, readLongString, readQuotedString, type BadEscape } from './strings';
import { Token } from './tokens';

/** 1 for each byte that can be in a name. */
const IN_NAME = new Uint8Array(256)
  .fill(1, Char.Zero, Char.Nine + 1)
  .fill(1, Char.LowerA, Char.LowerZ + 1)
  .fill(1, Char.UpperA, Char.UpperZ + 1)
  .fill(1, Char.Underscore, Char.Underscore + 1);

/** A lexer of the source's version, at a position between two tokens. */
export function lexerAt(source: Source, position: number): Lexer {
  return new (source.syntax.Lexer ?? Lexer)(source, position);
}

export class Lexer {
  readonly text: string;
  token = Token.EndOfSource;
  /** Where the token starts. */
  start = 0;
  /** Where the token before it ends. */
  mark: Mark = 0;
  /** The value of a name or a string. */
  word: Word;
  numeral: Numeral = integerLiteral(0);
  private reported: number;

  constructor(
    readonly source: Source,
    /** Where the token ends. */
    public position: number,
  ) {
    this.text = source.text;
    this.word = source.environment;
    this.reported = position;
    this.advance();
  }

  get isHalted(): boolean {
    return this.position === HALTED;
  }

  advance(): void {
    const { text } = this;
    const { length } = text;
    let position = (this.mark = this.position);
    if (position - this.reported >= PROGRESS_STEP) this.noteProgress();
    while (position < length) {
      const code = text.charCodeAt(position);
      if (code === Char.Space) {
        position++;
      } else if (code > Char.Nine && IN_NAME[code] === 1) {
        const start = (this.start = position++);
        while (position < length && IN_NAME[text.charCodeAt(position)] === 1) position++;
        this.position = position;
        this.token = (this.word = this.source.words.get(text.slice(start, position))).token;
        return;
      } else if (code <= Char.Return && code >= Char.Tab) {
        position = code === Char.LineFeed ? endOfMatch(SPACE, text, position) : position + 1;
      } else if (code === Char.Minus && text.charCodeAt(position + 1) === Char.Minus) {
        position = this.skipComment(position);
      } else {
        this.start = position;
        this.position = position + 1;
        this.token = this.readOther(code, position);
        return;
      }
    }
    this.start = this.position = position;
    this.token = Token.EndOfSource;
  }

  protected skipComment(start: number): number {
    const end = endOfComment(this.text, start);
    if (end < 0) this.refuseUnclosed('comment', start);
    else this.position = end;
    this.noteProgress();
    return this.position;
  }

  /** Any token but a name or a keyword. Its first character has been consumed. */
  protected readOther(code: number, start: number): Token {
    switch (code) {
      case Char.OpenParenthesis:
        return Token.OpenParenthesis;
      case Char.CloseParenthesis:
        return Token.CloseParenthesis;
      case Char.Comma:
        return Token.Comma;
      case Char.OpenBrace:
        return Token.OpenBrace;
      case Char.CloseBrace:
        return Token.CloseBrace;
      case Char.CloseBracket:
        return Token.CloseBracket;
      case Char.Semicolon:
        return Token.Semicolon;
      case Char.Plus:
        return Token.Plus;
      case Char.Minus:
        return Token.Minus;
      case Char.Star:
        return Token.Star;
      case Char.Percent:
        return Token.Percent;
      case Char.Caret:
        return Token.Caret;
      case Char.Hash:
        return Token.Hash;
      case Char.Ampersand:
        return Token.Ampersand;
      case Char.Bar:
        return Token.Bar;
      case Char.Equal:
        return this.takes(Char.Equal) ? Token.Equal : Token.Assign;
      case Char.Tilde:
        return this.takes(Char.Equal) ? Token.NotEqual : Token.Tilde;
      case Char.Slash:
        return this.takes(Char.Slash) ? Token.DoubleSlash : Token.Slash;
      case Char.Colon:
        return this.takes(Char.Colon) ? Token.DoubleColon : Token.Colon;
      case Char.Less:
        return this.takes(Char.Equal) ? Token.LessEqual : this.takes(Char.Less) ? Token.ShiftLeft : Token.Less;
      case Char.Greater:
        if (this.takes(Char.Equal)) return Token.GreaterEqual;
        return this.takes(Char.Greater) ? Token.ShiftRight : Token.Greater;
      case Char.Dot:
        if (this.takes(Char.Dot)) return this.takes(Char.Dot) ? Token.Ellipsis : Token.DoubleDot;
        return isDigit(this.text.charCodeAt(start + 1)) ? readNumeral(this, start) : Token.Dot;
      case Char.Quote:
      case Char.DoubleQuote:
        return readQuotedString(this, start, code);
      case Char.OpenBracket:
        return this.readBracket(start);
      default:
        return isDigit(code) ? readNumeral(this, start) : Token.Stray;
    }
  }

  protected takes(code: Char): boolean {
    if (this.text.charCodeAt(this.position) !== code) return false;
    this.position++;
    return true;
  }

  private readBracket(start: number): Token {
    const { text } = this;
    const end = endOfLevel(text, start);
    if (text.charCodeAt(end) === Char.OpenBracket) return readLongString(this, start, end + 1 - start);
    if (end === start + 1) return Token.OpenBracket;
    return this.refuse('invalid long string delimiter', end, text.slice(start, end));
  }

  readEscape(start: number): string | BadEscape {
    return readEscape(this, start);
  }

  /** Where the reference has looked ahead at this token, it takes the one before to be on the line where this one ends. */
  noteLookahead(): void {
    const { lines } = this.source;
    const spansLines = this.token === Token.String && lines.lineAt(this.start) !== lines.lineAt(this.position);
    this.mark = spansLines ? this.position : this.start;
  }

  /** Goes on at a later position. What lies between is for another lexer to read. */
  skipTo(position: number): void {
    this.reported += position - this.position;
    this.position = position;
    this.advance();
  }

  noteProgress(): void {
    const bytes = this.position - this.reported;
    if (bytes < PROGRESS_STEP || this.isHalted) return;
    this.reported = this.position;
    this.source.reportProgress(bytes);
  }

  halt(error: CompileError): void {
    if (this.isHalted) return;
    this.source.failure = error;
    this.source.failureMark = this.mark;
    this.start = this.position = this.mark = HALTED;
    this.token = Token.EndOfSource;
  }

  /** Halts on a token that goes wrong at `position`. Without `shown`, that is at the end of the source. */
  refuse(problem: string, position: number, shown?: string): Token {
    this.halt(
      this.source.errorAt(position, `${problem} near ${shown === undefined ? this.placeholder('eof') : quoted(shown)}`),
    );
    return Token.EndOfSource;
  }

  /** @param before is what has been read of the string, up to the backslash */
  refuseEscape({ problem, at }: BadEscape, before: string, backslash: number): Token {
    return this.refuse(problem, at, before + this.text.slice(backslash, at + 1));
  }

  refuseUnclosed(what: 'string' | 'comment', start: number): Token {
    const line = this.source.lines.lineAt(start);
    return this.refuse(`unfinished long ${what} (starting at line ${line})`, this.text.length);
  }

  /** Halts with a message on the line of the token. */
  fail(message: string): void {
    if (!this.isHalted) this.halt(this.source.errorAt(this.position, message));
  }

  /** Halts with a message that shows the token. */
  failNear(message: string): void {
    if (!this.isHalted) this.halt(this.errorNear(message));
  }

  errorNear(message: string): CompileError {
    const shown = this.showToken();
    return this.source.errorAt(this.position, shown === undefined ? message : `${message} near ${shown}`);
  }

  /** How messages write a kind of token. */
  placeholder(kind: 'eof' | 'name'): string {
    return `<${kind}>`;
  }

  protected showUnprintable(code: number): string {
    return `'<\\${code}>'`;
  }

  protected showToken(): string | undefined {
    const { text, start, position } = this;
    if (this.token === Token.EndOfSource) return this.placeholder('eof');
    if (this.token === Token.String) {
      const delimiter = openerLength(text, start) || 1;
      return quoted(
        text.slice(start, start + delimiter) + this.word.value + text.slice(position - delimiter, position),
      );
    }
    const code = text.charCodeAt(start);
    if (code === 0) return undefined;
    return code < Char.Space || code > Char.Tilde ? this.showUnprintable(code) : quoted(text.slice(start, position));
  }
}

/** A message shows text up to its first zero byte. */
function quoted(text: string): string {
  return `'${text.split('\0', 1)[0]}'`;
}
