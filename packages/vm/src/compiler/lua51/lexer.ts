import { Char, endOfMatch, isDigit } from '../lexer/characters';
import type { BadEscape } from '../lexer/strings';
import { Token } from '../lexer/tokens';
import { floatOfNumeral, Lexer52 } from '../lua52/lexer';
import { floatLiteral } from '../tree/literals';

/** What is taken for a numeral, well formed or not. The reference takes a zero byte for whatever it hopes for. */
const NUMERAL = /[\d.]+(?:[eE\0][+\-\0]?)?\w*/y;
const MORE_DOTS = /[.\0]{0,2}/y;
const DELETE = 127;

/** There are no labels, an unknown escape stands for its character, and `[[` may not come again before its `]]`. */
export class Lexer51 extends Lexer52 {
  protected override readOther(code: number, start: number): Token {
    if (code === Char.Colon) return Token.Colon;
    if (isDigit(code) || (code === Char.Dot && isDigit(this.text.charCodeAt(start + 1))))
      return this.readNumeral(start);
    if (code === Char.Dot) {
      this.position = endOfMatch(MORE_DOTS, this.text, start + 1);
      return this.position === start + 1 ? Token.Dot : this.position === start + 2 ? Token.DoubleDot : Token.Ellipsis;
    }
    return code === Char.OpenBracket && this.refusesNesting(start) ? Token.EndOfSource : super.readOther(code, start);
  }

  private readNumeral(start: number): Token {
    const end = endOfMatch(NUMERAL, this.text, start);
    const spelling = this.text.slice(start, end);
    const value = floatOfNumeral(spelling.split('\0', 1)[0]);
    if (value === undefined) return this.refuse('malformed number', end, spelling);
    this.position = end;
    this.numeral = floatLiteral(value);
    return Token.Numeral;
  }

  protected override skipComment(start: number): number {
    return this.refusesNesting(start + 2) ? this.position : super.skipComment(start);
  }

  private refusesNesting(start: number): boolean {
    const { text } = this;
    if (!text.startsWith('[[', start)) return false;
    const closer = text.indexOf(']]', start + 2);
    const nested = text.slice(start + 2, closer < 0 ? text.length : closer).indexOf('[[');
    if (nested >= 0) this.refuse('nesting of [[...]] is deprecated', start + 2 + nested, '[');
    return nested >= 0;
  }

  override readEscape(start: number): string | BadEscape {
    const character = this.text[start];
    if (/[\dabfnrtv\n\r]/.test(character)) return super.readEscape(start);
    this.position = start + 1;
    return character;
  }

  override refuseEscape({ at }: BadEscape, before: string): Token {
    return this.refuse('escape sequence too large', at, before);
  }

  override placeholder(kind: 'eof' | 'name'): string {
    return `'<${kind}>'`;
  }

  protected override showToken(): string | undefined {
    const isDots = this.token === Token.DoubleDot || this.token === Token.Ellipsis;
    return isDots ? `'${'.'.repeat(this.position - this.start)}'` : super.showToken();
  }

  protected override showUnprintable(code: number): string {
    return code > DELETE ? `'${String.fromCharCode(code)}'` : `'char(${code})'`;
  }
}
