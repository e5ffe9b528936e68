/** Writes numbers and text as C's printf does, and values as Lua source. */
import { formatExponential, formatFixed, formatGeneral, formatHex } from '../../numbers/format';
import { isInteger, MIN_INTEGER, toDouble, TWO_TO_32 } from '../../values/value';
import type { LuaInteger, LuaNumber } from '../../values/value';
import type { Directive } from './directives';

const DEFAULT_PRECISION = 6;

/** A space or a zero, and the runs of it that have been used, by length. No width is over 99. */
type Filling = (string | undefined)[];

const SPACES: Filling = ['', ' '];
const ZEROS: Filling = ['', '0'];

function filler(runs: Filling, count: number): string {
  return count <= 0 ? '' : (runs[count] ??= (runs[1] as string).repeat(count));
}

export function align(directive: Directive, text: string): string {
  const missing = directive.width - text.length;
  if (missing <= 0) return text;
  return directive.leftAligned ? text + filler(SPACES, missing) : filler(SPACES, missing) + text;
}

/** Fills the width with zeros between a number's prefix and its digits. */
function fillWithZeros(directive: Directive, prefix: string, digits: string): string {
  return prefix + filler(ZEROS, directive.width - prefix.length - digits.length) + digits;
}

function alignInteger(directive: Directive, prefix: string, digits: string): string {
  const { precision } = directive;
  if (precision < 0 && directive.zeroPadded) return fillWithZeros(directive, prefix, digits);
  if (precision === 0 && digits === '0') return align(directive, prefix);
  return align(directive, prefix + filler(ZEROS, precision - digits.length) + digits);
}

/** `%d` and `%i` */
export function signedInteger(directive: Directive, value: LuaInteger): string {
  if (!directive.modified) return `${value}`;
  return value < 0 ? alignInteger(directive, '-', `${-value}`) : alignInteger(directive, directive.plus, `${value}`);
}

/** By byte, its two hexadecimal digits: the lower case, then the capitals. */
const hexPairs: (string | undefined)[] = new Array(512);

/** The digits of an unsigned 32-bit integer, a byte at a time. */
function hexDigits(value: number, isUpper: boolean): string {
  const alphabet = isUpper ? '0123456789ABCDEF' : '0123456789abcdef';
  let digits = '';
  for (; value >= 16; value >>>= 8) {
    digits =
      (hexPairs[(value & 255) + (isUpper ? 256 : 0)] ??= alphabet[(value >> 4) & 15] + alphabet[value & 15]) + digits;
  }
  return value > 0 || digits === '' ? alphabet[value] + digits : digits;
}

function unsignedDigits(conversion: string, value: LuaInteger): string {
  if (typeof value === 'number' && value >= 0) {
    if (conversion === 'u' || conversion === 'o') return value.toString(conversion === 'u' ? 10 : 8);
    const low = hexDigits(value >>> 0, conversion === 'X');
    if (value < TWO_TO_32) return low;
    return hexDigits((value / TWO_TO_32) | 0, conversion === 'X') + filler(ZEROS, 8 - low.length) + low;
  }
  const digits = BigInt.asUintN(64, BigInt(value)).toString(conversion === 'u' ? 10 : conversion === 'o' ? 8 : 16);
  return conversion === 'X' ? digits.toUpperCase() : digits;
}

/** `%u`, `%o`, `%x` and `%X` */
export function unsignedInteger(directive: Directive, value: LuaInteger): string {
  const { conversion, precision } = directive;
  const digits = unsignedDigits(conversion, value);
  if (!directive.alternate || conversion === 'u') return alignInteger(directive, '', digits);
  if (conversion !== 'o') return alignInteger(directive, value === 0 ? '' : `0${conversion}`, digits);
  const startsWithZero = value === 0 ? precision !== 0 : precision > digits.length;
  return alignInteger(directive, startsWithZero ? '' : '0', digits);
}

/** Where only rounding makes `%#g` take an exponent, the GNU C library leaves out the zeros after the point. */
function general(value: number, precision: number, alternate: boolean): string {
  const text = formatGeneral(value, precision, alternate);
  if (!alternate || Math.abs(value) >= Number(`1e${precision}`)) return text;
  return text.replace(/\.0+e\+/, '.e+');
}

function floatDigits({ conversion, precision, alternate }: Directive, value: number): string {
  const places = precision < 0 ? DEFAULT_PRECISION : precision;
  if (conversion === 'f') return formatFixed(value, places, alternate);
  if (conversion === 'g' || conversion === 'G') return general(value, places, alternate);
  if (conversion === 'e' || conversion === 'E') return formatExponential(value, places, alternate);
  return formatHex(value, precision, alternate);
}

/** `%a`, `%e`, `%f`, `%g` and their capitals */
export function floatingPoint(directive: Directive, value: number): string {
  const { conversion, plus } = directive;
  let text = floatDigits(directive, value);
  if (conversion.charCodeAt(0) < 97) text = text.toUpperCase();
  if (plus !== '' && text[0] !== '-') text = plus + text;
  if (!directive.zeroPadded || !Number.isFinite(value)) return align(directive, text);
  const split = (plus !== '' || text[0] === '-' ? 1 : 0) + (conversion === 'a' || conversion === 'A' ? 2 : 0);
  return fillWithZeros(directive, text.slice(0, split), text.slice(split));
}

/** How `%q` writes a byte that may not stand in a literal as it is. */
export function escapeByte(byte: number, beforeDigit: boolean): string {
  if (byte === 34 || byte === 92 || byte === 10) return `\\${String.fromCharCode(byte)}`;
  return beforeDigit ? `\\${`${byte}`.padStart(3, '0')}` : `\\${byte}`;
}

/** @param spellsAll whether infinities and NaN are written so that they can be read back */
export function numeral(value: LuaNumber, spellsAll: boolean): string {
  if (isInteger(value) as boolean) return value === MIN_INTEGER ? '0x8000000000000000' : `${value as LuaInteger}`;
  const double = toDouble(value);
  if (Number.isFinite(double) || !spellsAll) return formatHex(double);
  return double > 0 ? '1e9999' : double < 0 ? '-1e9999' : '(0/0)';
}
