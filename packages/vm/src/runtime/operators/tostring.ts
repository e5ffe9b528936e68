import { numberToString, toText } from '../../values/convert';
import { isNumber, typeName } from '../../values/value';
import type { LuaValue } from '../../values/value';
import { call } from '../calls/calls';
import { perform } from '../calls/tasks';
import { libraryError, raise } from '../errors/faults';
import type { Task } from '../state/frames';
import type { Outcome } from '../state/functions';
import type { Machine } from '../state/machine';
import { metamethod } from '../state/metatables';

/** What `tostring` gives for a value, if that takes no call to `__tostring`. */
export function plainToString(vm: Machine, value: LuaValue): string | undefined {
  if (metamethod(vm, value, vm.events.__tostring) !== undefined) return undefined;
  if (typeof value === 'string') return value;
  if (isNumber(value)) return numberToString(value);
  if (typeof value !== 'object') return value === undefined ? 'nil' : `${value}`;
  const name = metamethod(vm, value, vm.events.__name);
  const kind = typeof name === 'string' ? name : typeName(value);
  const text = vm.address(value, kind === 'table' ? 'table: ' : `${kind}: `);
  vm.heap.allocateString(text.length);
  return text;
}

function checkResult(vm: Machine, result: LuaValue): Outcome {
  return toText(result) ?? raise(vm, libraryError("'__tostring' must return a string"));
}

function* awaitResult(vm: Machine): Task {
  return checkResult(vm, yield null);
}

/** `tostring(value)`. The outcome is a string, or an unwinding. */
export function toDisplayString(vm: Machine, value: LuaValue): Outcome {
  const text = plainToString(vm, value);
  if (text !== undefined) return text;
  const outcome = call(vm, metamethod(vm, value, vm.events.__tostring), value);
  return vm.isUnwinding(outcome) ? perform(vm, awaitResult(vm)) : checkResult(vm, vm.first(outcome));
}
