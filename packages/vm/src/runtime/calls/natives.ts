/** Makes Lua functions of JavaScript ones. What a body throws becomes a Lua error at the function's edge. */
import { LONG_STRING } from '../../values/heap';
import { LITTLE_WORK } from '../../values/meter';
import type { LuaTable } from '../../values/table';
import type { LuaValue } from '../../values/value';
import { argumentError, memoryError, raiseThrown } from '../errors/faults';
import { nativeFrame } from '../state/frames';
import type { Task } from '../state/frames';
import { NativeFunction } from '../state/functions';
import type { Code, Outcome } from '../state/functions';
import type { Machine } from '../state/machine';
import { perform } from './tasks';

/** Takes the first five arguments; missing ones are nil. */
export type NativeBody = (a: LuaValue, b: LuaValue, c: LuaValue, d: LuaValue, e: LuaValue) => Outcome;
export type VariadicBody = (args: readonly LuaValue[]) => Outcome;

/**
 * A function of a few arguments. Its body returns one value (`undefined` is nil), or `vm.none()`, `vm.pair(...)`,
 * `vm.list(...)` or `perform(...)`.
 * @param required how many arguments must be present, even if nil
 */
export function native(vm: Machine, body: NativeBody, required = 0): NativeFunction {
  function code(a: LuaValue, b: LuaValue, c: LuaValue, d: LuaValue, e: LuaValue): Outcome {
    const count = arguments.length;
    let outcome: Outcome;
    try {
      if (count < required) throw argumentError(count + 1, 'value expected');
      outcome = body(a, b, c, d, e);
      if (outcome !== null || vm.count >= 0) return outcome;
    } catch (thrown) {
      raiseThrown(vm, thrown);
    }
    return vm.unwinding.save(nativeFrame(made, count === 1 ? [a] : [a, b, c, d, e].slice(0, count)));
  }
  const made: NativeFunction = new NativeFunction(code, undefined);
  made.body = body;
  return made;
}

/**
 * A function that takes any number of arguments, or that tells a missing one from nil.
 * @param direct is its code, which deals with the commonest calls itself and leaves the others to `this.codeForList`
 */
export function variadic(vm: Machine, body: VariadicBody, direct?: Code): NativeFunction {
  function codeForList(args: readonly LuaValue[]): Outcome {
    try {
      if (args.length > LITTLE_WORK) vm.spend(args.length);
      const outcome = body(args);
      if (outcome !== null || vm.count >= 0) return outcome;
    } catch (thrown) {
      raiseThrown(vm, thrown);
    }
    return vm.unwinding.save(nativeFrame(made, args));
  }
  const made: NativeFunction = new NativeFunction(direct ?? ((...args) => codeForList(args)), codeForList);
  made.body = body;
  return made;
}

/** Lets coroutines yield across a function. */
export function yieldable(callee: NativeFunction): NativeFunction {
  callee.yieldable = true;
  return callee;
}

/** Stores values in a table under their names. A plain JavaScript function is made `native` first. */
export function setFields(vm: Machine, table: LuaTable, fields: Record<string, LuaValue | NativeBody>): LuaTable {
  for (const name in fields) {
    const field = fields[name];
    table.setString(name, typeof field === 'function' ? native(vm, field) : field);
  }
  return table;
}

/** Fails if a string of this length could not be made. Call it before building one that may be huge. */
export function reserveString(vm: Machine, length: number): void {
  if (length > vm.collector.limit || !vm.heap.hasRoomForString(length)) throw memoryError();
}

function* afterCollecting(vm: Machine, text: string): Task {
  yield* vm.collector.collect(text);
  return text;
}

/** The outcome of returning a string that has just been built: counts it, and fails if memory is over its limit. */
export function newString(vm: Machine, text: string): Outcome {
  vm.heap.allocateString(text.length);
  if (text.length < LONG_STRING || vm.heap.bytes <= vm.collector.limit) return text;
  return perform(vm, afterCollecting(vm, text));
}
