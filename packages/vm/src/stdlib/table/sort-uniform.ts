/**
 * Sorts lists whose ties cannot be told apart, where any algorithm gives the reference's result. Nothing can interrupt
 * JavaScript's own sort, so a long list is first split around pivots into ranges that it sorts in a moment.
 */
import type { Machine } from '../../runtime/state/machine';
import { LONG_STRING } from '../../values/heap';
import { workOfBytes } from '../../values/meter';
import type { LuaTable } from '../../values/table';
import type { LuaValue } from '../../values/value';

/** Up to this length, insertion beats copying the list for a built-in sort. */
const SHORT_LIST = 24;
/** The longest ranges that go to a built-in sort. */
const MOST_NUMBERS = 1 << 18;
const MOST_STRINGS = 1 << 15;
/** A list with long strings, and more bytes than this, takes too long for a built-in sort. */
const MOST_BYTES = 1 << 22;
/** About how many comparisons each element takes part in. */
const WORK_PER_ELEMENT = 4;

type Sortable = number | string;

function sortByInsertion<Value extends Sortable>(values: Value[], size: number): void {
  for (let sorted = 1; sorted < size; sorted++) {
    const value = values[sorted];
    let place = sorted;
    for (; place > 0 && value < values[place - 1]; place--) values[place] = values[place - 1];
    values[place] = value;
  }
}

/** Moves lesser values to the front of a range and greater ones to its back, and gives where the back starts. */
function split(vm: Machine, values: Record<number, Sortable>, start: number, end: number): number {
  const pivot = values[start + Math.floor(Math.random() * (end - start))];
  for (let left = start, right = end - 1; ; left++, right--) {
    for (; values[left] < pivot; left++) vm.spend(1);
    for (; pivot < values[right]; right--) vm.spend(1);
    if (left >= right) return Math.max(left, start + 1);
    const value = values[left];
    values[left] = values[right];
    values[right] = value;
    vm.spend(1);
  }
}

/** Calls `sortRange` on ranges of up to `longest` values, after which all of them are in order. */
function sortInRanges(
  vm: Machine,
  values: ArrayLike<Sortable>,
  longest: number,
  sortRange: (start: number, end: number) => void,
): void {
  const ends = [values.length];
  for (let start = 0; ends.length > 0;) {
    const end = ends[ends.length - 1];
    if (end - start > longest) {
      ends.push(split(vm, values, start, end));
    } else {
      vm.spend((end - start) * WORK_PER_ELEMENT);
      sortRange(start, end);
      start = ends.pop() as number;
    }
  }
}

function sortTyped(vm: Machine, values: Int32Array | Float64Array): void {
  if (values.length <= MOST_NUMBERS) {
    vm.spend(values.length * WORK_PER_ELEMENT);
    values.sort();
  } else {
    sortInRanges(vm, values, MOST_NUMBERS, (start, end) => values.subarray(start, end).sort());
  }
}

function sortFloats(vm: Machine, floats: number[]): boolean {
  if (floats.some((value) => value !== value || Object.is(value, -0))) return false;
  const sorted = new Float64Array(floats);
  sortTyped(vm, sorted);
  for (let index = 0; index < sorted.length; index++) floats[index] = sorted[index];
  return true;
}

function sortStrings(vm: Machine, array: LuaValue[], size: number): boolean {
  let bytes = 0;
  let longest = 0;
  for (let index = 0; index < size; index++) {
    const value = array[index];
    if (typeof value !== 'string') return false;
    bytes += value.length;
    if (value.length > longest) longest = value.length;
  }
  if (longest >= LONG_STRING && bytes > MOST_BYTES) return false;
  vm.spend(size + workOfBytes(Math.min(bytes, MOST_BYTES)));
  if (size <= SHORT_LIST) {
    sortByInsertion(array as string[], size);
    return true;
  }
  // The table is changed only at the end, so that an interrupted sort loses no element.
  const copy = array.slice(0, size) as string[];
  const ranges: string[][] = [];
  sortInRanges(vm, copy, MOST_STRINGS, (start, end) =>
    ranges.push((size === end - start ? copy : copy.slice(start, end)).sort()),
  );
  let index = 0;
  for (const range of ranges) for (let place = 0; place < range.length; place++) array[index++] = range[place];
  return true;
}

/** Floats in boxes are left out, since they tie with integers. */
function sortNumbers(vm: Machine, array: LuaValue[], size: number): boolean {
  let allSmall = true;
  for (let index = 0; index < size; index++) {
    const value = array[index];
    if (typeof value !== 'number' || value !== value) return false;
    if ((value | 0) !== value) allSmall = false;
  }
  if (size <= SHORT_LIST) {
    sortByInsertion(array as number[], size);
    return true;
  }
  const sorted = allSmall ? new Int32Array(size) : new Float64Array(size);
  for (let index = 0; index < size; index++) sorted[index] = array[index] as number;
  sortTyped(vm, sorted);
  for (let index = 0; index < size; index++) array[index] = sorted[index];
  return true;
}

/** Sorts the first `size` elements by `<` if they are all strings or all plain numbers, and says whether it has. */
export function sortUniform(vm: Machine, { array, floats }: LuaTable, size: number): boolean {
  vm.spend(size >> 3);
  if (size === floats.length) return sortFloats(vm, floats);
  if (size > array.length) return false;
  return typeof array[0] === 'string' ? sortStrings(vm, array, size) : sortNumbers(vm, array, size);
}
