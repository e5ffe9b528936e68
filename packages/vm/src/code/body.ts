import type { Proto } from '../bytecode/proto';
import type { Instruction } from './instruction';

/** A decoded function. */
export interface Body {
  readonly proto: Proto;
  readonly instructions: readonly Instruction[];
  /** The prototype's registers, then the decoder's own: scratch, cursors and shadows. */
  readonly registerCount: number;
  /** By register: the shadow of one that closures capture. */
  readonly shadows: readonly (number | undefined)[];
  /** By instruction: the registers that an error there must close, as a bit mask. Sparse. */
  readonly closing: readonly (bigint | undefined)[];
  /** The registers that are assigned while a closure may have captured them, as a bit mask. */
  readonly reassigned: bigint;
  /** By instruction: the live registers. Filled in by `liveness`. */
  live: bigint[] | undefined;
}

export function bit(register: number): bigint {
  return 1n << BigInt(register);
}

/** The mask of `count` registers from `first`. */
export function span(first: number, count: number): bigint {
  return count <= 0 ? 0n : (bit(count) - 1n) << BigInt(first);
}

/** The registers of a mask, in rising order. */
export function registersOf(mask: bigint): number[] {
  const registers: number[] = [];
  for (let base = 0; mask !== 0n; base += 30, mask >>= 30n) {
    for (let word = Number(mask & 0x3fffffffn); word !== 0; word &= word - 1) {
      registers.push(base + 31 - Math.clz32(word & -word));
    }
  }
  return registers;
}
