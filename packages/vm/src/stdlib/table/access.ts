/**
 * How the table library gets at a list. Each function works on the table itself where no metamethod could notice,
 * and otherwise runs a task that indexes as Lua code would, with 64-bit positions.
 */
import { Operator } from '../../numbers/operators';
import { argumentTypeError, libraryError } from '../../runtime/errors/faults';
import { onIntegers } from '../../runtime/operators/arithmetic';
import { index, length, setIndex } from '../../runtime/operators/indexing';
import type { EventName } from '../../runtime/state/events';
import type { Task } from '../../runtime/state/frames';
import type { Machine } from '../../runtime/state/machine';
import { metafield } from '../../runtime/state/metatables';
import { toInteger } from '../../values/convert';
import { LuaTable } from '../../values/table';
import type { LuaInteger, LuaValue } from '../../values/value';

/** An argument must be a table, or have the metamethods to pass for one. */
export function checkList(vm: Machine, value: LuaValue, position: number, ...events: EventName[]): void {
  if (value instanceof LuaTable || events.every((event) => metafield(vm, value, event) !== undefined)) return;
  throw argumentTypeError(position, 'table');
}

export function* lengthOf(vm: Machine, list: LuaValue): Task<LuaInteger> {
  const size = toInteger(yield length(vm, list));
  if (size === undefined) throw libraryError('object length is not an integer');
  return size;
}

/** The length of the first argument, which is going to be changed. */
export function lengthForChange(vm: Machine, list: LuaValue): Task<LuaInteger> {
  checkList(vm, list, 1, '__index', '__newindex', '__len');
  return lengthOf(vm, list);
}

/** The length of a table with neither `__len` nor `__newindex`, or else -1. */
export function plainLength(vm: Machine, list: LuaValue): number {
  if (!(list instanceof LuaTable)) return -1;
  const { metatable } = list;
  if (metatable !== undefined && (metatable.handler(vm.events.__len) !== undefined || !writesPlainly(vm, list))) {
    return -1;
  }
  const size = list.length();
  return typeof size === 'number' ? size : -1;
}

export function writesPlainly(vm: Machine, table: LuaTable): boolean {
  return table.metatable?.handler(vm.events.__newindex) === undefined;
}

/** Whether the elements from `first` to `last` can be read without `__index` having a say. */
export function readsPlainly(vm: Machine, table: LuaTable, first: number, last: number): boolean {
  if (table.metatable?.getField(vm.events.__index) === undefined) return true;
  for (let key = first; key <= last; key++) {
    vm.spend(1);
    if (table.getInteger(key) === undefined) return false;
  }
  return true;
}

/** A sum that wraps around. */
export function plus(a: LuaInteger, b: LuaInteger): LuaInteger {
  return onIntegers(Operator.Add, a, b);
}

export function minus(a: LuaInteger, b: LuaInteger): LuaInteger {
  return onIntegers(Operator.Subtract, a, b);
}

/** Copies `count` elements one by one, from the given positions on, upwards or downwards. */
export function* copyElements(
  vm: Machine,
  source: LuaValue,
  from: LuaInteger,
  target: LuaValue,
  to: LuaInteger,
  count: LuaInteger,
  step: 1 | -1,
): Task<void> {
  for (let done = 0; done < count; done++) {
    yield setIndex(vm, target, to, yield index(vm, source, from));
    from = plus(from, step);
    to = plus(to, step);
    vm.spend(1);
  }
}
