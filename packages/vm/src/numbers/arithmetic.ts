/** The operators whose Lua meaning differs from JavaScript's. Integers are `bigint`s within 64 signed bits. */
import { positivePower } from './power';

/** `a % b` on floats: the result takes the sign of the divisor. */
export function floatModulo(a: number, b: number): number {
  const remainder = a % b;
  return (remainder > 0 ? b < 0 : remainder < 0 && b > 0) ? remainder + b : remainder;
}

/** `a ^ b`, as C's `pow`. */
export function floatPower(a: number, b: number): number {
  if (b === 2) return a * a;
  if (a > 0 && a < Infinity && Math.abs(b) < Infinity) return b === 0.5 ? Math.sqrt(a) : positivePower(a, b);
  return unusualPower(a, b);
}

function unusualPower(a: number, b: number): number {
  if (a === 1 || b === 0) return 1;
  if (a !== a || b !== b) return a + b;
  if (a === 0 || !Number.isFinite(a) || !Number.isFinite(b)) return a === -1 ? 1 : a ** b;
  // Computed, so that the NaN has the sign that the processor gives it in C.
  if (!Number.isInteger(b)) return (a - a) / (b - b);
  return Number.isInteger(b / 2) ? positivePower(-a, b) : -positivePower(-a, b);
}

/** `a // b`; the divisor is not zero. */
export function integerFloorDivide(a: bigint, b: bigint): bigint {
  const quotient = a / b;
  return a < 0n !== b < 0n && quotient * b !== a ? quotient - 1n : BigInt.asIntN(64, quotient);
}

/** `a % b`; the divisor is not zero. */
export function integerModulo(a: bigint, b: bigint): bigint {
  const remainder = a % b;
  return remainder !== 0n && remainder < 0n !== b < 0n ? remainder + b : remainder;
}

/** `a << count`; a negative count shifts right. */
export function shiftLeft(a: bigint, count: bigint): bigint {
  if (count <= -64n || count >= 64n) return 0n;
  return BigInt.asIntN(64, count >= 0n ? a << count : BigInt.asUintN(64, a) >> -count);
}

/** `a >> count`, filling with zeros; a negative count shifts left. */
export function shiftRight(a: bigint, count: bigint): bigint {
  return shiftLeft(a, -count);
}

/** The integer that equals a float, if there is one. */
export function floatToInteger(x: number): bigint | undefined {
  return Number.isInteger(x) && x >= -9223372036854775808 && x < 9223372036854775808 ? BigInt(x) : undefined;
}
