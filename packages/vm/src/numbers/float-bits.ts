/** Which of the two 32-bit words of a 64-bit element is the high one, on this machine. */
export const HIGH_WORD = new Uint8Array(Uint16Array.of(1).buffer)[0];
/** A sum with this, 2^52 + 2^51, is rounded to a whole number whose low bits are the last of the double. */
export const ROUNDER = 6755399441055744;

const scratch = new DataView(new ArrayBuffer(8));
/** The powers of two, each filled in when first needed. */
const powers = new Float64Array(2098);

/** The magnitude of a finite float as `mantissa * 2^exponent`. The mantissa of a normal number has 53 bits. */
export interface BinaryFloat {
  mantissa: bigint;
  exponent: number;
}

export function decompose(x: number): BinaryFloat {
  scratch.setFloat64(0, x);
  const biased = (scratch.getUint16(0) >>> 4) & 0x7ff;
  const fraction = BigInt.asUintN(52, scratch.getBigUint64(0));
  return biased === 0
    ? { mantissa: fraction, exponent: -1074 }
    : { mantissa: fraction | 0x10000000000000n, exponent: biased - 1075 };
}

/** Whether the sign bit is set, as it is in -0 and in some NaNs. */
export function hasSignBit(x: number): boolean {
  if (x > 0) return false;
  scratch.setFloat64(0, x);
  return scratch.getInt8(0) < 0;
}

/** The floor of the base-2 logarithm of a positive, normal float. */
export function binaryExponent(x: number): number {
  scratch.setFloat64(0, x);
  return (scratch.getUint32(0) >>> 20) - 1023;
}

/** Exactly 2^exponent, for an integer exponent. */
export function powerOfTwo(exponent: number): number {
  if (exponent > 1023) return Infinity;
  if (exponent < -1074) return 0;
  return powers[exponent + 1074] || (powers[exponent + 1074] = buildPowerOfTwo(exponent));
}

function buildPowerOfTwo(exponent: number): number {
  const subnormal = exponent < -1022;
  scratch.setUint32(0, (exponent + (subnormal ? 1023 + 64 : 1023)) << 20);
  scratch.setUint32(4, 0);
  return subnormal ? scratch.getFloat64(0) / 18446744073709551616 : scratch.getFloat64(0);
}

/** The quotient of two positive integers, rounded to the nearest and, on a tie, to the even one. */
export function divideToNearest(dividend: bigint, divisor: bigint): bigint {
  const quotient = dividend / divisor;
  const twiceRemainder = (dividend - quotient * divisor) * 2n;
  const roundsUp = twiceRemainder > divisor || (twiceRemainder === divisor && (quotient & 1n) === 1n);
  return roundsUp ? quotient + 1n : quotient;
}
