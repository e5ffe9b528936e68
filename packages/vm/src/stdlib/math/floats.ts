/** The functions of C's math library that JavaScript lacks, or has with other results. */
import { binaryExponent, powerOfTwo } from '../../numbers/float-bits';
import { preciseLogarithm } from '../../numbers/power';

const SMALLEST_NORMAL = 2.2250738585072014e-308;

/** The NaN of an invalid operation on `x`. It is computed, so that it has the sign that the processor gives it in C. */
function invalid(x: number): number {
  return (x - x) / (x - x);
}

/** `fmod` */
export function remainder(x: number, y: number): number {
  const result = x % y;
  return result === result ? result : invalid(x * y);
}

/** The last place matters to programs at whole numbers. Elsewhere the several times faster `Math.log` serves. */
export function naturalLogarithm(x: number): number {
  if (!(x >= 0)) return invalid(x);
  return Number.isInteger(x) ? preciseLogarithm(x) : Math.log(x);
}

export function logarithm(x: number, base: number): number {
  if (base === 2) return x >= 0 ? Math.log2(x) : invalid(x);
  return base === 10 ? Math.log10(x) : naturalLogarithm(x) / naturalLogarithm(base);
}

/** `frexp`: a fraction from 0.5 up to 1, and the power of two that it is multiplied by. */
export function splitExponent(x: number): [fraction: number, exponent: number] {
  if (x === 0 || !Number.isFinite(x)) return [x, 0];
  const magnitude = Math.abs(x);
  const exponent =
    magnitude < SMALLEST_NORMAL ? binaryExponent(magnitude * powerOfTwo(64)) - 63 : binaryExponent(magnitude) + 1;
  const half = exponent >> 1;
  return [x * powerOfTwo(-half) * powerOfTwo(half - exponent), exponent];
}

/** `ldexp`: x times a power of two, rounded once. */
export function scale(x: number, power: number): number {
  if (x === 0 || !Number.isFinite(x)) return x;
  const [fraction, exponent] = splitExponent(x);
  const total = exponent + power;
  const half = total >> 1;
  return Math.abs(total) > 2000
    ? fraction * (total > 0 ? Infinity : 0)
    : fraction * powerOfTwo(half) * powerOfTwo(total - half);
}
