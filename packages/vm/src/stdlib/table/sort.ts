/**
 * `table.sort`. Programs can see the order in which ties end up and which comparisons are made, so this is the
 * reference's algorithm: quicksort on a median of three, smaller side first, in place on the live table.
 *
 * It is one task. Its reads, writes and comparisons give `null` when they have no plain answer, and only then does it
 * yield. Partitioning, where the time goes, is a small state machine instead, which V8 compiles sooner and better.
 */
import { checkFunction } from '../../runtime/calls/arguments';
import { apply, NESTED_DEPTH } from '../../runtime/calls/calls';
import { perform } from '../../runtime/calls/tasks';
import { argumentError, libraryError } from '../../runtime/errors/faults';
import { lessThan } from '../../runtime/operators/comparison';
import { index, setIndex } from '../../runtime/operators/indexing';
import type { Task } from '../../runtime/state/frames';
import type { LuaFunction, Outcome } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import { LuaTable } from '../../values/table';
import { isTruthy } from '../../values/value';
import type { LuaInteger, LuaValue } from '../../values/value';
import { lengthForChange, plainLength } from './access';
import { sortUniform } from './sort-uniform';

const LONGEST_LIST = 0x7ffffffe;
const INVALID_ORDER = 'invalid order function for sorting';
/** After a split more lopsided than this, ranges that are not short take their pivots at random. */
const WORST_BALANCE = 128;
const SHORT_RANGE = 100;

/** As `call`, but V8 keeps apart the functions that it has called, and so can inline a comparator. */
function callComparator(vm: Machine, comparator: LuaFunction, a: LuaValue, b: LuaValue): Outcome {
  const { depth } = vm;
  if (vm.tracing || depth > vm.depthLimit || --vm.fuel < 0) {
    // A native comparator has no safe point.
    vm.spend(0);
    return apply(vm, comparator, [a, b]);
  }
  vm.depth = depth + NESTED_DEPTH;
  const outcome = comparator.code(a, b);
  vm.depth = depth;
  return outcome;
}

/** What a partition has done last. */
const enum Step {
  Swapped,
  ReadLeft,
  ComparedLeft,
  ReadRight,
  ComparedRight,
  HalfSwapped,
}

class Sorter {
  /** The scan from the left: where it is, and the element there. */
  rising = 0;
  left: LuaValue = undefined;
  private falling = 0;
  private right: LuaValue = undefined;
  private step = Step.Swapped;
  private readonly table: LuaTable | undefined;
  /** See `sortOverrun`. The versions that have one also read and write raw. */
  readonly overrun: number | undefined;
  private low = 0;

  constructor(
    private readonly vm: Machine,
    private readonly list: LuaValue,
    private readonly comparator: LuaFunction | undefined,
  ) {
    this.table = list instanceof LuaTable ? list : undefined;
    this.overrun = vm.version.table.sortOverrun;
  }

  read(key: number): Exclude<Outcome, undefined> {
    const value = this.table?.getInteger(key);
    if (value !== undefined) return value;
    // A list of metamethods can be of any length, and take no memory.
    this.vm.spend(1);
    const outcome = this.overrun === undefined ? index(this.vm, this.list, key) : undefined;
    return outcome === undefined ? this.vm.none() : outcome;
  }

  write(key: number, value: LuaValue): Outcome {
    const { table } = this;
    if (table === undefined || (table.metatable !== undefined && this.overrun === undefined))
      return setIndex(this.vm, this.list, key, value);
    return void table.setInteger(key, value);
  }

  precedes(a: LuaValue, b: LuaValue): boolean | null {
    const { vm, comparator } = this;
    if (comparator === undefined) vm.spend(1);
    const outcome = comparator === undefined ? lessThan(vm, a, b) : callComparator(vm, comparator, a, b);
    return outcome === null ? null : isTruthy(outcome);
  }

  startPartition(low: number, parking: number): void {
    this.rising = this.low = low;
    this.falling = parking;
    this.step = Step.Swapped;
  }

  /**
   * Does the work of `partition` for as long as the elements are in the table's array and the comparator gives one
   * result. Gives the outcome of its last step, which `partition` takes up.
   */
  private partitionPlainly(table: LuaTable, comparator: LuaFunction, pivot: LuaValue, parking: number): Outcome {
    const { vm } = this;
    let { rising, falling } = this;
    let left: LuaValue, right: LuaValue;
    let outcome: Outcome;
    let step = Step.Swapped;
    // The comparator may change the table, so its array is fetched each time.
    for (;;) {
      const next = rising < parking && rising < table.array.length ? table.array[rising] : undefined;
      if (next === undefined) break;
      rising++;
      outcome = callComparator(vm, comparator, (left = next), pivot);
      step = Step.ComparedLeft;
      if (outcome === true) continue;
      if (outcome !== false) break;
      do {
        const previous = falling >= rising && falling - 2 < table.array.length ? table.array[falling - 2] : undefined;
        if (previous === undefined) break;
        falling--;
        outcome = callComparator(vm, comparator, pivot, (right = previous));
        step = Step.ComparedRight;
      } while (outcome === true);
      if (outcome !== false || step !== Step.ComparedRight || falling < rising) break;
      const { array } = table;
      if (falling > array.length || table.metatable !== undefined) break;
      array[rising - 1] = right;
      array[falling - 1] = left;
      step = Step.Swapped;
    }
    this.step = step;
    this.left = left;
    this.right = right;
    this.rising = rising;
    this.falling = falling;
    return outcome;
  }

