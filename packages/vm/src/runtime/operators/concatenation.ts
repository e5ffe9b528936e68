import { toText } from '../../values/convert';
import type { LuaValue } from '../../values/value';
import { call } from '../calls/calls';
import { newString } from '../calls/natives';
import { perform } from '../calls/tasks';
import { memoryError, operandError, raise } from '../errors/faults';
import type { Task } from '../state/frames';
import type { Outcome } from '../state/functions';
import type { Machine } from '../state/machine';
import { metamethod } from '../state/metatables';
import { single } from './indexing';

/** `a .. b`. The outcome is one value, or an unwinding. */
export function concatenate(vm: Machine, a: LuaValue, b: LuaValue): Outcome {
  const left = toText(a);
  const right = toText(b);
  if (left !== undefined && right !== undefined) {
    return vm.heap.hasRoomForString(left.length + right.length)
      ? newString(vm, left + right)
      : raise(vm, memoryError());
  }
  const handler = metamethod(vm, a, vm.events.__concat) ?? metamethod(vm, b, vm.events.__concat);
  if (handler === undefined) return raise(vm, operandError('concatenate', left === undefined ? a : b));
  return single(vm, call(vm, handler, a, b));
}

function* fromTheRight(vm: Machine, values: LuaValue[]): Task {
  let result = values.pop();
  while (values.length > 0) result = yield concatenate(vm, values.pop(), result);
  return result;
}

/** Joins `values[first]` to `values[last]`. The outcome is one value, or an unwinding. */
export function concatenateAll(vm: Machine, values: readonly LuaValue[], first: number, last: number): Outcome {
  if (last === first + 1) return concatenate(vm, values[first], values[last]);
  let text = '';
  for (let index = last; index >= first; index--) {
    const piece = toText(values[index]);
    if (piece === undefined) return perform(vm, fromTheRight(vm, values.slice(first, last + 1)));
    if (!vm.heap.hasRoomForString(piece.length + text.length)) return raise(vm, memoryError());
    text = piece + text;
  }
  return newString(vm, text);
}
