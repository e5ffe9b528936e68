/**
 * Powers of positive floats, as exp(y * log(x)) with about 68 bits carried in pairs of floats (`high + low`).
 *
 * JavaScript's `**` is off by one in the last place for about one result in ten, which Lua programs notice in
 * `10^308 == 1e308`. This is within 0.51 of the last place, so it nearly always agrees with a good C library.
 * Both functions reduce their argument with a table, whose entries are computed when first needed.
 */
import { binaryExponent, HIGH_WORD, powerOfTwo, ROUNDER } from './float-bits';

const STEPS = 128;
/** The logarithm of 2. The high part is short enough to be multiplied exactly by any count of steps. */
const LN2_HIGH = 0.6931471803691238;
const LN2_LOW = 1.9082149292705877e-10;
/** The fractional bits of the fixed-point numbers from which the tables are made, and the logarithm of 2 in them. */
const FIXED_BITS = 96n;
const FIXED_LN2 = 0xb17217f7d1cf79abc9e3b398n;

/** The first step whose fraction is past the square root of 2, and so is halved to stay near 1. */
const FIRST_HALVED = 53;
/** Adding this and taking it away again rounds to a multiple of 2^-20. */
const TO_20_BITS = 6442450944;

/** Zero at the start marks an entry yet to be computed. By step: an inverse, and a pair for minus its logarithm. */
const logarithms = new Float64Array(4 * STEPS);
/** By step: a pair. */
const exponentials = new Float64Array(2 * STEPS);

/** What `takeLogarithm` is given, and the pair that it gives. As arguments and results, V8 would box them. */
const cells = new Float64Array(2);
const words = new Int32Array(cells.buffer);

function storePair(table: Float64Array, place: number, high: bigint, fixed: bigint): void {
  const unit = powerOfTwo(-Number(FIXED_BITS));
  table[place] = Number(high) * unit;
  table[place + 1] = Number(fixed - high) * unit;
}

/** The inverse is a multiple of 1/1024, and the high part one of 2^-32. By the series of the inverse hyperbolic tangent. */
function fillLogarithm(step: number): void {
  const inverse = Math.round(((step < FIRST_HALVED ? 1024 : 2048) * STEPS) / (STEPS + step));
  const difference = BigInt(1024 - inverse);
  const total = BigInt(1024 + inverse);
  let sum = 0n;
  let term = (difference << (FIXED_BITS + 1n)) / total;
  for (let n = 1n; term !== 0n; n += 2n) {
    sum += term / n;
    term = (term * difference * difference) / (total * total);
  }
  logarithms[4 * step] = inverse / 1024;
  storePair(logarithms, 4 * step + 1, (sum >> (FIXED_BITS - 32n)) << (FIXED_BITS - 32n), sum);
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
  storePair(exponentials, 2 * step, BigInt(Number(sum)), sum);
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

/** exp(high + low), where the result is a normal float or overflows. `sum` is about `high + low`. */
function exponential(sum: number, high: number, low: number): number {
  const steps = sum * (STEPS / Math.LN2) + ROUNDER - ROUNDER;
  const r = high - steps * (LN2_HIGH / STEPS) + (low - steps * (LN2_LOW / STEPS));
  const place = 2 * (steps & (STEPS - 1));
  if (exponentials[place] === 0) fillExponential(place >> 1);
  const base = exponentials[place];
  const square = r * r;
  const growth = r + square * (1 / 2 + r * (1 / 6) + square * (1 / 24 + r * (1 / 120) + square * (1 / 720)));
  const result = base + (exponentials[place + 1] + base * growth);
  const twos = steps >> 7;
  return twos > 1000 ? result * 2 * powerOfTwo(twos - 1) : result * powerOfTwo(twos);
}

function isModerate(x: number): boolean {
  return x >= 1e-307 && x <= 1e307;
}

/** Replaces the moderate number in `cells` with its logarithm. The low part may be up to 2^-16 of the high one. */
function takeLogarithm(): void {
  // x = 2^twos * z with z near 1, and z * inverse = 1 + r with r tiny.
  const bits = (words[HIGH_WORD] + (1 << 12)) >> 13;
  const twos = ((bits + STEPS - FIRST_HALVED) >> 7) - 1023;
  const place = 4 * (bits & (STEPS - 1));
  if (logarithms[place] === 0) fillLogarithm(place >> 2);
  const inverse = logarithms[place];
  const z = cells[0] * powerOfTwo(-twos);
  const zHigh = z + TO_20_BITS - TO_20_BITS;

  // These four are exact, since their operands are so short.
  const rHigh = zHigh * inverse - 1;
  const rLow = (z - zHigh) * inverse;
  const coarse = twos * LN2_HIGH + logarithms[place + 1] + rHigh;
  const bend = rHigh * rHigh * 0.5;

  const r = rHigh + rLow;
  const square = r * r;
  const later = 1 / 7 - r * (1 / 8) + square * (1 / 9);
  const tail = square * r * (1 / 3 - r * (1 / 4) + square * (1 / 5 - r * (1 / 6)) + square * square * later);
  const linear = coarse + rLow;
  const high = linear - bend;
  const dropped = coarse - linear + rLow + (linear - high - bend);
  cells[0] = high;
  cells[1] = twos * LN2_LOW + logarithms[place + 2] - rLow * (rHigh + rLow * 0.5) + dropped + tail;
}

/** `Math.log`, as exact as the powers. Programs notice the last place in `math.log(243, 3) == 5`. */
export function preciseLogarithm(x: number): number {
  if (!isModerate(x)) return Math.log(x);
  cells[0] = x;
  takeLogarithm();
  return cells[0] + cells[1];
}

/** `Math.exp`, as exact as the powers. */
export function preciseExponential(x: number): number {
  return x >= -708 && x <= 710 ? exponential(x, x, 0) : Math.exp(x);
}

/** `x^y` for a positive, finite `x` and a finite `y`. */
export function positivePower(x: number, y: number): number {
  if ((y | 0) === y) {
    if (x === 2) return powerOfTwo(y);
    if (y >= 1 && y <= 32 && x > 1e-8 && x < 1e8) return repeatedProduct(x, y);
    if (isModerate(x) && x === powerOfTwo(binaryExponent(x))) return powerOfTwo(binaryExponent(x) * y);
  }
  if (!isModerate(x) || Math.abs(y) > 1e300) return x ** y;
  cells[0] = x;
  takeLogarithm();
  const logarithm = cells[0] + cells[1];
  const product = y * logarithm;
  if (product > 710) return Infinity;
  if (product < -708) return product < -746 ? 0 : x ** y;
  const yHigh = upperHalf(y);
  const high = upperHalf(cells[0]);
  return exponential(product, yHigh * high, yHigh * (cells[0] - high + cells[1]) + (y - yHigh) * logarithm);
}
