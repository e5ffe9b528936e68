import { parseNumeral } from '../numbers/parse';
import { ConstantCache } from './constants';
import { compactInteger, type Integer } from './expression';
import { Scanner } from './scanner';
import { Char, describeToken, hexValue, isDigit, isLetter, Token } from './tokens';
import { WordTable, type Word } from './words';

/** An integer of this many digits is always exact as a JavaScript number. */
const SAFE_DIGITS = 15;
const NOT_READ = -1;

/** The stream of tokens. The current token is held in fields, so reading one allocates nothing. */
export class Lexer extends Scanner {
  readonly words = new WordTable();
  readonly constantCache = new ConstantCache();
  token: Token = Token.EndOfFile;
  /** The text of a name or string token. */
  word: Word = this.words.get('');
  /** The value of a numeral token. */
  number: Integer = 0;
  /** The line on which the previous token ended: new instructions belong to it. */
  previousLine = 1;

  private tokenStart = 0;
  private ahead: Token | typeof NOT_READ = NOT_READ;
  private wordAhead: Word = this.word;
  private readonly restOfLine = /[^\n\r]*/y;

  onProgress: ((sourceBytes: number) => void) | undefined;
  private reported = 0;

  advance(): void {
    if (this.position - this.reported >= 0x10000) this.onProgress?.((this.reported = this.position));
    this.previousLine = this.line;
    if (this.ahead === NOT_READ) {
      this.token = this.scan();
    } else {
      this.token = this.ahead;
      this.word = this.wordAhead;
      this.ahead = NOT_READ;
    }
  }

  /** The token after the current one, which is a name. */
  peek(): Token {
    const current = this.word;
    this.ahead = this.scan();
    this.wordAhead = this.word;
    this.word = current;
    return this.ahead;
  }

  /** Moves past the current token if it is `token`. */
  accept(token: Token): boolean {
    if (this.token !== token) return false;
    this.advance();
    return true;
  }

  expect(token: Token): void {
    if (this.token !== token) this.failExpecting(token);
    this.advance();
  }

  /** Expects the token that closes what `opener` began on `line`. */
  expectClosing(token: Token, opener: Token, line: number): void {
    if (this.token !== token && line !== this.line) {
      this.failAtToken(`${describeToken(token)} expected (to close ${describeToken(opener)} at line ${line})`);
    }
    this.expect(token);
  }

  expectName(): Word {
    const { word } = this;
    this.expect(Token.Name);
    return word;
  }

  failExpecting(token: Token): never {
    this.failAtToken(`${describeToken(token)} expected`);
  }

  /** Stops with a message that quotes the current token. */
  failAtToken(message: string): never {
    const { token, source, tokenStart } = this;
    const code: number = token;
    if (code === 0) this.fail(message);
    if (token === Token.Name) this.failNear(message, this.word.text);
    if (token === Token.Float || token === Token.Integer) {
      this.failNear(message, source.slice(tokenStart, this.position));
    }
    if (token === Token.String) {
      const width = source[tokenStart] === '[' ? this.passLevel(tokenStart) + 1 - tokenStart : 1;
      const opener = source.slice(tokenStart, tokenStart + width);
      this.failNear(message, opener + this.word.text + source.slice(this.position - width, this.position));
    }
    const unprintable = code < Char.Space || (token > Token.Tilde && token < Token.And);
    if (unprintable) this.failNear(message, `<\\${code}>`);
    this.fail(`${message} near ${describeToken(token)}`);
  }

