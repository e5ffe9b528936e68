import { parseNumeral } from '../../numbers/parse';
import { floatLiteral, integerLiteral, wrappedInteger } from '../tree/literals';
import { Char, endOfMatch, startsName } from './characters';
import type { Lexer } from './lexer';
import { Token } from './tokens';

/** So many digits always make an exact double, as does the power of ten that scales them. */
const EXACT_DIGITS = 15;

const HEXADECIMAL_PREFIX = /(?:\.?0[xX])?/y;
const DIGITS_AND_POINT = '0123456789abcdefABCDEF.';

/** Reads the numeral at `start`. Plain integers and short decimals are converted on the way. */
export function readNumeral(lexer: Lexer, start: number): Token {
  const { text } = lexer;
  let position = start;
  let digits = 0;
  /** The value of a unit in the last place, inverted; 0 before the point. */
  let scale = 0;
  for (; position < text.length; position++) {
    const code = text.charCodeAt(position);
    if (code >= Char.Zero && code <= Char.Nine) {
      digits = digits * 10 + (code - Char.Zero);
      scale *= 10;
    } else if (code === Char.Dot && scale === 0) scale = 1;
    else if (code === Char.Dot || startsName(code)) return readAnyNumeral(lexer, start);
    else break;
  }
  if (position - start > EXACT_DIGITS) return readAnyNumeral(lexer, start);
  lexer.position = position;
  lexer.numeral = scale === 0 ? integerLiteral(digits) : floatLiteral(digits / scale);
  return Token.Numeral;
}

/** Where the text ends that is taken for a numeral, well formed or not. */
function endOfNumeral({ text, source }: Lexer, start: number): number {
  const { refusesLetterAfterNumeral, exponentsFollowEachOther } = source.syntax;
  let end = endOfMatch(HEXADECIMAL_PREFIX, text, start);
  const exponent = end > start ? 'p' : 'e';
  for (let mayBeExponent = true; end < text.length;) {
    if (mayBeExponent && text[end].toLowerCase() === exponent) {
      end += text[end + 1] === '+' || text[end + 1] === '-' ? 2 : 1;
      mayBeExponent = exponentsFollowEachOther;
    } else if (DIGITS_AND_POINT.includes(text[end])) {
      end++;
      mayBeExponent = true;
    } else break;
  }
  return refusesLetterAfterNumeral && startsName(text.charCodeAt(end)) ? end + 1 : end;
}

function readAnyNumeral(lexer: Lexer, start: number): Token {
  const end = endOfNumeral(lexer, start);
  const spelling = lexer.text.slice(start, end);
  const value = parseNumeral(spelling);
  if (value === undefined) return lexer.refuse('malformed number', end, spelling);
  lexer.position = end;
  lexer.numeral = typeof value === 'bigint' ? wrappedInteger(value) : floatLiteral(value);
  return Token.Numeral;
}
