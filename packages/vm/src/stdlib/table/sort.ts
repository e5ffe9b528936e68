/**
 * `table.sort`. Programs can see the order in which ties end up and which comparisons are made, so this is the
 * reference's algorithm: quicksort on a median of three, smaller side first, in place on the live table.
 *
 * It is one task. Its steps give `null` when they have no plain answer, and only then does it yield.
 */
import { checkFunction } from '../../runtime/arguments';
import { call } from '../../runtime/calls';
import { lessThan } from '../../runtime/comparison';
import { argumentError, libraryError } from '../../runtime/faults';
import type { Task } from '../../runtime/frames';
import type { LuaFunction, Outcome } from '../../runtime/functions';
import { index, setIndex } from '../../runtime/indexing';
import type { Machine } from '../../runtime/machine';
import { perform } from '../../runtime/tasks';
import { LuaTable } from '../../values/table';
import { isTruthy } from '../../values/value';
import type { LuaValue } from '../../values/value';
import { ELEMENTS_PER_CHECKPOINT, lengthForChange, plainLength } from './access';
import { sortUniform } from './sort-uniform';

const LONGEST_LIST = 0x7ffffffe;
const INVALID_ORDER = 'invalid order function for sorting';
/** After a split more lopsided than this, ranges that are not short take their pivots at random. */
const WORST_BALANCE = 128;
const SHORT_RANGE = 100;

class Sorter {
  private readonly table: LuaTable | undefined;

  constructor(
    private readonly vm: Machine,
    private readonly list: LuaValue,
    private readonly comparator: LuaFunction | undefined,
  ) {
    this.table = list instanceof LuaTable ? list : undefined;
  }

  read(key: number): Exclude<Outcome, undefined> {
    const value = this.table?.getInteger(key);
    if (value !== undefined) return value;
    const outcome = index(this.vm, this.list, key);
    return outcome === undefined ? this.vm.none() : outcome;
  }

  /** Whether the store is complete. */
  write(key: number, value: LuaValue): boolean {
    const { table } = this;
    if (table === undefined || table.metatable !== undefined) return setIndex(this.vm, this.list, key, value) !== null;
    table.setInteger(key, value);
    return true;
  }

  precedes(a: LuaValue, b: LuaValue): boolean | null {
    const { vm, comparator } = this;
    const outcome = comparator === undefined ? lessThan(vm, a, b) : call(vm, comparator, a, b);
    return outcome === null ? null : isTruthy(outcome);
  }
}

function pivotPosition(low: number, high: number, atRandom: boolean): number {
  if (!atRandom || high - low < SHORT_RANGE) return (low + high) >>> 1;
  const quarter = (high - low) >>> 2;
  return low + quarter + Math.floor(Math.random() * quarter * 2);
}

function* quicksort(vm: Machine, sorter: Sorter, size: number): Task {
  /** The ranges left to sort: first position, last position, and 1 if pivots are to be random. */
  const pending = [1, size, 0];
  let work = 0;
  while (pending.length > 0) {
    const atRandom = pending.pop() as number;
    const high = pending.pop() as number;
    const low = pending.pop() as number;
    if ((work += high - low) > ELEMENTS_PER_CHECKPOINT) {
      work = 0;
      vm.checkpoint();
    }

    let left = sorter.read(low) ?? (yield null);
    let right = sorter.read(high) ?? (yield null);
    if (sorter.precedes(right, left) ?? isTruthy(yield null)) {
      if (!sorter.write(low, right)) yield null;
      if (!sorter.write(high, left)) yield null;
    }
    if (high - low === 1) continue;

    const middle = pivotPosition(low, high, atRandom === 1);
    let pivot = sorter.read(middle) ?? (yield null);
    let end = low;
    let outer = sorter.read(low) ?? (yield null);
    let misplaced = sorter.precedes(pivot, outer) ?? isTruthy(yield null);
    if (!misplaced) {
      end = high;
      outer = sorter.read(high) ?? (yield null);
      misplaced = sorter.precedes(outer, pivot) ?? isTruthy(yield null);
    }
    if (misplaced) {
      if (!sorter.write(middle, outer)) yield null;
      if (!sorter.write(end, pivot)) yield null;
    }
    if (high - low === 2) continue;

    // The pivot waits next to the last element while two scans close in on its place.
    const parking = high - 1;
    pivot = sorter.read(middle) ?? (yield null);
    if (!sorter.write(middle, sorter.read(parking) ?? (yield null))) yield null;
    if (!sorter.write(parking, pivot)) yield null;
    let rising = low;
    let falling = parking;
    for (;;) {
      for (;;) {
        left = sorter.read(++rising) ?? (yield null);
        if (!(sorter.precedes(left, pivot) ?? isTruthy(yield null))) break;
        if (rising === parking) throw libraryError(INVALID_ORDER);
      }
      for (;;) {
        right = sorter.read(--falling) ?? (yield null);
        if (!(sorter.precedes(pivot, right) ?? isTruthy(yield null))) break;
        if (falling < rising) throw libraryError(INVALID_ORDER);
      }
      if (falling < rising) break;
      if (!sorter.write(rising, right)) yield null;
      if (!sorter.write(falling, left)) yield null;
    }
    if (!sorter.write(parking, left)) yield null;
    if (!sorter.write(rising, pivot)) yield null;

    schedule(pending, low, rising, high, atRandom);
  }
  return vm.none();
}

/** Adds the ranges on both sides of a pivot, so that the shorter comes off first. */
function schedule(pending: number[], low: number, pivot: number, high: number, atRandom: number): void {
  const below = pivot - low;
  const above = high - pivot;
  const lopsided = Math.floor((Math.max(below, above) - 1) / WORST_BALANCE) > Math.min(below, above) ? 1 : atRandom;
  if (below < above && above > 1) pending.push(pivot + 1, high, lopsided);
  if (below > 1) pending.push(low, pivot - 1, below < above ? atRandom : lopsided);
  if (below >= above && above > 1) pending.push(pivot + 1, high, atRandom);
}

function* sortGenerally(vm: Machine, list: LuaValue, order: LuaValue): Task {
  const size = yield* lengthForChange(vm, list);
  if (size <= 1) return vm.none();
  if (size > LONGEST_LIST) throw argumentError(1, 'array too big');
  const sorter = new Sorter(vm, list, order === undefined ? undefined : checkFunction(order, 2));
  return perform(vm, quicksort(vm, sorter, size as number));
}

export function sort(vm: Machine, list: LuaValue, order: LuaValue): Outcome {
  const size = plainLength(vm, list);
  if (size === 0 || size === 1) return vm.none();
  if (size > 0 && order === undefined && sortUniform(list as LuaTable, size)) return vm.none();
  return perform(vm, sortGenerally(vm, list, order));
}
