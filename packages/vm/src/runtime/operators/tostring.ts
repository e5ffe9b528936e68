import { numberToString, toText } from '../../values/convert';
import { isNumber, typeName } from '../../values/value';
import type { LuaValue } from '../../values/value';
import { call } from '../calls/calls';
import { perform } from '../calls/tasks';
import { libraryError, raise } from '../errors/faults';
import type { Task } from '../state/frames';
import type { Outcome } from '../state/functions';
import type { Machine } from '../state/machine';
import { metafield } from '../state/metatables';

/** What `tostring` gives for a value, if that takes no call to `__tostring`. */
export function plainToString(vm: Machine, value: LuaValue): string | undefined {
  if (metafield(vm, value, '__tostring') !== undefined) return undefined;
  if (typeof value === 'string') return value;
  if (isNumber(value)) return numberToString(value);
  if (typeof value !== 'object') return value === undefined ? 'nil' : `${value}`;
  const name = metafield(vm, value, '__name');
  const kind = typeof name === 'string' ? name : typeName(value);
  const text = vm.address(value, kind === 'table' ? 'table: ' : `${kind}: `);
  vm.heap.allocateString(text.length);
  return text;
}

function* callToString(vm: Machine, value: LuaValue): Task {
  const result = toText(yield call(vm, metafield(vm, value, '__tostring'), value));
  return result ?? raise(vm, libraryError("'__tostring' must return a string"));
}

/** `tostring(value)`. The outcome is a string, or an unwinding. */
export function toDisplayString(vm: Machine, value: LuaValue): Outcome {
  return plainToString(vm, value) ?? perform(vm, callToString(vm, value));
}
