/** 64-bit integers as two int32 halves, which compiled code uses in place of bigints. */
import { HIGH_WORD } from '../numbers/float-bits';
import { TWO_TO_32 } from '../values/value';
import type { LuaInteger } from '../values/value';

/** Scratch space. Nothing stays in it from one call to the next. */
const whole = new BigInt64Array(2);
const parts = new Int32Array(whole.buffer);
const HIGH = HIGH_WORD;
const LOW = 1 - HIGH;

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

/** V8 turns arithmetic on the elements of a BigInt64Array into the processor's own, with no bigint made. */
function loadOperands(high: number, low: number, divisorHigh: number, divisorLow: number): void {
  parts[LOW] = low;
  parts[HIGH] = high;
  parts[2 + LOW] = divisorLow;
  parts[2 + HIGH] = divisorHigh;
}

/** The low half of an integer modulo a positive one. `highHalf` then gives the other. */
export function longModulo(high: number, low: number, divisorHigh: number, divisorLow: number): number {
  loadOperands(high, low, divisorHigh, divisorLow);
  whole[0] %= whole[1];
  if (parts[HIGH] < 0) whole[0] += whole[1];
  return parts[LOW];
}

/** The low half of an integer's floor quotient by a positive one. `highHalf` then gives the other. */
export function longDivide(high: number, low: number, divisorHigh: number, divisorLow: number): number {
  // For a negative dividend, the floor quotient is the complement of its complement's.
  const sign = high >> 31;
  loadOperands(high ^ sign, low ^ sign, divisorHigh, divisorLow);
  whole[0] /= whole[1];
  parts[HIGH] ^= sign;
  return parts[LOW] ^ sign;
}
