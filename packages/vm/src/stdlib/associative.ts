import type { VariadicBody } from '../runtime/calls/natives';
import { raiseThrown } from '../runtime/errors/faults';
import { nativeFrame } from '../runtime/state/frames';
import { NativeFunction } from '../runtime/state/functions';
import type { Outcome } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import type { LuaValue } from '../values/value';

/** Combines two operands, or gives nothing where it cannot, as when one of them is nil. It never throws. */
export type Combiner = (left: LuaValue, right: LuaValue) => LuaValue;

/**
 * A function of any number of operands, whose calls with two to four need no list of them.
 * @param body takes the other calls, and those that `combine` declines. It must not run Lua code.
 */
export function associative(vm: Machine, combine: Combiner, body: VariadicBody): NativeFunction {
  function codeForList(args: readonly LuaValue[]): Outcome {
    try {
      vm.spend(args.length);
      return body(args);
    } catch (thrown) {
      raiseThrown(vm, thrown);
      return vm.unwinding.save(nativeFrame(made, args));
    }
  }
  function code(a: LuaValue, b: LuaValue, c: LuaValue, d: LuaValue): Outcome {
    const count = arguments.length;
    let result = count <= 4 ? combine(a, b) : undefined;
    if (count > 2) result = combine(result, c);
    if (count > 3) result = combine(result, d);
    // eslint-disable-next-line prefer-rest-params -- a rest parameter would make the list on every call
    return result ?? codeForList(Array.from(arguments));
  }
  const made: NativeFunction = new NativeFunction(code, codeForList);
  return made;
}
