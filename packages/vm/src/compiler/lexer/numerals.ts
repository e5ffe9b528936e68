import { parseNumeral } from '../../numbers/parse';
import { floatLiteral, integerLiteral, wrappedInteger } from '../tree/literals';
import { Char, endOfMatch, startsName } from './characters';
import type { Lexer } from './lexer';
import { Token } from './tokens';

/** So many digits always make an exact double, as does the power of ten that scales them. */
const EXACT_DIGITS = 15;

/** What is taken for a numeral, well formed or not: runs of these, which an exponent's sign may join. */
const HEXADECIMAL_PREFIX = /(?:\.?0[xX])?/y;
const DECIMAL_RUN = /[\da-fA-F.]*/y;
const HEXADECIMAL_RUN = /[\da-fA-F.pP]*/y;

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

function readAnyNumeral(lexer: Lexer, start: number): Token {
  const { text } = lexer;
  let end = endOfMatch(HEXADECIMAL_PREFIX, text, start);
  const run = end > start ? HEXADECIMAL_RUN : DECIMAL_RUN;
  const exponents = end > start ? 'pP' : 'eE';
  end = endOfMatch(run, text, end);
  while ((text[end] === '+' || text[end] === '-') && exponents.includes(text[end - 1])) {
    end = endOfMatch(run, text, end + 1);
  }
  if (lexer.source.syntax.refusesLetterAfterNumeral && startsName(text.charCodeAt(end))) end++;

  const spelling = text.slice(start, end);
  const value = parseNumeral(spelling);
  if (value === undefined) return lexer.refuse('malformed number', end, spelling);
  lexer.position = end;
  lexer.numeral = typeof value === 'bigint' ? wrappedInteger(value) : floatLiteral(value);
  return Token.Numeral;
}
