/**
 * Floats as C's printf writes them: with a minus sign where the sign bit is set, in lower case, without padding.
 *
 * C rounds the exact binary value and breaks ties to even. JavaScript's `toFixed`, `toExponential` and `toPrecision`
 * also round the exact value, but break ties upwards and stop at 100 digits. So they serve unless the value may be a
 * tie, which is cheap to tell, and `bigint` arithmetic does the rest.
 */
import { decompose, divideToNearest, hasSignBit, powerOfTwo } from './float-bits';

const MAX_NATIVE_DIGITS = 99;
const ZERO = 48;
const DOT = 46;

type MagnitudeFormat = (magnitude: number, precision: number, alternate: boolean) => string;

/** Lua's `tostring` of a float: `%.14g`, with `.0` after what would look like an integer. */
export function formatFloat(x: number): string {
  if (Number.isInteger(x) && x < 1e14 && x > -1e14 && x !== 0) return x + '.0';
  const text = formatGeneral(x, 14, false);
  return text.includes('.') || text.includes('e') || !Number.isFinite(x) ? text : text + '.0';
}

/** `%.{precision}e`; `alternate` is the `#` flag. */
export function formatExponential(x: number, precision: number, alternate = false): string {
  return withSign(x, precision, alternate, exponential);
}

/** `%.{precision}f`. */
export function formatFixed(x: number, precision: number, alternate = false): string {
  return withSign(x, precision, alternate, fixed);
}

/** `%.{precision}g`. */
export function formatGeneral(x: number, precision: number, alternate = false): string {
  return withSign(x, precision || 1, alternate, general);
}

/** `%.{precision}a`, or with an absent or negative precision `%a`: as many digits as the value needs. */
export function formatHex(x: number, precision?: number, alternate = false): string {
  return withSign(x, precision ?? -1, alternate, hexadecimal);
}

function withSign(x: number, precision: number, alternate: boolean, format: MagnitudeFormat): string {
  const text = Number.isFinite(x) ? format(Math.abs(x), precision, alternate) : x !== x ? 'nan' : 'inf';
  return hasSignBit(x) ? '-' + text : text;
}

/** Whether `x` may lie halfway between two multiples of 10^-places. That takes an odd multiple of 2^-(places+1). */
function mayBeTie(x: number, places: number): boolean {
  const scaled = x * powerOfTwo(places + 1);
  return Number.isSafeInteger(scaled) && !Number.isInteger(scaled / 2);
}

/** The digits of `x * 10^places`, rounded to an integer. */
function scaledDigits(x: number, places: number): string {
  const { mantissa, exponent } = decompose(x);
  const dividend = (mantissa << BigInt(Math.max(exponent, 0))) * 10n ** BigInt(Math.max(places, 0));
  const divisor = (1n << BigInt(Math.max(-exponent, 0))) * 10n ** BigInt(Math.max(-places, 0));
  return divideToNearest(dividend, divisor).toString();
}

/** The first `count` significant digits of `x`, and the decimal exponent of the first. */
function significantDigits(x: number, count: number): { digits: string; exponent: number } {
  if (x === 0) return { digits: '0'.repeat(count), exponent: 0 };
  const native = x.toExponential(Math.min(count - 1, MAX_NATIVE_DIGITS));
  const mark = native.lastIndexOf('e');
  const exponent = Number(native.slice(mark + 1));
  const places = count - 1 - exponent;
  const digits =
    count - 1 > MAX_NATIVE_DIGITS || mayBeTie(x, places) ? scaledDigits(x, places) : native[0] + native.slice(2, mark);
  return { digits, exponent };
}

function joinAtPoint(whole: string, fraction: string, alternate: boolean): string {
  return fraction !== '' || alternate ? whole + '.' + fraction : whole;
}

function exponentSuffix(exponent: number): string {
  const magnitude = Math.abs(exponent);
  return (exponent < 0 ? 'e-' : 'e+') + (magnitude < 10 ? '0' : '') + magnitude;
}

function withoutTrailingZeros(digits: string): string {
  let end = digits.length;
  while (end > 0 && digits.charCodeAt(end - 1) === ZERO) end--;
  if (end > 0 && digits.charCodeAt(end - 1) === DOT) end--;
  return digits.slice(0, end);
}

function exponential(x: number, precision: number, alternate: boolean): string {
  const { digits, exponent } = significantDigits(x, precision + 1);
  return joinAtPoint(digits[0], digits.slice(1), alternate) + exponentSuffix(exponent);
}

function fixed(x: number, precision: number, alternate: boolean): string {
  if (x < 1e21 && precision <= MAX_NATIVE_DIGITS && !alternate && !mayBeTie(x, precision)) return x.toFixed(precision);
  const digits = scaledDigits(x, precision).padStart(precision + 1, '0');
  const point = digits.length - precision;
  return joinAtPoint(digits.slice(0, point), digits.slice(point), alternate);
}

function general(x: number, precision: number, alternate: boolean): string {
  // A tie in this range has at most `precision + 4` places, and most floats have far more.
  if (x >= 1e-4 && precision <= 17 && !alternate && !Number.isInteger(x * 2097152)) {
    const native = x.toPrecision(precision);
    if (!native.includes('e')) return native.includes('.') ? withoutTrailingZeros(native) : native;
  }
  const { digits, exponent } = significantDigits(x, precision);
  const scientific = exponent < -4 || exponent >= precision;
  const point = scientific || exponent < 0 ? 1 : exponent + 1;
  const padded = scientific || exponent >= 0 ? digits : '0'.repeat(-exponent) + digits;
  const fraction = alternate ? padded.slice(point) : withoutTrailingZeros(padded.slice(point));
  return joinAtPoint(padded.slice(0, point), fraction, alternate) + (scientific ? exponentSuffix(exponent) : '');
}

function hexadecimal(x: number, precision: number, alternate: boolean): string {
  const { mantissa, exponent } = decompose(x);
  const kept = precision < 0 ? 13 : Math.min(precision, 13);
  const digits = divideToNearest(mantissa, 1n << BigInt(4 * (13 - kept)))
    .toString(16)
    .padStart(kept + 1, '0');
  const fraction = precision < 0 ? withoutTrailingZeros(digits.slice(1)) : digits.slice(1).padEnd(precision, '0');
  const power = x === 0 ? 0 : exponent + 52;
  return '0x' + joinAtPoint(digits[0], fraction, alternate) + (power < 0 ? 'p' : 'p+') + power;
}
