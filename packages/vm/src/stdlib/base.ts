/** The basic functions that need nothing from the host. */
import { Operator } from '../numbers/operators';
import { checkAny, checkIndex, checkInteger, checkTable, optionalIndex } from '../runtime/calls/arguments';
import { apply, callForAll } from '../runtime/calls/calls';
import { native, variadic, yieldable } from '../runtime/calls/natives';
import { perform } from '../runtime/calls/tasks';
import { protect } from '../runtime/control/protect';
import {
  argumentError,
  argumentTypeError,
  Fault,
  libraryError,
  NO_POSITION,
  raise,
  runtimeError,
} from '../runtime/errors/faults';
import { READ_ONLY } from '../runtime/errors/messages';
import { onIntegers } from '../runtime/operators/arithmetic';
import { index, keyProblem } from '../runtime/operators/indexing';
import { toDisplayString } from '../runtime/operators/tostring';
import type { Task } from '../runtime/state/frames';
import { isFunction } from '../runtime/state/functions';
import type { NativeFunction, Outcome } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import { getMetatable, metafield, setMetatable } from '../runtime/state/metatables';
import { toNumber } from '../values/convert';
import { LuaTable } from '../values/table';
import { advance, END, keyAt, positionOf, valueAt } from '../values/traversal';
import { integer, isTruthy, rawEquals, typeName } from '../values/value';
import type { LuaValue } from '../values/value';
import { collectGarbage } from './collectgarbage';
import { defineLibrary } from './library';
import { load } from './load';

/** An integer numeral in a base from 2 to 36. */
export function parseInBase(vm: Machine, text: string, base: number): LuaValue {
  const match = /^[ \t-\r]*([-+]?)([0-9a-zA-Z]+)[ \t-\r]*$/.exec(text);
  if (match === null) return undefined;
  const [, sign, digits] = match;
  for (const digit of digits) {
    vm.spend(1);
    if (parseInt(digit, 36) >= base) return undefined;
  }
  if (digits.length <= 10) return sign === '-' ? 0 - parseInt(digits, base) : parseInt(digits, base);
  let value = 0n;
  for (const digit of digits) {
    vm.spend(1);
    value = BigInt.asIntN(64, value * BigInt(base) + BigInt(parseInt(digit, 36)));
  }
  return integer(sign === '-' ? -value : value);
}

function tonumber(vm: Machine, value: LuaValue, base: LuaValue): Outcome {
  vm.beforeScanning(value);
  if (base === undefined) return toNumber(value);
  const radix = checkIndex(base, 2);
  if (typeof value !== 'string') throw argumentTypeError(1, 'string');
  if (radix < 2 || radix > 36) throw argumentError(2, 'base out of range');
  return parseInBase(vm, value, radix);
}

function select(vm: Machine, args: readonly LuaValue[]): Outcome {
  const selector = args[0];
  if (typeof selector === 'string' && selector[0] === '#') return args.length - 1;
  const place = checkIndex(selector, 1);
  const start = place < 0 ? args.length + place : place;
  if (start < 1) throw argumentError(1, 'index out of range');
  return vm.list(args, Math.min(start, args.length));
}

function next(vm: Machine, table: LuaTable, key: LuaValue): Outcome {
  vm.beforeScanning(key);
  const from = positionOf(table, key);
  if (from === END) throw runtimeError("invalid key to 'next'");
  const position = advance(table, from);
  vm.spend(0);
  return position === END ? undefined : vm.pair(keyAt(table, position), valueAt(table, position));
}

function* iterateThrough(vm: Machine, handler: LuaValue, object: LuaValue): Task {
  const [iterator, state, control, closing] = yield* callForAll(vm, handler, [object]);
  return loopValues(vm, iterator, state, control, closing);
}

function loopValues(vm: Machine, iterator: LuaValue, state: LuaValue, control?: LuaValue, closing?: LuaValue): Outcome {
  return vm.version.base.pairsCloses
    ? vm.list([iterator, state, control, closing])
    : vm.triple(iterator, state, control);
}

function* awaitElement(vm: Machine, key: LuaValue, outcome: Outcome): Task {
  const value = yield outcome;
  return value === undefined ? undefined : vm.pair(key, value);
}

