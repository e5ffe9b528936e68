import { divideToNearest, powerOfTwo } from './float-bits';

const DECIMAL_FLOAT = /^(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const HEXADECIMAL = /^0[xX]([\da-fA-F]*)(?:\.([\da-fA-F]*))?(?:[pP]([+-]?\d+))?$/;

/** More hexadecimal digits than a float can hold. Of those beyond, it only matters whether any is not zero. */
const SIGNIFICANT_HEX_DIGITS = 16;

/** A double holds every integer of this many decimal digits. */
const EXACT_DIGITS = 15;

function isSpace(code: number): boolean {
  return code === 32 || (code >= 9 && code <= 13);
}

/**
 * Converts text to a number by Lua's rules: a `bigint` for an integer, a `number` for a float, and `undefined` for
 * anything else. Hexadecimal integers wrap around; decimal ones that do not fit become floats.
 */
export function parseNumeral(text: string): bigint | number | undefined {
  let start = 0;
  let end = text.length;
  while (start < end && isSpace(text.charCodeAt(start))) start++;
  while (end > start && isSpace(text.charCodeAt(end - 1))) end--;
  if (start === end) return undefined;
  const first = text.charCodeAt(start);
  const negative = first === 45;
  if (negative || first === 43) start++;

  let value = 0;
  let position = start;
  for (; position < end; position++) {
    const digit = text.charCodeAt(position) - 48;
    if (digit < 0 || digit > 9) break;
    value = value * 10 + digit;
  }
  const onlyDigits = position === end && end > start;
  if (onlyDigits && value <= Number.MAX_SAFE_INTEGER) return BigInt(negative ? -value : value);

  if (!onlyDigits) {
    const hasPoint = position < end && text.charCodeAt(position) === 46;
    if (position === start && !hasPoint) return undefined;
    const short =
      hasPoint && end - start > 1 && end - start <= EXACT_DIGITS + 1
        ? withFraction(value, text, position + 1, end)
        : -1;
    if (short >= 0) return negative ? -short : short;
  }

  const body = text.slice(start, end);
  if (onlyDigits && value < 1e19) {
    const integer = negative ? -BigInt(body) : BigInt(body);
    if (BigInt.asIntN(64, integer) === integer) return integer;
  }
  if (DECIMAL_FLOAT.test(body)) return negative ? -Number(body) : Number(body);
  return parseHexadecimal(body, negative);
}

/** A whole part with the digits between two offsets after its point, or -1. Both operands of the division are exact. */
function withFraction(whole: number, text: string, start: number, end: number): number {
  let scale = 1;
  for (let position = start; position < end; position++, scale *= 10) {
    const digit = text.charCodeAt(position) - 48;
    if (digit < 0 || digit > 9) return -1;
    whole = whole * 10 + digit;
  }
  return whole / scale;
}

function parseHexadecimal(body: string, negative: boolean): bigint | number | undefined {
  const match = HEXADECIMAL.exec(body);
  if (match === null) return undefined;
  const whole = match[1];
  const fraction: string | undefined = match[2];
  const exponent: string | undefined = match[3];
  if (whole === '' && !fraction) return undefined;
  if (fraction === undefined && exponent === undefined) {
    const integer = BigInt('0x' + whole.slice(-16));
    return BigInt.asIntN(64, negative ? -integer : integer);
  }
  const float = scaleHexDigits(whole + (fraction ?? ''), Number(exponent ?? 0) - 4 * (fraction?.length ?? 0));
  return negative ? -float : float;
}

/** The float nearest to `digits * 2^exponent`. */
function scaleHexDigits(digits: string, exponent: number): number {
  digits = digits.replace(/^0+/, '');
  if (digits === '') return 0;
  if (digits.length > SIGNIFICANT_HEX_DIGITS) {
    const sticky = /[^0]/.test(digits.slice(SIGNIFICANT_HEX_DIGITS)) ? '1' : '0';
    exponent += 4 * (digits.length - SIGNIFICANT_HEX_DIGITS - 1);
    digits = digits.slice(0, SIGNIFICANT_HEX_DIGITS) + sticky;
  }
  const mantissa = BigInt('0x' + digits);
  const bitCount = mantissa.toString(2).length;
  const excess = Math.max(bitCount - 53, -1074 - exponent, 0);
  if (excess > bitCount) return 0;
  return Number(divideToNearest(mantissa, 1n << BigInt(excess))) * powerOfTwo(exponent + excess);
}
