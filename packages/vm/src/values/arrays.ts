/**
 * Arrays whose V8 element kind is fixed from birth. An array that started out holding small integers or doubles
 * would make every place that reads arrays polymorphic, and V8 would convert it by copying.
 */
import type { LuaValue } from './value';

/** The most elements that `new Array(n)` gives fast storage for. */
const LARGEST_FAST_ALLOCATION = 1 << 25;

/** An array of `length` nils that can hold any value. */
export function nils(length: number): LuaValue[] {
  if (length > LARGEST_FAST_ALLOCATION) {
    return nils(LARGEST_FAST_ALLOCATION).concat(nils(length - LARGEST_FAST_ALLOCATION));
  }
  const array = new Array<LuaValue>(length || 1);
  array[0] = undefined;
  if (length === 0) array.pop();
  return array;
}

/** An empty array that can take four values. Otherwise V8 would make room for 17 on the first `push`. */
export function emptyWithRoom(): LuaValue[] {
  const array = nils(4);
  array.pop();
  array.pop();
  array.pop();
  array.pop();
  return array;
}

/** A copy of `source` that is `length` long. */
export function resized(source: readonly LuaValue[], length: number): LuaValue[] {
  const array = nils(length);
  const kept = Math.min(length, source.length);
  for (let index = 0; index < kept; index++) array[index] = source[index];
  return array;
}

/** An empty array that stores doubles unboxed. */
export function doubles(): number[] {
  const array = [0.5];
  array.pop();
  return array;
}

/** Shared by all tables that have no such part. Never written. */
export const NO_VALUES: LuaValue[] = nils(0);
export const NO_FLOATS: number[] = doubles();
