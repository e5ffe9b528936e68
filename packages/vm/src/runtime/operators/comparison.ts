/** Comparisons that follow metamethods. An outcome is a value to test for truth, or an unwinding. */
import { isCostlyToCompare, workOfBytes } from '../../values/meter';
import { Event } from '../../values/shape';
import type { Field } from '../../values/shape';
import { LuaTable } from '../../values/table';
import { LuaUserdata } from '../../values/userdata';
import { comparable, isNumber, isTruthy, rawEquals } from '../../values/value';
import type { LuaValue } from '../../values/value';
import { call } from '../calls/calls';
import { perform } from '../calls/tasks';
import { raise, runtimeError } from '../errors/faults';
import { badComparison } from '../errors/messages';
import type { Task } from '../state/frames';
import type { Outcome } from '../state/functions';
import type { Machine } from '../state/machine';
import { displayTypeName, metamethod } from '../state/metatables';
import { single } from './indexing';

function chargeComparison(vm: Machine, a: string, b: string): void {
  if (isCostlyToCompare(a)) vm.charge(workOfBytes(Math.min(a.length, b.length)));
}

function equalityHandler(vm: Machine, a: LuaValue, b: LuaValue): LuaValue {
  const alike = a instanceof LuaTable ? b instanceof LuaTable : a instanceof LuaUserdata && b instanceof LuaUserdata;
  if (!alike) return undefined;
  const event = vm.events.__eq;
  const { equalityHandler } = vm.version.language;
  if (equalityHandler !== undefined) return equalityHandler(vm, a, b, event);
  return (a as LuaTable).metatable?.handler(event) ?? (b as LuaTable).metatable?.handler(event);
}

/** @internal Whether two values that are not identical may be equal all the same. */
export function mayEqual(vm: Machine, a: LuaValue, b: LuaValue): boolean {
  if (a instanceof LuaTable && b instanceof LuaTable) {
    const events = (a.metatable?.shape.events ?? 0) | (b.metatable?.shape.events ?? 0);
    if ((events & Event.Equal) === 0) return false;
  } else if (a === undefined || b === undefined) {
    return false;
  }
  return rawEquals(a, b) || equalityHandler(vm, a, b) !== undefined;
}

export function equals(vm: Machine, a: LuaValue, b: LuaValue): Outcome {
  if (typeof a === 'string' && typeof b === 'string' && a.length === b.length) chargeComparison(vm, a, b);
  if (rawEquals(a, b)) return true;
  const handler = equalityHandler(vm, a, b);
  return handler === undefined ? false : single(vm, call(vm, handler, a, b));
}

function orderError(vm: Machine, a: LuaValue, b: LuaValue): Outcome {
  return raise(vm, runtimeError(badComparison(displayTypeName(vm, a), displayTypeName(vm, b))));
}

function orderHandler(vm: Machine, a: LuaValue, b: LuaValue, event: Field): LuaValue {
  const { orderHandler } = vm.version.language;
  if (orderHandler !== undefined) return orderHandler(vm, a, b, event);
  return metamethod(vm, a, event) ?? metamethod(vm, b, event);
}

export function lessThan(vm: Machine, a: LuaValue, b: LuaValue): Outcome {
  if (isNumber(a) && isNumber(b)) return comparable(a) < comparable(b);
  if (typeof a === 'string' && typeof b === 'string') {
    chargeComparison(vm, a, b);
    return a < b;
  }
  const handler = orderHandler(vm, a, b, vm.events.__lt);
  return handler === undefined ? orderError(vm, a, b) : single(vm, call(vm, handler, a, b));
}

function* negated(vm: Machine, handler: LuaValue, a: LuaValue, b: LuaValue): Task {
  return !isTruthy(yield call(vm, handler, a, b));
}

export function lessEqual(vm: Machine, a: LuaValue, b: LuaValue): Outcome {
  if (isNumber(a) && isNumber(b)) return comparable(a) <= comparable(b);
  if (typeof a === 'string' && typeof b === 'string') {
    chargeComparison(vm, a, b);
    return a <= b;
  }
  const { __le, __lt } = vm.events;
  const handler = orderHandler(vm, a, b, __le);
  if (handler !== undefined) return single(vm, call(vm, handler, a, b));
  const opposite = vm.version.language.lessEqualNeedsHandler ? undefined : orderHandler(vm, b, a, __lt);
  return opposite === undefined ? orderError(vm, a, b) : perform(vm, negated(vm, opposite, b, a));
}
