/** Everything that generated code may call or name, apart from the constants of the function itself. */
import { floatModulo, floatPower } from '../numbers/arithmetic';
import { apply } from '../runtime/calls/calls';
import { yieldCoroutine } from '../runtime/control/coroutines';
import { runLineHook } from '../runtime/control/hooks';
import { closeValue, protect } from '../runtime/control/protect';
import { arithmetic, safeModulo, subtractZero } from '../runtime/operators/arithmetic';
import { equals, lessEqual, lessThan, mayEqual } from '../runtime/operators/comparison';
import { concatenateAll } from '../runtime/operators/concatenation';
import { reserveList, setList } from '../runtime/operators/constructors';
import { index, indexField, indexMissing, length, peekField, setField, setIndex } from '../runtime/operators/indexing';
import { nextIndex, prepareLoop } from '../runtime/operators/loops';
import { blankFrame, nativeFrame, replacesCaller } from '../runtime/state/frames';
import { Box, LuaClosure } from '../runtime/state/functions';
import type { NativeFunction, Outcome } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import { metafield, setMetatable } from '../runtime/state/metatables';
import { nils, NO_VALUES } from '../values/arrays';
import { toText } from '../values/convert';
import type { Heap } from '../values/heap';
import { FloatCell } from '../values/shape';
import { createTable, LuaTable } from '../values/table';
import { expectComputedKeys } from '../values/table-layout';
import { advance, keyAt, positionOf, valueAt } from '../values/traversal';
import { float, LuaFloat, toDouble, typeName } from '../values/value';
import type { LuaValue } from '../values/value';
import { halves, highHalf, joinHalves, longDivide, longModulo } from './long';

/** The first result of a call whose outcome was null, or null again if it is unwinding. */
function first(vm: Machine): Outcome {
  return vm.count > 0 ? vm.results[0] : vm.count === 0 ? undefined : null;
}

/** `table[key]` as `ipairs` reads it, if only tables are involved, else null. */
function peek(vm: Machine, table: LuaTable, key: number): Outcome {
  for (let links = 0; links < 8; links++) {
    const value = table.getInteger(key);
    const handler = value === undefined ? table.metatable?.getField(vm.events.__index) : undefined;
    if (handler === undefined || vm.version.base.ipairsIsRaw) return value;
    if (!(handler instanceof LuaTable)) break;
    table = handler;
  }
  return null;
}

/** Stands in for the edge of a native function whose work has been done inline. */
function leaveNative(vm: Machine, callee: NativeFunction, outcome: Outcome): Outcome {
  return outcome === null && vm.count < 0 ? vm.unwinding.save(nativeFrame(callee, NO_VALUES)) : outcome;
}

/** `prepareLoop`, which leaves the loop's four registers in the machine's results. */
function prepareAnyLoop(vm: Machine, start: LuaValue, limit: LuaValue, step: LuaValue): boolean | null {
  vm.triple(start, limit, step);
  return prepareLoop(vm, vm.results, 0);
}

/** `string.sub` */
function substring(heap: Heap, text: string, first: number, last: number): string {
  if (first === last && first > 0) return first <= text.length ? text[first - 1] : '';
  const start = first > 0 ? first - 1 : first === 0 ? 0 : Math.max(text.length + first, 0);
  const end = last >= 0 ? Math.min(last, text.length) : text.length + last + 1;
  return heap.substring(text, start, end);
}

export const SUPPORT = {
  Box,
  FloatCell,
  LuaClosure,
  LuaFloat,
  LuaTable,
  NO_VALUES,
  abs: Math.abs,
  advance,
  apply,
  arithmetic,
  blankFrame,
  ceil: Math.ceil,
  closeValue,
  concatenateAll,
  createTable,
  equals,
  expectComputedKeys,
  first,
  float,
  floatModulo,
  floatPower,
  floor: Math.floor,
  fromCharCode: String.fromCharCode,
  halves,
  highHalf,
  imul: Math.imul,
  index,
  indexField,
  indexMissing,
  isArray: Array.isArray,
  isInteger: Number.isInteger,
  isSafeInteger: Number.isSafeInteger,
  joinHalves,
  keyAt,
  leaveNative,
  length,
  lessEqual,
  lessThan,
  longDivide,
  longModulo,
  mayEqual,
  metafield,
  nextIndex,
  nils,
  peek,
  peekField,
  positionOf,
  prepareAnyLoop,
  protect,
  replacesCaller,
  reserveList,
  runLineHook,
  safeModulo,
  setField,
  setIndex,
  setList,
  setMetatable,
  substring,
  subtractZero,
  toDouble,
  toText,
  typeName,
  valueAt,
  yieldCoroutine,
};

export type SupportName = keyof typeof SUPPORT;
