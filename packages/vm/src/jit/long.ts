/** 64-bit integers as two int32 halves, which compiled code uses in place of bigints. */
import { TWO_TO_32 } from '../values/value';
import type { LuaInteger } from '../values/value';

/** Scratch space for conversions. Nothing stays in it from one call to the next. */
const whole = new BigInt64Array(1);
const parts = new Int32Array(whole.buffer);
const LOW = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 ? 0 : 1;
const HIGH = 1 - LOW;

/** The low half of an integer. `highHalf` then gives the other. */
export function halves(value: LuaInteger): number {
  if (typeof value === 'bigint') {
    whole[0] = value;
    return parts[LOW];
  }
  parts[HIGH] = Math.floor(value / TWO_TO_32);
  return value | 0;
}

export function highHalf(): number {
  return parts[HIGH];
}

function toBigInt(high: number, low: number): bigint {
  parts[LOW] = low;
  parts[HIGH] = high;
  return whole[0];
}

/** The canonical integer with these halves. */
export function joinHalves(high: number, low: number): LuaInteger {
  if (high === low >> 31) return low;
  const isSafe = high < 0x200000 && (high > -0x200000 || (high === -0x200000 && low !== 0));
  return isSafe ? high * TWO_TO_32 + (low >>> 0) : toBigInt(high, low);
}

/** Divisors below this leave room in a double for 16 more bits. */
const SMALL_DIVISOR = 2 ** 36;
/** The high half of a *wide* divisor is at least this. */
export const WIDE_DIVISOR = SMALL_DIVISOR / TWO_TO_32;

/**
 * An integer's floor quotient by a wide divisor. It has at most 28 bits, so doubles get it right to within one, and
 * the remainder shows which way. That is left in `parts`.
 */
export function wideDivide(high: number, low: number, divisorHigh: number, divisorLow: number): number {
  const unsignedLow = divisorLow >>> 0;
  let quotient = Math.floor((high * TWO_TO_32 + (low >>> 0)) / (divisorHigh * TWO_TO_32 + unsignedLow)) | 0;
  // The remainder is top * 2^32 + bottom. No product here needs more than 53 bits.
  const middle = (low >>> 16) - quotient * (unsignedLow >>> 16);
  const carried = Math.floor(middle / 65536);
  let bottom = (middle - carried * 65536) * 65536 + (low & 0xffff) - quotient * (unsignedLow & 0xffff);
  let top = high - quotient * divisorHigh + carried;
  for (;;) {
    const carry = Math.floor(bottom / TWO_TO_32);
    top += carry;
    bottom -= carry * TWO_TO_32;
    const correction = top < 0 ? -1 : top > divisorHigh || (top === divisorHigh && bottom >= unsignedLow) ? 1 : 0;
    if (correction === 0) break;
    quotient += correction;
    top -= correction * divisorHigh;
    bottom -= correction * unsignedLow;
  }
  parts[HIGH] = top;
  parts[LOW] = bottom;
  return quotient;
}

/** The low half of an integer modulo a wide divisor. `highHalf` then gives the other. */
export function wideModulo(high: number, low: number, divisorHigh: number, divisorLow: number): number {
  wideDivide(high, low, divisorHigh, divisorLow);
  return parts[LOW];
}

/** An integer modulo a positive safe integer. */
export function longModulo(high: number, low: number, divisor: number): number {
  if (divisor > SMALL_DIVISOR)
    return (wideModulo(high, low, (divisor / TWO_TO_32) | 0, divisor | 0) >>> 0) + highHalf() * TWO_TO_32;
  const upper = high * 65536 + (low >>> 16);
  const lower = (upper - Math.floor(upper / divisor) * divisor) * 65536 + (low & 0xffff);
  return lower - Math.floor(lower / divisor) * divisor;
}

/** The low half of an integer's floor quotient by a positive safe integer. `highHalf` then gives the other. */
export function longDivide(high: number, low: number, divisor: number): number {
  if (divisor > SMALL_DIVISOR) return halves(wideDivide(high, low, (divisor / TWO_TO_32) | 0, divisor | 0));
  const upper = high * 65536 + (low >>> 16);
  const quotient = Math.floor(upper / divisor);
  parts[HIGH] = Math.floor(quotient / 65536);
  return (quotient << 16) | Math.floor(((upper - quotient * divisor) * 65536 + (low & 0xffff)) / divisor);
}
