/** The math library where all numbers are floats. */
import { checkDouble, checkNumber } from '../../runtime/calls/arguments';
import { variadic } from '../../runtime/calls/natives';
import type { Outcome } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import { defineLibrary, libraryNamed, removeFields } from '../../stdlib/library';
import { remainder } from '../../stdlib/math/floats';
import { float, toDouble } from '../../values/value';
import type { LuaValue } from '../../values/value';
import { held } from './numbers';

function extreme(args: readonly LuaValue[], greatest: boolean): Outcome {
  let best = checkNumber(args[0], 1);
  for (let index = 1; index < args.length; index++) {
    const value = checkNumber(args[index], index + 1);
    if (greatest ? toDouble(value) > toDouble(best) : toDouble(value) < toDouble(best)) best = value;
  }
  return best;
}

/** The reference's compiler evaluates the checks of two arguments from the right. */
export function ofTwo(operation: (x: number, y: number) => Outcome): (a: LuaValue, b: LuaValue) => Outcome {
  return (a, b) => {
    const y = checkDouble(b, 2);
    return operation(checkDouble(a, 1), y);
  };
}

function modf(vm: Machine, value: number): Outcome {
  const integral = Math.trunc(value);
  // Either part has the sign of the whole.
  const zero = value < 0 || Object.is(value, -0) ? -0 : 0;
  return vm.pair(held(integral), float(value === integral ? zero : value - integral));
}

export function openFloatMath(vm: Machine): void {
  removeFields(libraryNamed(vm, 'math'), 'maxinteger', 'mininteger', 'tointeger', 'type', 'ult');
  defineLibrary(vm, 'math', {
    atan: (x) => float(Math.atan(checkDouble(x, 1))),
    atan2: ofTwo((y, x) => float(Math.atan2(y, x))),
    ceil: (x) => held(Math.ceil(checkDouble(x, 1))),
    deg: (x) => float(checkDouble(x, 1) / (Math.PI / 180)),
    floor: (x) => held(Math.floor(checkDouble(x, 1))),
    fmod: ofTwo((x, y) => held(remainder(x, y))),
    max: variadic(vm, (args) => extreme(args, true)),
    min: variadic(vm, (args) => extreme(args, false)),
    modf: (x) => modf(vm, checkDouble(x, 1)),
  });
}
