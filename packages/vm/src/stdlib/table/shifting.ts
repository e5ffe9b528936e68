/** `table.insert`, `table.remove` and `table.move`. */
import { checkInteger } from '../../runtime/calls/arguments';
import { perform } from '../../runtime/calls/tasks';
import { argumentError, libraryError } from '../../runtime/errors/faults';
import { equals } from '../../runtime/operators/comparison';
import { index, setIndex } from '../../runtime/operators/indexing';
import type { Task } from '../../runtime/state/frames';
import type { Outcome } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import { LuaTable } from '../../values/table';
import { isTruthy, MAX_INTEGER } from '../../values/value';
import type { LuaInteger, LuaValue } from '../../values/value';
import {
  checkList,
  copyElements,
  lengthForChange,
  minus,
  plainLength,
  plus,
  readsPlainly,
  writesPlainly,
} from './access';

const OUT_OF_BOUNDS = 'position out of bounds';
/** A longer range is copied by a task, which can be interrupted. */
const MOST_PLAIN_COPIES = 1 << 24;

/** The work of moving elements within arrays. */
function workOfMoves(count: number): number {
  return count >> 3;
}

/** Copies raw elements, starting with the first. */
export function copyUpwards(
  vm: Machine,
  source: LuaTable,
  from: number,
  target: LuaTable,
  to: number,
  count: number,
): void {
  vm.spend(workOfMoves(count));
  const reach = Math.max(from, to) + count - 1;
  if (source === target && from > 0 && to > 0 && reach <= source.floats.length) {
    const { floats } = source;
    for (let done = 0; done < count; done++) floats[to + done - 1] = floats[from + done - 1];
  } else if (from > 0 && to > 0 && from + count - 1 <= source.array.length && to + count - 1 <= target.array.length) {
    const input = source.array;
    const output = target.array;
    for (let done = 0; done < count; done++) output[to + done - 1] = input[from + done - 1];
  } else {
    for (let done = 0; done < count; done++) {
      vm.spend(1);
      target.setInteger(to + done, source.getInteger(from + done));
    }
  }
}

/** Copies raw elements to higher positions of the same table, starting with the last. */
export function copyDownwards(vm: Machine, table: LuaTable, from: number, to: number, count: number): void {
  vm.spend(workOfMoves(count));
  let left = count;
  for (; left > 0 && (from < 1 || to + left - 1 > table.array.length + table.floats.length); left--) {
    if (left < count) vm.spend(1);
    table.setInteger(to + left - 1, table.getInteger(from + left - 1));
  }
  const { array, floats } = table;
  if (floats.length > 0) for (; left > 0; left--) floats[to + left - 2] = floats[from + left - 2];
  else for (; left > 0; left--) array[to + left - 2] = array[from + left - 2];
}

function isPlainPosition(value: LuaValue, last: number): value is number {
  return Number.isInteger(value) && (value as number) >= 1 && (value as number) <= last;
}

/** Whether a position is from 1 to one past the length, when both are taken as unsigned. */
function isWithin(position: LuaInteger, size: LuaInteger): boolean {
  return BigInt.asUintN(64, BigInt(position) - 1n) <= BigInt.asUintN(64, BigInt(size));
}

function* insertGenerally(vm: Machine, args: readonly LuaValue[]): Task {
  const list = args[0];
  const size = yield* lengthForChange(vm, list);
  const end = plus(size, 1);
  if (args.length !== 2 && args.length !== 3) throw libraryError("wrong number of arguments to 'insert'");
  const position = args.length === 2 ? end : checkInteger(args[1], 2);
  if (args.length === 3 && (end === 0 || !isWithin(position, size))) throw argumentError(2, OUT_OF_BOUNDS);
  if (end > position) yield* copyElements(vm, list, size, list, end, minus(end, position), -1);
  yield setIndex(vm, list, position, args[args.length - 1]);
  return vm.none();
}

