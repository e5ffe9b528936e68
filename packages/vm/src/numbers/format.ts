/**
 * Floats as C's printf writes them: with a minus sign where the sign bit is set, in lower case, without padding.
 *
 * C rounds the exact binary value and breaks ties to even. JavaScript's `toFixed`, `toExponential` and `toPrecision`
 * also round the exact value, but break ties upwards and stop at 100 digits. So they serve unless the value may be a
 * tie, which is cheap to tell, and `bigint` arithmetic does the rest. Both are slow, so up to 15 digits are first tried
 * with one multiplication.
 */
import { decompose, divideToNearest, hasSignBit, powerOfTwo } from './float-bits';

const MAX_NATIVE_DIGITS = 99;
const ZERO = 48;
const DOT = 46;

type MagnitudeFormat = (magnitude: number, precision: number, alternate: boolean) => string;

/** Lua's `tostring` of a float: `%.14g`, with `.0` after what would look like an integer. */
export function formatFloat(x: number): string {
  if (Number.isInteger(x) && x < 1e14 && x > -1e14 && x !== 0) return x + '.0';
  if (isShortDecimal(x)) return shortDecimal(x);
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

const POWERS_OF_TEN = [
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
];

/** `x * 10^places` rounded to an integer, or -1 if one rounded operation leaves any doubt about it. */
function quicklyScaled(x: number, places: number): number {
  if (Math.abs(places) >= POWERS_OF_TEN.length) return -1;
  const scaled = places < 0 ? x / POWERS_OF_TEN[-places] : x * POWERS_OF_TEN[places];
  const nearest = Math.round(scaled);
  return scaled < 1e15 && 0.5 - Math.abs(scaled - nearest) > scaled * Number.EPSILON ? nearest : -1;
}

/** The digits of an integer below 10^15. V8 writes small integers much faster than large ones. */
function decimal(whole: number): string {
  if (whole < 1e9) return `${whole | 0}`;
  const high = Math.floor(whole / 1e8) | 0;
  return `${high}${`${(whole - high * 1e8 + 1e8) | 0}`.slice(1)}`;
}

/** The most places for which the point and what follows it are remembered. */
const FEW_PLACES = 3;
/** By 10^places + fraction. */
const fractions: (string | undefined)[] = new Array(2000);

/** A number below 10^9 that counts units of 10^-places, with one to FEW_PLACES places. */
function withPoint(scaled: number, places: number): string {
  const unit = POWERS_OF_TEN[places] | 0;
  const whole = (scaled / unit) | 0;
  const key = (scaled - whole * unit + unit) | 0;
  return whole + (fractions[key] ??= `.${`${key}`.slice(1)}`);
}

/** Most prices and measures have few places, and need no search for their trailing zeros. */
function isShortDecimal(x: number): boolean {
  return x >= 0.001 && x < 1e6 && Math.round(x * 1000) / 1000 === x;
}

function shortDecimal(x: number): string {
  const thousandths = Math.round(x * 1000) | 0;
  if (thousandths % 10 !== 0) return withPoint(thousandths, 3);
  if (thousandths % 100 !== 0) return withPoint(thousandths / 10, 2);
  return thousandths % 1000 !== 0 ? withPoint(thousandths / 100, 1) : `${x | 0}`;
}

/** The first `count` significant digits of `x`, and the decimal exponent of the first. */
function significantDigits(x: number, count: number): { digits: string; exponent: number } {
  if (x === 0) return { digits: '0'.repeat(count), exponent: 0 };
  const guess = Math.floor(Math.log10(x));
  const quick = count <= 15 ? quicklyScaled(x, count - 1 - guess) : -1;
  // At the lower bound, the guess may have been one too high.
  if (quick > 0 && quick < POWERS_OF_TEN[count]) {
    const isSure = quick > POWERS_OF_TEN[count - 1] || (guess >= 0 && x >= POWERS_OF_TEN[guess]);
    if (isSure) return { digits: decimal(quick), exponent: guess };
  }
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
  const quick = quicklyScaled(x, precision);
  if (quick >= 0 && quick < 1e9 && precision > 0 && precision <= FEW_PLACES) return withPoint(quick, precision);
  const isNative = quick < 0 && x < 1e21 && precision <= MAX_NATIVE_DIGITS && !alternate && !mayBeTie(x, precision);
  if (isNative) return x.toFixed(precision);
  const digits = (quick < 0 ? scaledDigits(x, precision) : decimal(quick)).padStart(precision + 1, '0');
  const point = digits.length - precision;
  return joinAtPoint(digits.slice(0, point), digits.slice(point), alternate);
}

function general(x: number, precision: number, alternate: boolean): string {
  if (precision >= 9 && precision <= 15 && !alternate && isShortDecimal(x)) return shortDecimal(x);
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