function iterationFunctions(vm: Machine): Record<string, NativeFunction> {
  const nextFunction = native(vm, (table, key) => next(vm, checkTable(table, 1), key));
  const step = native(vm, (object, control) => {
    const key = onIntegers(Operator.Add, checkInteger(control, 2), 1);
    const value = vm.version.base.ipairsIsRaw ? checkTable(object, 1).get(key) : index(vm, object, key);
    if (value === null) return perform(vm, awaitElement(vm, key, value));
    return value === undefined ? undefined : vm.pair(key, value);
  });
  vm.intrinsics.set((step.intrinsic = 'ipairs step'), step);
  const pairs = native(
    vm,
    (object) => {
      const handler = metafield(vm, object, '__pairs');
      return handler === undefined
        ? loopValues(vm, nextFunction, object)
        : perform(vm, iterateThrough(vm, handler, object));
    },
    1,
  );
  pairs.yieldable = vm.version.base.pairsYields;
  const ipairs = native(
    vm,
    (object) => {
      const handler = vm.version.base.ipairsHasMetamethod ? getMetatable(vm, object)?.getString('__ipairs') : undefined;
      return handler === undefined ? vm.triple(step, object, 0) : perform(vm, iterateThrough(vm, handler, object));
    },
    1,
  );
  vm.iterators = { next: nextFunction, step };
  return { next: nextFunction, pairs, ipairs };
}

function errorFunctions(vm: Machine): Record<string, NativeFunction> {
  const failure = (value: LuaValue, level: number): Outcome =>
    raise(vm, new Fault(value, typeof value === 'string' && level > 0 ? level : NO_POSITION));
  return {
    error: native(vm, (value, level) => failure(value, optionalIndex(level, 2, 1))),
    assert: variadic(vm, (args) => {
      if (isTruthy(checkAny(args, 1))) return vm.list(args);
      return failure(args.length > 1 ? args[1] : 'assertion failed!', 1);
    }),
    pcall: yieldable(variadic(vm, (args) => protect(vm, apply(vm, checkAny(args, 1), args.slice(1))))),
    xpcall: yieldable(
      variadic(vm, (args) => {
        if (!isFunction(args[1])) throw argumentTypeError(2, 'function');
        return protect(vm, apply(vm, args[0], args.slice(2)), args[1]);
      }),
    ),
  };
}

function rawFunctions(vm: Machine): Record<string, NativeFunction> {
  return {
    rawequal: native(
      vm,
      (a, b) => {
        vm.beforeScanning(a);
        return rawEquals(a, b);
      },
      2,
    ),
    rawlen: native(vm, (value) => {
      if (typeof value === 'string') return value.length;
      if (value instanceof LuaTable) return value.length();
      throw vm.version.messages.unexpectedArgument(1, 'table or string');
    }),
    rawget: variadic(vm, (args) => {
      vm.beforeScanning(args[1]);
      return checkTable(args[0], 1).get(checkAny(args, 2));
    }),
    rawset: variadic(vm, (args) => {
      const table = checkTable(args[0], 1);
      const key = checkAny(args, 2);
      const value = checkAny(args, 3);
      const problem = keyProblem(key);
      if (problem !== undefined) throw runtimeError(problem);
      if (vm.restrictions.isReadOnly(table)) throw libraryError(READ_ONLY);
      vm.beforeScanning(key);
      table.set(key, value);
      return table;
    }),
  };
}

/** The second argument of either `setmetatable`. */
export function checkMetatable(vm: Machine, args: readonly LuaValue[]): LuaTable | undefined {
  const metatable = args[1];
  if (metatable instanceof LuaTable || (metatable === undefined && args.length > 1)) return metatable;
  throw vm.version.messages.unexpectedArgument(2, 'nil or table');
}

export function openBase(vm: Machine): void {
  defineLibrary(vm, '_G', {
    _VERSION: `Lua ${vm.version.name}`,
    type: native(vm, typeName, 1),
    tostring: native(vm, (value) => toDisplayString(vm, value), 1),
    tonumber: native(vm, (value, base) => tonumber(vm, value, base), 1),
    select: variadic(vm, (args) => select(vm, args)),
    getmetatable: native(vm, (value) => metafield(vm, value, '__metatable') ?? getMetatable(vm, value), 1),
    setmetatable: variadic(vm, (args) => {
      const table = checkTable(args[0], 1);
      const metatable = checkMetatable(vm, args);
      if (metafield(vm, table, '__metatable') !== undefined) throw libraryError('cannot change a protected metatable');
      setMetatable(vm, table, metatable);
      return table;
    }),
    load: variadic(vm, (args) => load(vm, args)),
    collectgarbage: collectGarbage(vm),
    ...iterationFunctions(vm),
    ...errorFunctions(vm),
    ...rawFunctions(vm),
  });
}
