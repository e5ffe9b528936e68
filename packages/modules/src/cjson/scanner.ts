/** Splits JSON into tokens, with the original's names for them and its leniency about numbers. */
import type { LuaValue, NativeApi, Text } from '@perilune/vm/native';

export const enum Token {
  ObjectBegin = 'T_OBJ_BEGIN',
  ObjectEnd = 'T_OBJ_END',
  ArrayBegin = 'T_ARR_BEGIN',
  ArrayEnd = 'T_ARR_END',
  String = 'T_STRING',
  Number = 'T_NUMBER',
  Boolean = 'T_BOOLEAN',
  Null = 'T_NULL',
  Colon = 'T_COLON',
  Comma = 'T_COMMA',
  End = 'T_END',
  Invalid = 'invalid token',
  InvalidNumber = 'invalid number',
  InvalidEscape = 'invalid escape code',
  InvalidUnicode = 'invalid unicode escape code',
  Unterminated = 'unexpected end of string',
}

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const ESCAPED: Record<string, string> = { '"': '"', '\\': '\\', '/': '/', b: '\b', t: '\t', n: '\n', f: '\f', r: '\r' };
const KEYWORDS = [
  ['true', Token.Boolean, true],
  ['false', Token.Boolean, false],
  ['null', Token.Null, undefined],
] as const;
const UNICODE_ESCAPE = /\\u(d[89ab][\da-f]{2})\\u(d[c-f][\da-f]{2})|\\u(?!d[89a-f])([\da-f]{4})/iy;
const DECIMAL = /[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?/iy;
/** The starts of the numbers that C reads and JSON forbids. */
const NONSTANDARD = /\+|-?(?:0[x\d]|inf|nan)/iy;
const BEYOND_DECIMAL =
  /([-+]?)(?:(inf(?:inity)?)|(nan(?:\(\w*\))?)|0x((?:[\da-f]+\.?[\da-f]*|\.[\da-f]+))(p[-+]?\d+)?)/iy;

export class Scanner {
  /** Where the last token, or the fault in it, begins. */
  start = 0;
  position = 0;
  value: LuaValue = undefined;
  /** The string with escapes that is being read. */
  private pieces: Text | undefined = undefined;

  constructor(
    private readonly lua: NativeApi,
    private readonly text: string,
    private readonly allowsNonstandard: boolean,
  ) {}

  next(): Token {
    let byte = this.byteAt(this.position);
    while (byte === 0x20 || byte === 0x0a || byte === 0x09 || byte === 0x0d) byte = this.byteAt(++this.position);
    this.start = this.position++;
    switch (byte) {
      case QUOTE:
        return this.string();
      case 0x2c:
        return Token.Comma;
      case 0x3a:
        return Token.Colon;
      case 0x5b:
        return Token.ArrayBegin;
      case 0x5d:
        return Token.ArrayEnd;
      case 0x7b:
        return Token.ObjectBegin;
      case 0x7d:
        return Token.ObjectEnd;
      case 0:
        return Token.End;
      default:
        return byte === 0x2d || (byte >= 0x30 && byte <= 0x39) ? this.number() : this.word();
    }
  }

  /** As in C, a zero byte ends the text. */
  private byteAt(position: number): number {
    return position < this.text.length ? this.text.charCodeAt(position) : 0;
  }

  /** Consumes what a sticky expression matches at a position. */
  private read(expression: RegExp, position: number): RegExpExecArray | null {
    expression.lastIndex = position;
    const match = expression.exec(this.text);
    if (match !== null) this.position = expression.lastIndex;
    return match;
  }

  private word(): Token {
    for (const [word, token, value] of KEYWORDS) {
      if (!this.text.startsWith(word, this.start)) continue;
      this.position = this.start + word.length;
      this.value = value;
      return token;
    }
    return this.allowsNonstandard && this.read(NONSTANDARD, this.start) ? this.number() : Token.Invalid;
  }

  private number(): Token {
    if (this.wholeNumber()) return Token.Number;
    if (this.read(NONSTANDARD, this.start)) {
      if (!this.allowsNonstandard) return Token.InvalidNumber;
      const match = this.read(BEYOND_DECIMAL, this.start);
      if (match !== null) {
        const [, sign, infinity, nan, digits, exponent = 'p0'] = match;
        const size = infinity ? Infinity : nan ? NaN : this.lua.checkDouble(`0x${digits}${exponent}`, 1);
        this.value = this.lua.float(sign === '-' ? -size : size);
        return Token.Number;
      }
    }
    const decimal = this.read(DECIMAL, this.start);
    if (decimal === null) return Token.InvalidNumber;
    this.value = this.lua.float(Number(decimal[0]));
    return Token.Number;
  }

  /** Reads the commonest kind of number, a few digits with no leading zero, without an expression. */
  private wholeNumber(): boolean {
    let [position, value] = [this.start, 0];
    let byte = this.byteAt(position);
    for (; byte >= 0x30 && byte <= 0x39; byte = this.byteAt(++position)) value = value * 10 + (byte - 0x30);
    const digits = position - this.start;
    const goesOn = byte === 0x2e || (byte | 0x20) === 0x65;
    if (digits === 0 || digits > 15 || goesOn || this.byteAt(this.start) === 0x30) return false;
    this.position = position;
    this.value = this.lua.float(value);
    return true;
  }

  private string(): Token {
    for (let isFirst = true; ; isFirst = false) {
      let end = this.position;
      let byte = this.byteAt(end);
      while (byte !== QUOTE && byte !== BACKSLASH && byte !== 0) byte = this.byteAt(++end);
      const piece = this.text.substring(this.position, end);
      this.position = end + 1;
      if (byte === QUOTE && isFirst) {
        this.value = this.lua.detach(piece, this.text.length);
        return Token.String;
      }
      const pieces = (this.pieces ??= this.lua.newText());
      pieces.add(piece);
      if (byte === QUOTE) {
        this.value = pieces.finish(this.text.length);
        return Token.String;
      }
      const escaped = byte === 0 ? undefined : this.escape(end);
      if (escaped === undefined) {
        this.start = end;
        if (byte === 0) return Token.Unterminated;
        return this.text[end + 1] === 'u' ? Token.InvalidUnicode : Token.InvalidEscape;
      }
      pieces.add(escaped);
    }
  }

  /** Consumes the escape at a position, and gives the bytes that it stands for. */
  private escape(position: number): string | undefined {
    const letter = this.text.charAt(position + 1);
    this.position = position + 2;
    if (letter !== 'u') return ESCAPED[letter];
    const match = this.read(UNICODE_ESCAPE, position);
    if (match === null || match[0].includes('U')) return undefined;
    const units = match[3] === undefined ? [match[1], match[2]] : [match[3]];
    return this.lua.toBytes(String.fromCharCode(...units.map((unit) => parseInt(unit, 16))));
  }
}
