import type { Constant } from '../bytecode/proto';
import type { Integer } from './expression';

/**
 * Where each constant other than a string was last put. (A string's `Word` remembers that itself.)
 *
 * The functions of a chunk share this memory, so a function that uses a constant again after a nested function has
 * used it may list it twice. The reference does the same, and its bytecode depends on it.
 */
export class ConstantCache {
  readonly integers: ConstantPlaces = new Map();
  /** Floats, booleans and nil. */
  readonly others: ConstantPlaces = new Map();
}

export type ConstantPlaces = Map<Integer | Constant, number>;
