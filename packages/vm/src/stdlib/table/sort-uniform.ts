/** Sorts lists whose ties cannot be told apart, where any algorithm gives the reference's result. */
import type { LuaTable } from '../../values/table';
import type { LuaValue } from '../../values/value';

/** Up to this length, insertion beats copying the list for a built-in sort. */
const SHORT_LIST = 24;

function sortByInsertion<Value extends number | string>(values: Value[], size: number): void {
  for (let sorted = 1; sorted < size; sorted++) {
    const value = values[sorted];
    let place = sorted;
    for (; place > 0 && value < values[place - 1]; place--) values[place] = values[place - 1];
    values[place] = value;
  }
}

function sortFloats(floats: number[]): boolean {
  if (floats.some((value) => value !== value || Object.is(value, -0))) return false;
  const sorted = new Float64Array(floats).sort();
  for (let index = 0; index < sorted.length; index++) floats[index] = sorted[index];
  return true;
}

function sortStrings(array: LuaValue[], size: number): boolean {
  for (let index = 0; index < size; index++) if (typeof array[index] !== 'string') return false;
  if (size <= SHORT_LIST) {
    sortByInsertion(array as string[], size);
    return true;
  }
  const sorted = array.slice(0, size).sort();
  for (let index = 0; index < size; index++) array[index] = sorted[index];
  return true;
}

/** Floats in boxes are left out, since they tie with integers. */
function sortNumbers(array: LuaValue[], size: number): boolean {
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
  sorted.sort();
  for (let index = 0; index < size; index++) array[index] = sorted[index];
  return true;
}

/** Sorts the first `size` elements by `<` if they are all strings or all plain numbers, and says whether it has. */
export function sortUniform({ array, floats }: LuaTable, size: number): boolean {
  if (size === floats.length) return sortFloats(floats);
  if (size > array.length) return false;
  return typeof array[0] === 'string' ? sortStrings(array, size) : sortNumbers(array, size);
}
