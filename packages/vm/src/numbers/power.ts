/**
 * Powers of positive floats, as exp(y * log(x)) with about 68 bits carried in pairs of floats (`high + low`).
 *
 * JavaScript's `**` is off by one in the last place for about one result in ten, which Lua programs notice in
 * `10^308 == 1e308`. This is within 0.51 of the last place, so it nearly always agrees with a good C library.
 * Both functions reduce their argument with a table, whose entries are computed when first needed.
 */
import { binaryExponent, powerOfTwo } from './float-bits';

const STEPS = 128;
/** The logarithm of 2. The high part is short enough to be multiplied exactly by any count of steps. */
const LN2_HIGH = 0.6931471803691238;
const LN2_LOW = 1.9082149292705877e-10;
/** The fractional bits of the fixed-point numbers from which the tables are made, and the logarithm of 2 in them. */
const FIXED_BITS = 96n;
const FIXED_LN2 = 0xb17217f7d1cf79abc9e3b398n;

/** Pairs, by step. Zero in the high part marks an entry yet to be computed. */
const logarithms = new Float64Array(4 * STEPS);
const exponentials = new Float64Array(2 * STEPS);

function storePair(table: Float64Array, step: number, fixed: bigint): void {
  const high = Number(fixed);
  const unit = powerOfTwo(-Number(FIXED_BITS));
  table[2 * step] = high * unit;
  table[2 * step + 1] = Number(fixed - BigInt(high)) * unit;
}

/** Stores -log(inverse), for a multiple of 1/1024 near 1, by the series of the inverse hyperbolic tangent. */
function fillLogarithm(step: number, inverse: number): void {
  const difference = BigInt(1024 - inverse * 1024);
  const total = BigInt(1024 + inverse * 1024);
  let sum = 0n;
  let term = (difference << (FIXED_BITS + 1n)) / total;
  for (let n = 1n; term !== 0n; n += 2n) {
    sum += term / n;
    term = (term * difference * difference) / (total * total);
  }
  storePair(logarithms, step, sum);
}

/** Stores 2^(step / STEPS), by Taylor's series. */
function fillExponential(step: number): void {
  const argument = (FIXED_LN2 * BigInt(step)) / BigInt(STEPS);
  let sum = 0n;
  let term = 1n << FIXED_BITS;
  for (let n = 1n; term !== 0n; n++) {
    sum += term;
    term = ((term * argument) >> FIXED_BITS) / n;
  }
  storePair(exponentials, step, sum);
}

/** The leading 26 bits of `x`. */
function upperHalf(x: number): number {
  const spread = x * 134217729;
  return spread - (spread - x);
}

/** What rounding dropped from `product = a * b`. */
function productError(a: number, b: number, product: number): number {
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  return aHigh * bHigh - product + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/** What rounding dropped from `sum = a + b`. */
function sumError(a: number, b: number, sum: number): number {
  const fromB = sum - a;
  return a - (sum - fromB) + (b - fromB);
}

/** `x^count` for a small positive count, exact wherever the result has no more than 106 bits. */
function repeatedProduct(x: number, count: number): number {
  let high = x;
  let low = 0;
  for (let bit = (1 << (31 - Math.clz32(count))) >> 1; bit !== 0; bit >>= 1) {
    const square = high * high;
    low = productError(high, high, square) + 2 * high * low;
    high = square;
    if ((count & bit) !== 0) {
      high = square * x;
      low = productError(square, x, high) + low * x;
    }
  }
  return high + low;
}

/** exp(high + low), where the result is a normal float or overflows. */
function exponential(high: number, low: number): number {
  const steps = Math.round(high * (STEPS / Math.LN2));
  const r = high - steps * (LN2_HIGH / STEPS) + (low - steps * (LN2_LOW / STEPS));
  const step = steps & (STEPS - 1);
  if (exponentials[2 * step] === 0) fillExponential(step);
  const base = exponentials[2 * step];
  const growth = r + r * r * (1 / 2 + r * (1 / 6 + r * (1 / 24 + r * (1 / 120 + r * (1 / 720)))));
  const result = base + (exponentials[2 * step + 1] + base * growth);
  const twos = steps >> 7;
  return twos > 1000 ? result * 2 * powerOfTwo(twos - 1) : result * powerOfTwo(twos);
}

/** Receives the low part of a logarithm. */
const logarithmLow = new Float64Array(1);

function isModerate(x: number): boolean {
  return x >= 1e-307 && x <= 1e307;
}

/** The high part of the logarithm of a moderate `x`. */
function logarithmHigh(x: number): number {
  // x = 2^twos * z with z near 1, and z * inverse = 1 + r with r tiny.
  const twos = binaryExponent(x * Math.SQRT2);
  const z = x * powerOfTwo(-twos);
  const step = Math.round(z * STEPS);
  const inverse = Math.round((1024 * STEPS) / step) / 1024;
  if (logarithms[2 * step] === 0 && step !== STEPS) fillLogarithm(step, inverse);
  const zHigh = upperHalf(z);
  const rHigh = zHigh * inverse - 1;
  const rLow = (z - zHigh) * inverse;
  const r = rHigh + rLow;

  const square = r * r;
  const tail =
    square * r * (1 / 3 - r * (1 / 4 - r * (1 / 5 - r * (1 / 6 - r * (1 / 7 - r * (1 / 8 - r * (1 / 9 - r / 10)))))));
  const coarse = twos * LN2_HIGH + logarithms[2 * step];
  const linear = coarse + r;
  const quadratic = linear - square / 2;
  const rest =
    twos * LN2_LOW +
    logarithms[2 * step + 1] +
    sumError(twos * LN2_HIGH, logarithms[2 * step], coarse) +
    sumError(coarse, r, linear) +
    sumError(linear, -square / 2, quadratic) +
    sumError(rHigh, rLow, r) * (1 - r) -
    productError(r, r, square) / 2 +
    tail;
  const high = quadratic + rest;
  logarithmLow[0] = quadratic - high + rest;
  return high;
}

/** `Math.log`, as exact as the powers. Programs notice the last place in `math.log(243, 3) == 5`. */
export function preciseLogarithm(x: number): number {
  return isModerate(x) ? logarithmHigh(x) : Math.log(x);
}

/** `Math.exp`, as exact as the powers. */
export function preciseExponential(x: number): number {
  return x >= -708 && x <= 710 ? exponential(x, 0) : Math.exp(x);
}

/** `x^y` for a positive, finite `x` and a finite `y`. */
export function positivePower(x: number, y: number): number {
  if (y >= 1 && y <= 32 && (y | 0) === y && x > 1e-8 && x < 1e8) return repeatedProduct(x, y);
  if (!isModerate(x) || Math.abs(y) > 1e300) return x ** y;
  if (Number.isInteger(y) && x === powerOfTwo(binaryExponent(x))) return powerOfTwo(binaryExponent(x) * y);
  const logarithm = logarithmHigh(x);
  const product = y * logarithm;
  if (product < -708 || product > 710) return x ** y;
  return exponential(product, productError(y, logarithm, product) + y * logarithmLow[0]);
}
