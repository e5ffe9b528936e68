import { parseNumeral } from '../../numbers/parse';
import { Char } from '../lexer/characters';
import { Lexer } from '../lexer/lexer';
import type { BadEscape } from '../lexer/strings';
import { Token } from '../lexer/tokens';
import { floatLiteral } from '../tree/literals';

const HEXADECIMAL_INTEGER = /^0x[\da-f]+$/i;

/** The value of a numeral where all are floats, so that a hexadecimal one does not wrap around. */
export function floatOfNumeral(spelling: string): number | undefined {
  const value = parseNumeral(HEXADECIMAL_INTEGER.test(spelling) ? `${spelling}p0` : spelling);
  return value === undefined ? undefined : Number(value);
}

/** There are no integer operators and no `\u`. A numeral that is still an integer literal is listed as a float. */
export class Lexer52 extends Lexer {
  protected override readOther(code: number, start: number): Token {
    switch (code) {
      case Char.Ampersand:
      case Char.Bar:
        return Token.Stray;
      case Char.Tilde:
        return this.takes(Char.Equal) ? Token.NotEqual : Token.Stray;
      case Char.Slash:
        return Token.Slash;
      case Char.Less:
        return this.takes(Char.Equal) ? Token.LessEqual : Token.Less;
      case Char.Greater:
        return this.takes(Char.Equal) ? Token.GreaterEqual : Token.Greater;
    }
    const token = super.readOther(code, start);
    if (token === Token.Numeral && code === Char.Zero && this.position > start + 2) {
      this.numeral = floatLiteral(floatOfNumeral(this.text.slice(start, this.position)) as number);
    }
    return token;
  }

  override readEscape(start: number): string | BadEscape {
    if (this.text[start] === 'u') return { problem: 'invalid escape sequence', at: start };
    const escape = super.readEscape(start);
    return typeof escape !== 'string' && escape.problem.startsWith('decimal')
      ? { ...escape, at: escape.at - 1 }
      : escape;
  }

  override refuseEscape(escape: BadEscape, _before: string, backslash: number): Token {
    return super.refuseEscape(escape, '', backslash);
  }

  override refuseUnclosed(what: 'string' | 'comment'): Token {
    return this.refuse(`unfinished long ${what}`, this.text.length);
  }

  protected override showUnprintable(code: number): string {
    return `char(${code})`;
  }
}
