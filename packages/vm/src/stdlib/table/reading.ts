/** `table.concat` and `table.unpack`. */
import { checkInteger, optionalString } from '../../runtime/calls/arguments';
import { newString, reserveString } from '../../runtime/calls/natives';
import { perform } from '../../runtime/calls/tasks';
import { libraryError } from '../../runtime/errors/faults';
import { index } from '../../runtime/operators/indexing';
import type { Task } from '../../runtime/state/frames';
import type { Outcome } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import { toText } from '../../values/convert';
import { workOfBytes } from '../../values/meter';
import { LuaTable } from '../../values/table';
import { typeName } from '../../values/value';
import type { LuaInteger, LuaValue } from '../../values/value';
import { MOST_RESULTS, storedResults } from '../results';
import { TextBuilder } from '../text-builder';
import { checkList, lengthOf, plainLength, plus, readsPlainly } from './access';

/** Fewer elements than this are appended one by one, which is faster than `join`. */
const FEWEST_TO_JOIN = 3;
/** Nothing can interrupt a `join`, so a longer list is joined in stretches. */
const MOST_TO_JOIN = 1 << 15;

function optionalInteger(value: LuaValue, position: number, fallback: LuaInteger): LuaInteger {
  return value === undefined ? fallback : checkInteger(value, position);
}

function* concatGenerally(vm: Machine, list: LuaValue, between: LuaValue, start: LuaValue, end: LuaValue): Task {
  checkList(vm, list, 1, '__index', '__len');
  const size = yield* lengthOf(vm, list);
  const separator = optionalString(between, 2, '');
  const first = optionalInteger(start, 3, 1);
  const last = optionalInteger(end, 4, size);
  const output = new TextBuilder(vm);
  for (let key = first; key <= last; key = plus(key, 1)) {
    const value = yield index(vm, list, key);
    const text = toText(value);
    if (text === undefined) {
      throw libraryError(`invalid value (${typeName(value)}) at index ${key} in table for 'concat'`);
    }
    output.add(text);
    if (key === last) break;
    output.add(separator);
  }
  return output.outcome();
}

/** Joins elements of a table's array if they are all strings or small integers, into one flat string. */
function joinArray(vm: Machine, array: LuaValue[], separator: string, first: number, last: number): string | undefined {
  vm.spend(last - first);
  let length = separator.length * (last - first);
  for (let offset = first - 1; offset < last; offset++) {
    const value = array[offset];
    if (typeof value === 'string') length += value.length;
    else if (typeof value === 'number' && (value | 0) === value) length++;
    else return undefined;
  }
  reserveString(vm, length);
  vm.spend(workOfBytes(length));
  return array.slice(first - 1, last).join(separator);
}

/** Joins a table's own elements, if they are all strings or numbers. */
export function joinPlainly(
  vm: Machine,
  table: LuaTable,
  separator: string,
  first: number,
  last: number,
): string | undefined {
  let joined = '';
  let key = first;
  while (last - key + 1 >= FEWEST_TO_JOIN && key >= 1 && last <= table.array.length) {
    const end = Math.min(key + MOST_TO_JOIN, last);
    const stretch = joinArray(vm, table.array, separator, key, end);
    if (stretch === undefined) break;
    reserveString(vm, joined.length + stretch.length);
    if (end === last) return joined + stretch;
    joined += stretch + separator;
    key = end + 1;
  }
  const output = new TextBuilder(vm);
  for (output.add(joined); key <= last; key++) {
    const text = toText(table.getInteger(key));
    vm.spend(1);
    if (text === undefined) return undefined;
    output.add(key < last ? text + separator : text);
  }
  return output.finish();
}

export function concat(vm: Machine, list: LuaValue, between: LuaValue, start: LuaValue, end: LuaValue): Outcome {
  const size = plainLength(vm, list);
  if (size >= 0) {
    const separator = optionalString(between, 2, '');
    const first = optionalInteger(start, 3, 1);
    const last = optionalInteger(end, 4, size);
    if (typeof first === 'number' && typeof last === 'number') {
      const text = joinPlainly(vm, list as LuaTable, separator, first, last);
      if (text !== undefined) return newString(vm, text);
    }
  }
  return perform(vm, concatGenerally(vm, list, between, start, end));
}

function* unpackGenerally(vm: Machine, list: LuaValue, first: LuaInteger, end: LuaValue): Task {
  const last = end === undefined ? yield* lengthOf(vm, list) : checkInteger(end, 3);
  const count = Number(BigInt(last) - BigInt(first)) + 1;
  if (count > MOST_RESULTS) throw libraryError('too many results to unpack');
  const values: LuaValue[] = [];
  for (; values.length < count; vm.spend(1)) values.push(yield index(vm, list, plus(first, values.length)));
  return vm.list(values);
}

export function unpack(vm: Machine, list: LuaValue, start: LuaValue, end: LuaValue): Outcome {
  const first = optionalInteger(start, 2, 1);
  const last = end === undefined ? plainLength(vm, list) : checkInteger(end, 3);
  if (list instanceof LuaTable && typeof first === 'number' && typeof last === 'number' && last >= 0) {
    const count = Math.max(last - first + 1, 0);
    if (count <= MOST_RESULTS && readsPlainly(vm, list, first, last)) {
      const { results } = vm;
      const { array } = list;
      let done = 0;
      if (first > 0 && last <= array.length) for (; done < count; done++) results[done] = array[first - 1 + done];
      for (; done < count; done++) results[done] = list.getInteger(first + done);
      return storedResults(vm, count);
    }
  }
  return perform(vm, unpackGenerally(vm, list, first, end));
}