export function insert(vm: Machine, args: readonly LuaValue[]): Outcome {
  const table = args[0] as LuaTable;
  const size = args.length === 2 || args.length === 3 ? plainLength(vm, table) : -1;
  if (size < 0 || size > MOST_PLAIN_COPIES * 8) return perform(vm, insertGenerally(vm, args));
  if (args.length === 2) {
    table.setInteger(size + 1, args[1]);
    return vm.none();
  }
  const position = args[1];
  if (!isPlainPosition(position, size + 1) || !readsPlainly(vm, table, position, size)) {
    return perform(vm, insertGenerally(vm, args));
  }
  copyDownwards(vm, table, position, position + 1, size + 1 - position);
  table.setInteger(position, args[2]);
  return vm.none();
}

function* removeGenerally(vm: Machine, list: LuaValue, wanted: LuaValue): Task {
  const size = yield* lengthForChange(vm, list);
  const position = wanted === undefined ? size : checkInteger(wanted, 2);
  if (position !== size && !isWithin(position, size)) {
    throw argumentError(vm.version.table.removeBlames, OUT_OF_BOUNDS);
  }
  const value = yield index(vm, list, position);
  if (position < size) yield* copyElements(vm, list, plus(position, 1), list, position, minus(size, position), 1);
  yield setIndex(vm, list, position < size ? size : position, undefined);
  return value;
}

export function remove(vm: Machine, list: LuaValue, wanted: LuaValue): Outcome {
  const table = list as LuaTable;
  const size = plainLength(vm, table);
  const position = wanted ?? size;
  const isPlain = size >= 0 && (position === size || isPlainPosition(position, size + 1));
  if (!isPlain || size - position > MOST_PLAIN_COPIES || !readsPlainly(vm, table, position, Math.max(position, size))) {
    return perform(vm, removeGenerally(vm, list, wanted));
  }
  const value = table.getInteger(position);
  if (position < size) copyUpwards(vm, table, position + 1, table, position, size - position);
  table.setInteger(Math.max(position, size), undefined);
  return value;
}

function* moveGenerally(
  vm: Machine,
  source: LuaValue,
  first: LuaInteger,
  last: LuaInteger,
  to: LuaInteger,
  destination: LuaValue,
): Task {
  const target = destination ?? source;
  const span = BigInt(last) - BigInt(first);
  if (span >= MAX_INTEGER) throw argumentError(3, 'too many elements to move');
  if (BigInt(to) + span > MAX_INTEGER) throw argumentError(4, 'destination wrap around');
  const count = plus(span, 1);
  const overlaps =
    to > first && to <= last && (destination === undefined || isTruthy(yield equals(vm, source, target)));
  if (overlaps) yield* copyElements(vm, source, last, target, plus(to, span), count, -1);
  else yield* copyElements(vm, source, first, target, to, count, 1);
  return target;
}

function isSmall(position: LuaInteger): position is number {
  return typeof position === 'number' && (position | 0) === position;
}

export function move(
  vm: Machine,
  source: LuaValue,
  start: LuaValue,
  end: LuaValue,
  position: LuaValue,
  destination: LuaValue,
): Outcome {
  const first = checkInteger(start, 2);
  const last = checkInteger(end, 3);
  const to = checkInteger(position, 4);
  const target = destination ?? source;
  checkList(vm, source, 1, '__index');
  checkList(vm, target, destination === undefined ? 1 : 5, '__newindex');
  if (last < first) return target;
  if (source instanceof LuaTable && target instanceof LuaTable && isSmall(first) && isSmall(last) && isSmall(to)) {
    const count = last - first + 1;
    const overlaps = to > first && to <= last;
    const mayAskEquality = overlaps && source !== target && (source.metatable ?? target.metatable) !== undefined;
    const isPlain = count <= MOST_PLAIN_COPIES && !mayAskEquality && writesPlainly(vm, target);
    if (isPlain && readsPlainly(vm, source, first, last)) {
      if (overlaps && source === target) copyDownwards(vm, source, first, to, count);
      else copyUpwards(vm, source, first, target, to, count);
      return target;
    }
  }
  return perform(vm, moveGenerally(vm, source, first, last, to, destination));
}