  /**
   * Moves two scans toward each other, and swaps the elements at which they stop. Says whether they have crossed. If
   * not, a step has given `null`: call again with its value.
   */
  partition(pivot: LuaValue, parking: number, awaited: LuaValue): boolean {
    const { table, comparator } = this;
    const isPlain = this.step === Step.Swapped && table !== undefined && comparator !== undefined;
    let outcome: Outcome = isPlain ? this.partitionPlainly(table, comparator, pivot, parking) : awaited;
    if (outcome === null) return false;
    let { step, left, right, rising, falling } = this;
    const { overrun, low } = this;
    do {
      const value: LuaValue = outcome;
      if (step === Step.ReadLeft || step === Step.ReadRight) {
        const onLeft = step === Step.ReadLeft;
        if (onLeft) left = value;
        else right = value;
        outcome = this.precedes(onLeft ? value : pivot, onLeft ? pivot : value);
        step++;
      } else if (step === Step.HalfSwapped) {
        outcome = this.write(falling, left);
        step = Step.Swapped;
      } else if (step === Step.ComparedRight && !isTruthy(value)) {
        if (falling < rising) break;
        outcome = this.write(rising, right);
        step = Step.HalfSwapped;
      } else {
        const onLeft: boolean = step === Step.Swapped || (step === Step.ComparedLeft && isTruthy(value));
        const isPast = onLeft
          ? rising === parking + (overrun ?? 0) && (overrun === undefined || step !== Step.Swapped)
          : step === Step.ComparedRight && falling < (overrun === undefined ? rising : low + 2 - overrun);
        if (isPast) throw libraryError(INVALID_ORDER);
        outcome = this.read(onLeft ? ++rising : --falling);
        step = onLeft ? Step.ReadLeft : Step.ReadRight;
      }
    } while (outcome !== null);
    this.step = step;
    this.left = left;
    this.right = right;
    this.rising = rising;
    this.falling = falling;
    return outcome !== null;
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
  while (pending.length > 0) {
    const atRandom = pending.pop() as number;
    const high = pending.pop() as number;
    const low = pending.pop() as number;

    const left = sorter.read(low) ?? (yield null);
    const right = sorter.read(high) ?? (yield null);
    if (sorter.precedes(right, left) ?? isTruthy(yield null)) {
      if (sorter.write(low, right) === null) yield null;
      if (sorter.write(high, left) === null) yield null;
    }
    if (high - low === 1) continue;

    const middle = pivotPosition(low, high, atRandom === 1 && sorter.overrun === undefined);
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
      if (sorter.write(middle, outer) === null) yield null;
      if (sorter.write(end, pivot) === null) yield null;
    }
    if (high - low === 2) continue;

    // The pivot waits next to the last element while two scans close in on its place.
    const parking = high - 1;
    pivot = sorter.read(middle) ?? (yield null);
    if (sorter.write(middle, sorter.read(parking) ?? (yield null)) === null) yield null;
    if (sorter.write(parking, pivot) === null) yield null;
    sorter.startPartition(low, parking);
    let awaited: LuaValue;
    while (!sorter.partition(pivot, parking, awaited)) awaited = yield null;
    const { rising } = sorter;
    if (sorter.write(parking, sorter.left) === null) yield null;
    if (sorter.write(rising, pivot) === null) yield null;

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

export function sortList(vm: Machine, list: LuaValue, size: LuaInteger, order: LuaValue): Outcome {
  if (size <= 1) return vm.none();
  if (size > LONGEST_LIST) throw argumentError(1, 'array too big');
  const sorter = new Sorter(vm, list, order === undefined ? undefined : checkFunction(order, 2));
  return perform(vm, quicksort(vm, sorter, size as number));
}

function* sortGenerally(vm: Machine, list: LuaValue, order: LuaValue): Task {
  return sortList(vm, list, yield* lengthForChange(vm, list), order);
}

export function sort(vm: Machine, list: LuaValue, order: LuaValue): Outcome {
  const size = plainLength(vm, list);
  if (size < 0) return perform(vm, sortGenerally(vm, list, order));
  if (size > 1 && order === undefined && sortUniform(vm, list as LuaTable, size)) return vm.none();
  return sortList(vm, list, size, order);
}
