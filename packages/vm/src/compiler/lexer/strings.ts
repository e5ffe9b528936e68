import { Char, endOfLineBreak, endOfMatch, SPACE } from './characters';
import type { Lexer } from './lexer';
import { endOfLongBrackets } from './long-brackets';
import { Token } from './tokens';

const ESCAPE_LETTERS = 'abfnrtv\\"\'';
const ESCAPED_BYTES = '\x07\b\f\n\r\t\v\\"\'';
const DECIMAL_BYTE = /\d{0,3}/y;
const HEXADECIMAL_BYTE = /[\da-fA-F]{0,2}/y;
const HEXADECIMAL_DIGITS = /[\da-fA-F]*/y;
const LINE_BREAKS = /\r\n?|\n\r?/g;

/** Pieces are joined after this many, since each takes far more room than its bytes. */
const MAX_PIECES = 4096;

/** An escape that is wrong because of the character at `at`. */
export interface BadEscape {
  readonly problem: string;
  readonly at: number;
}

/** Where the bytes end that stand for themselves. */
function endOfPlainText(text: string, position: number, quote: number): number {
  for (; position < text.length; position++) {
    const code = text.charCodeAt(position);
    if (code === quote || code === Char.Backslash || code === Char.LineFeed || code === Char.Return) break;
  }
  return position;
}

export function readQuotedString(lexer: Lexer, start: number, quote: number): Token {
  const { text } = lexer;
  const end = endOfPlainText(text, start + 1, quote);
  if (text.charCodeAt(end) !== quote) return readEscapedString(lexer, start, quote);
  lexer.position = end + 1;
  lexer.word = lexer.source.words.get(text.slice(start + 1, end));
  return Token.String;
}

function readEscapedString(lexer: Lexer, start: number, quote: number): Token {
  const { text } = lexer;
  const pieces: string[] = [];
  let joined = '';
  lexer.position = start + 1;
  for (;;) {
    const end = endOfPlainText(text, lexer.position, quote);
    pieces.push(text.slice(lexer.position, end));
    const code = text.charCodeAt(end);
    if (code === quote) {
      lexer.position = end + 1;
      lexer.word = lexer.source.words.get(joined + pieces.join(''));
      return Token.String;
    }
    if (end + Number(code === Char.Backslash) >= text.length) return lexer.refuse('unfinished string', text.length);
    if (code !== Char.Backslash) return lexer.refuse('unfinished string', end, text[start] + joined + pieces.join(''));

    const escape = lexer.readEscape(end + 1);
    if (typeof escape !== 'string') return lexer.refuseEscape(escape, text[start] + joined + pieces.join(''), end);
    if (pieces.push(escape) >= MAX_PIECES) {
      joined += pieces.splice(0).join('');
      lexer.noteProgress();
    }
  }
}

/** The bytes of the escape whose backslash is just before `start`. Moves the lexer past it. */
export function readEscape(lexer: Lexer, start: number): string | BadEscape {
  const { text } = lexer;
  switch (text[start]) {
    case '\n':
    case '\r':
      lexer.position = endOfLineBreak(text, start);
      return '\n';
    case 'z':
      lexer.position = endOfMatch(SPACE, text, start + 1);
      return '';
    case 'x': {
      const end = (lexer.position = endOfMatch(HEXADECIMAL_BYTE, text, start + 1));
      if (end < start + 3) return { problem: 'hexadecimal digit expected', at: end };
      return String.fromCharCode(parseInt(text.slice(start + 1, end), 16));
    }
    case 'u':
      return readCodePoint(lexer, start + 1);
  }
  const letter = ESCAPE_LETTERS.indexOf(text[start]);
  if (letter >= 0) {
    lexer.position = start + 1;
    return ESCAPED_BYTES[letter];
  }
  const end = (lexer.position = endOfMatch(DECIMAL_BYTE, text, start));
  if (end === start) return { problem: 'invalid escape sequence', at: start };
  const byte = Number(text.slice(start, end));
  return byte > 0xff ? { problem: 'decimal escape too large', at: end } : String.fromCharCode(byte);
}

function readCodePoint(lexer: Lexer, brace: number): string | BadEscape {
  const { text } = lexer;
  if (text[brace] !== '{') return { problem: "missing '{'", at: brace };
  const end = endOfMatch(HEXADECIMAL_DIGITS, text, brace + 1);
  if (end === brace + 1) return { problem: 'hexadecimal digit expected', at: end };
  let codePoint = 0;
  for (let at = brace + 1; at < end; at++) {
    codePoint = codePoint * 16 + parseInt(text[at], 16);
    if (codePoint > lexer.source.syntax.maxCodePoint) return { problem: 'UTF-8 value too large', at };
  }
  if (text[end] !== '}') return { problem: "missing '}'", at: end };
  lexer.position = end + 1;
  return encodeUtf8(codePoint);
}

/** UTF-8 as first defined, of up to six bytes. A sequence of n > 1 bytes holds 5n + 1 bits. */
function encodeUtf8(codePoint: number): string {
  if (codePoint < 0x80) return String.fromCharCode(codePoint);
  const length = Math.ceil((31 - Math.clz32(codePoint)) / 5);
  const bytes = Array.from({ length }, (_, index) => 0x80 | ((codePoint >> (6 * (length - 1 - index))) & 0x3f));
  bytes[0] |= (0xff00 >> length) & 0xff;
  return String.fromCharCode(...bytes);
}

/** Reads the string whose opening bracket, of `length` characters, is at `start`. */
export function readLongString(lexer: Lexer, start: number, length: number): Token {
  const { text } = lexer;
  const end = endOfLongBrackets(text, start, length);
  if (end < 0) return lexer.refuseUnclosed('string', start);
  let value = text.slice(start + length, end - length);
  if (value.includes('\r')) value = value.replace(LINE_BREAKS, '\n');
  lexer.position = end;
  lexer.word = lexer.source.words.get(value[0] === '\n' ? value.slice(1) : value);
  return Token.String;
}
