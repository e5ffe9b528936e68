/** The table library of 5.1 and 5.2, which takes only tables, and reads and writes them raw. */
import { checkFunction, checkIndex, checkTable, optionalString } from '../../runtime/calls/arguments';
import { newString, variadic } from '../../runtime/calls/natives';
import { perform } from '../../runtime/calls/tasks';
import { argumentError, libraryError } from '../../runtime/errors/faults';
import { READ_ONLY } from '../../runtime/errors/messages';
import type { Task } from '../../runtime/state/frames';
import type { Outcome } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import { defineLibrary, libraryNamed, removeFields } from '../../stdlib/library';
import { MOST_RESULTS, storedResults } from '../../stdlib/results';
import { lengthOf, plainLength } from '../../stdlib/table/access';
import { joinPlainly } from '../../stdlib/table/reading';
import { copyDownwards, copyUpwards } from '../../stdlib/table/shifting';
import { sort, sortList } from '../../stdlib/table/sort';
import { toText } from '../../values/convert';
import type { LuaTable } from '../../values/table';
import { forEachEntry } from '../../values/traversal';
import { isNumber, toDouble, typeName } from '../../values/value';
import type { LuaValue } from '../../values/value';
import { held } from './numbers';

/** An argument that C holds in an `int`, which keeps its low 32 bits. */
export function checkInt(value: LuaValue, position: number): number {
  const index = checkIndex(value, position);
  return Math.abs(index) === Number.MAX_SAFE_INTEGER ? 0 : index | 0;
}

/** Such an argument, for a function that would take all of its bits. */
export function asInt(value: LuaValue): LuaValue {
  return isNumber(value) ? checkInt(value, 0) : value;
}

export function optionalInt(value: LuaValue, position: number, fallback: number): number {
  return value === undefined ? fallback : checkInt(value, position);
}

/** The first argument, to be read raw: the table itself, or what a read-only one holds. */
export function checkReadable(vm: Machine, value: LuaValue): LuaTable {
  const table = checkTable(value, 1);
  return vm.restrictions.readOnly?.get(table) ?? table;
}

/** The first argument, to be changed raw. */
export function checkWritable(vm: Machine, value: LuaValue): LuaTable {
  const table = checkTable(value, 1);
  if (vm.restrictions.isReadOnly(table)) throw libraryError(READ_ONLY);
  return table;
}

function* afterLength(vm: Machine, table: LuaTable, use: (size: number) => Outcome): Task {
  return use(Number(yield* lengthOf(vm, table)) | 0);
}

/** Goes on with a table's length, which in 5.2 may come from `__len`. */
function withLength(vm: Machine, table: LuaTable, use: (size: number) => Outcome): Outcome {
  const isRaw = table.metatable?.handler(vm.events.__len) === undefined || vm.version.language.tablesHaveRawLength;
  return isRaw ? use(Number(table.length()) | 0) : perform(vm, afterLength(vm, table, use));
}

function insertAt(vm: Machine, table: LuaTable, args: readonly LuaValue[], size: number): Outcome {
  if (args.length !== 2 && args.length !== 3) throw libraryError("wrong number of arguments to 'insert'");
  const position = args.length === 2 ? size + 1 : checkInt(args[1], 2);
  const isOutside = position < 1 || position > size + 1;
  if (isOutside && !vm.version.table.removesNothing) throw argumentError(2, 'position out of bounds');
  if (position <= size) copyDownwards(vm, table, position, position + 1, size + 1 - position);
  table.setInteger(position, args[args.length - 1]);
  return vm.none();
}

function removeAt(vm: Machine, table: LuaTable, wanted: LuaValue, size: number): Outcome {
  const position = optionalInt(wanted, 2, size);
  if (vm.version.table.removesNothing && (position < 1 || position > size)) return vm.none();
  if (position !== size && (position < 1 || position > size + 1)) throw argumentError(1, 'position out of bounds');
  const value = table.getInteger(position);
  if (position < size) copyUpwards(vm, table, position + 1, table, position, size - position);
  table.setInteger(Math.max(position, size), undefined);
  return value;
}

function join(vm: Machine, table: LuaTable, separator: string, first: number, last: number): Outcome {
  const text = joinPlainly(vm, table, separator, first, last);
  if (text !== undefined) return newString(vm, text);
  let key = first;
  while (toText(table.getInteger(key)) !== undefined) key++;
  throw libraryError(`invalid value (${typeName(table.getInteger(key))}) at index ${key} in table for 'concat'`);
}

function concat(vm: Machine, list: LuaValue, between: LuaValue, start: LuaValue, end: LuaValue): Outcome {
  const separator = optionalString(between, 2, '');
  const table = checkReadable(vm, list);
  const first = optionalInt(start, 3, 1);
  if (end !== undefined) return join(vm, table, separator, first, checkInt(end, 4));
  return withLength(vm, table, (size) => join(vm, table, separator, first, size));
}

/** @param argumentCount how much of the stack is taken */
function spread(vm: Machine, table: LuaTable, first: number, last: number, argumentCount: number): Outcome {
  const count = Math.max(last - first + 1, 0);
  if (count + argumentCount > (vm.version.base.mostValues ?? MOST_RESULTS))
    throw libraryError('too many results to unpack');
  const { results } = vm;
  for (let done = 0; done < count; done++) results[done] = table.getInteger(first + done);
  return storedResults(vm, count);
}

export function unpack(vm: Machine, list: LuaValue, start: LuaValue, end: LuaValue): Outcome {
  const table = checkReadable(vm, list);
  const first = optionalInt(start, 2, 1);
  if (end !== undefined) return spread(vm, table, first, checkInt(end, 3), 3);
  return withLength(vm, table, (size) => spread(vm, table, first, size, start === undefined ? 1 : 2));
}

function greatestKey(vm: Machine, table: LuaTable): Outcome {
  let greatest = 0;
  forEachEntry(table, (key) => {
    vm.spend(1);
    if (isNumber(key)) greatest = Math.max(greatest, toDouble(key));
  });
  return held(greatest);
}

export function openOlderTable(vm: Machine): void {
  removeFields(libraryNamed(vm, 'table'), 'move');
  defineLibrary(vm, 'table', {
    concat: (list, separator, first, last) => concat(vm, list, separator, first, last),
    insert: variadic(vm, (args) => {
      const table = checkWritable(vm, args[0]);
      return withLength(vm, table, (size) => insertAt(vm, table, args, size));
    }),
    maxn: (list) => greatestKey(vm, checkReadable(vm, list)),
    remove: (list, position) => {
      const table = checkWritable(vm, list);
      return withLength(vm, table, (size) => removeAt(vm, table, position, size));
    },
    sort: (list, order) => {
      const table = checkWritable(vm, list);
      if (order !== undefined) checkFunction(order, 2);
      if (plainLength(vm, table) >= 0) return sort(vm, table, order);
      return withLength(vm, table, (size) => sortList(vm, table, size, order));
    },
    unpack: vm.globals.getString('unpack') ?? ((list, first, last) => unpack(vm, list, first, last)),
  });
}