  private scan(): Token {
    const { source } = this;
    const end = source.length;
    let position = this.position;
    while (position < end) {
      let code = source.charCodeAt(position);
      if (code === Char.Space || code === Char.Tab) {
        position++;
      } else if ((code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === Char.Underscore) {
        // The tests are written out: this loop runs for most of the source, before the engine has optimised it.
        const start = position;
        while (++position < end) {
          code = source.charCodeAt(position);
          if (code >= 97 ? code > 122 : code >= 65 ? code > 90 && code !== 95 : code < 48 || code > 57) break;
        }
        this.position = position;
        this.word = this.words.get(source.slice(start, position));
        return this.word.token;
      } else if (code <= Char.Return && code > Char.Tab) {
        position = code === Char.LineFeed || code === Char.Return ? this.passLineBreak(position) : position + 1;
      } else if (code === Token.Minus && source.charCodeAt(position + 1) === Token.Minus) {
        position = this.passComment(position + 2);
      } else {
        this.tokenStart = position;
        this.position = position + 1;
        return code >= Char.Zero && code <= Char.Nine ? this.scanNumeral(position) : this.scanSymbol(code, position);
      }
    }
    this.position = position;
    return Token.EndOfFile;
  }

  private passComment(start: number): number {
    if (this.source.charCodeAt(start) === Token.OpenBracket) {
      const last = this.passLevel(start);
      if (this.source.charCodeAt(last) === Token.OpenBracket) {
        this.readLongBracket(start, last, 'comment');
        return this.position;
      }
    }
    this.restOfLine.lastIndex = start;
    this.restOfLine.test(this.source);
    return this.restOfLine.lastIndex;
  }

  /** Moves past the next character if it is `code`. */
  private follows(code: number): boolean {
    if (this.source.charCodeAt(this.position) !== code) return false;
    this.position++;
    return true;
  }

  private scanSymbol(code: number, start: number): Token {
    switch (code) {
      case Token.OpenParen:
      case Token.CloseParen:
      case Token.Comma:
        return code;
      case Token.Assign:
        return this.follows(Token.Assign) ? Token.Equal : code;
      case Token.Dot:
        if (this.follows(Token.Dot)) return this.follows(Token.Dot) ? Token.Ellipsis : Token.Concat;
        return isDigit(this.source.charCodeAt(start + 1)) ? this.scanNumeral(start) : code;
      case Char.DoubleQuote:
      case Char.Quote:
        this.word = this.words.get(this.readQuoted(start));
        return Token.String;
      case Token.OpenBracket:
        return this.scanBracket(start);
      case Token.Colon:
        return this.follows(Token.Colon) ? Token.DoubleColon : code;
      case Token.Tilde:
        return this.follows(Token.Assign) ? Token.NotEqual : code;
      case Token.Less:
        return this.follows(Token.Assign) ? Token.LessEqual : this.follows(code) ? Token.ShiftLeft : code;
      case Token.Greater:
        return this.follows(Token.Assign) ? Token.GreaterEqual : this.follows(code) ? Token.ShiftRight : code;
      case Token.Slash:
        return this.follows(code) ? Token.DoubleSlash : code;
      default:
        // Not a byte, so the caller has not encoded its text. It must not pass for a keyword.
        if (code >= Token.And) this.fail(`source is not a byte string (character ${code})`);
        return code;
    }
  }

  private scanBracket(start: number): Token {
    const last = this.passLevel(start);
    if (this.source.charCodeAt(last) === Token.OpenBracket) {
      this.word = this.words.get(this.readLongBracket(start, last, 'string'));
      return Token.String;
    }
    if (last > start + 1) this.failNear('invalid long string delimiter', this.source.slice(start, last));
    return Token.OpenBracket;
  }

  private scanNumeral(start: number): Token {
    const { source } = this;
    let position = start;
    let value = 0;
    let code = source.charCodeAt(position);
    for (; code >= Char.Zero && code <= Char.Nine; code = source.charCodeAt(++position)) {
      value = value * 10 + (code - Char.Zero);
    }
    if (position - start <= SAFE_DIGITS && code !== Token.Dot && !isLetter(code)) {
      this.position = position;
      this.number = value;
      return Token.Integer;
    }

    this.position = this.passNumeral(start);
    const text = source.slice(start, this.position);
    const parsed = parseNumeral(text) ?? this.failNear('malformed number', text);
    this.number = typeof parsed === 'bigint' ? compactInteger(parsed) : parsed;
    return typeof parsed === 'bigint' ? Token.Integer : Token.Float;
  }

  /** The end of all that could belong to the numeral at `start`, well formed or not. */
  private passNumeral(start: number): number {
    const { source } = this;
    const first = source.charCodeAt(start) === Token.Dot ? start + 1 : start;
    const isHex =
      source.charCodeAt(first) === Char.Zero && (source.charCodeAt(first + 1) | Char.LowerCaseBit) === Char.LowerX;
    const exponentMark = isHex ? Char.LowerP : Char.LowerE;
    for (let position = first + (isHex ? 2 : 1); ; position++) {
      const code = source.charCodeAt(position);
      if ((code | Char.LowerCaseBit) === exponentMark) {
        const sign = source.charCodeAt(position + 1);
        if (sign === Token.Plus || sign === Token.Minus) position++;
      } else if (code !== Token.Dot && hexValue(code) < 0) {
        return this.dialect.numeralsTakeLetter && isLetter(code) ? position + 1 : position;
      }
    }
  }
}
