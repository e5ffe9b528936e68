import type { Proto } from '../bytecode/proto';
import type { Instruction } from './instruction';

/** A decoded function. */
export interface Body {
  readonly proto: Proto;
  readonly isVararg: boolean;
  readonly instructions: readonly Instruction[];
  /** The prototype's registers, then the decoder's own: scratch, cursors and shadows. */
  readonly registerCount: number;
  /** By register: the shadow of one that closures capture. */
  readonly shadows: readonly (number | undefined)[];
  /** By instruction: the registers that an error there must close, as a bit mask. Sparse. */
  readonly closing: readonly (bigint | undefined)[];
  /** The registers that are assigned while a closure may have captured them, as a bit mask. */
  readonly reassigned: bigint;
  /** Filled in by `effectsOf`. */
  effects: Effects | undefined;
  /** By instruction: the live registers. Filled in by `liveness`. */
  live: bigint[] | undefined;
}

/** By instruction, as masks. */
export interface Effects {
  readonly reads: readonly bigint[];
  readonly writes: readonly bigint[];
}
