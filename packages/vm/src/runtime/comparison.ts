/** Comparisons that follow metamethods. An outcome is a value to test for truth, or an unwinding. */
import { LuaTable } from '../values/table';
import { LuaUserdata } from '../values/userdata';
import { comparable, isNumber, isTruthy, rawEquals } from '../values/value';
import type { LuaValue } from '../values/value';
import { call } from './calls';
import { raise, runtimeError } from './faults';
import type { Task } from './frames';
import type { Outcome } from './functions';
import { single } from './indexing';
import type { Machine } from './machine';
import { displayTypeName, metamethod } from './metatables';
import { perform } from './tasks';

export function equals(vm: Machine, a: LuaValue, b: LuaValue): Outcome {
  if (a === b) return true;
  const alike = a instanceof LuaTable ? b instanceof LuaTable : a instanceof LuaUserdata && b instanceof LuaUserdata;
  if (!alike) return rawEquals(a, b);
  const event = vm.events.__eq;
  const handler = (a as LuaTable).metatable?.getField(event) ?? (b as LuaTable).metatable?.getField(event);
  return handler === undefined ? false : single(vm, call(vm, handler, a, b));
}

function orderError(vm: Machine, a: LuaValue, b: LuaValue): Outcome {
  const left = displayTypeName(vm, a);
  const right = displayTypeName(vm, b);
  return raise(
    vm,
    runtimeError(`attempt to compare ${left === right ? `two ${left} values` : `${left} with ${right}`}`),
  );
}

export function lessThan(vm: Machine, a: LuaValue, b: LuaValue): Outcome {
  if (isNumber(a) && isNumber(b)) return comparable(a) < comparable(b);
  if (typeof a === 'string' && typeof b === 'string') return a < b;
  const handler = metamethod(vm, a, vm.events.__lt) ?? metamethod(vm, b, vm.events.__lt);
  return handler === undefined ? orderError(vm, a, b) : single(vm, call(vm, handler, a, b));
}

function* negated(vm: Machine, handler: LuaValue, a: LuaValue, b: LuaValue): Task {
  return !isTruthy(yield call(vm, handler, a, b));
}

export function lessEqual(vm: Machine, a: LuaValue, b: LuaValue): Outcome {
  if (isNumber(a) && isNumber(b)) return comparable(a) <= comparable(b);
  if (typeof a === 'string' && typeof b === 'string') return a <= b;
  const { __le, __lt } = vm.events;
  const handler = metamethod(vm, a, __le) ?? metamethod(vm, b, __le);
  if (handler !== undefined) return single(vm, call(vm, handler, a, b));
  const opposite = metamethod(vm, b, __lt) ?? metamethod(vm, a, __lt);
  return opposite === undefined ? orderError(vm, a, b) : perform(vm, negated(vm, opposite, b, a));
}
