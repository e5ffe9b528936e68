import { floatPower } from '../../numbers/arithmetic';
import { preciseExponential } from '../../numbers/power';
import { checkAny, checkDouble, checkInteger } from '../../runtime/calls/arguments';
import { native, variadic } from '../../runtime/calls/natives';
import { perform } from '../../runtime/calls/tasks';
import { argumentError } from '../../runtime/errors/faults';
import { lessThan } from '../../runtime/operators/comparison';
import type { Task } from '../../runtime/state/frames';
import type { NativeFunction, Outcome } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import { toInteger } from '../../values/convert';
import type { LuaTable } from '../../values/table';
import {
  comparable,
  doubleToInteger,
  float,
  integer,
  isInteger,
  isNumber,
  isTruthy,
  MAX_INTEGER,
  MIN_INTEGER,
} from '../../values/value';
import type { LuaNumber, LuaValue } from '../../values/value';
import { defineLibrary } from '../library';
import { logarithm, naturalLogarithm, remainder, scale, splitExponent } from './floats';

/** A whole float as an integer, if it fits one. */
function whole(value: number): LuaNumber {
  return doubleToInteger(value) ?? float(value);
}

function abs(x: LuaValue): LuaNumber {
  if (typeof x === 'number') return Math.abs(x);
  return typeof x === 'bigint' ? integer(x < 0n ? -x : x) : float(Math.abs(checkDouble(x, 1)));
}

function fmod(a: LuaValue, b: LuaValue): LuaNumber {
  if (!isInteger(a) || !isInteger(b)) {
    // The reference's compiler evaluates these checks from the right.
    const divisor = checkDouble(b, 2);
    return float(remainder(checkDouble(a, 1), divisor));
  }
  if (b === 0) throw argumentError(2, 'zero');
  return typeof a === 'number' && typeof b === 'number' ? (a % b) + 0 : integer(BigInt(a) % BigInt(b));
}

function modf(vm: Machine, x: LuaValue): Outcome {
  if (isInteger(x)) return vm.pair(x, float(0));
  const value = checkDouble(x, 1);
  const integral = Math.trunc(value);
  return vm.pair(whole(integral), float(value === integral ? 0 : value - integral));
}

function integerOrNil(vm: Machine, x: LuaValue): LuaValue {
  vm.beforeScanning(x);
  return toInteger(x);
}

function unsignedLess(a: LuaValue, b: LuaValue): boolean {
  const left = checkInteger(a, 1);
  const right = checkInteger(b, 2);
  return left < 0 === right < 0 ? left < right : right < 0;
}

function atan(y: LuaValue, x: LuaValue): LuaNumber {
  return float(Math.atan2(checkDouble(y, 1), x === undefined ? 1 : checkDouble(x, 2)));
}

function log(x: LuaValue, base: LuaValue): LuaNumber {
  const value = checkDouble(x, 1);
  return float(base === undefined ? naturalLogarithm(value) : logarithm(value, checkDouble(base, 2)));
}

function* extremeOfAny(vm: Machine, args: readonly LuaValue[], greatest: boolean): Task {
  let best = args[0];
  for (const value of args.slice(1)) {
    vm.spend(1);
    if (isTruthy(yield greatest ? lessThan(vm, best, value) : lessThan(vm, value, best))) best = value;
  }
  return best;
}

/** The first argument that no other is greater than, or less than. */
function extreme(vm: Machine, args: readonly LuaValue[], greatest: boolean): Outcome {
  let best = checkAny(args, 1);
  for (let index = 1; index < args.length; index++) {
    const value = args[index];
    if (!isNumber(best) || !isNumber(value)) return perform(vm, extremeOfAny(vm, args, greatest));
    if (greatest ? comparable(best) < comparable(value) : comparable(value) < comparable(best)) best = value;
  }
  return best;
}

/** A function from one float to another, which compiled code can call unboxed. */
function floatFunction(vm: Machine, onDoubles: (x: number) => number): NativeFunction {
  const made = native(vm, (x) => float(onDoubles(checkDouble(x, 1))));
  made.onDoubles = onDoubles;
  return made;
}

export function openMath(vm: Machine): void {
  defineLibrary(vm, 'math', {
    abs,
    acos: floatFunction(vm, Math.acos),
    asin: floatFunction(vm, Math.asin),
    atan,
    ceil: (x) => (isInteger(x) ? x : whole(Math.ceil(checkDouble(x, 1)))),
    cos: floatFunction(vm, Math.cos),
    deg: (x) => float(checkDouble(x, 1) * (180 / Math.PI)),
    exp: floatFunction(vm, preciseExponential),
    floor: (x) => (isInteger(x) ? x : whole(Math.floor(checkDouble(x, 1)))),
    fmod,
    huge: Infinity,
    log: Object.assign(native(vm, log), { onDoubles: naturalLogarithm }),
    max: variadic(vm, (args) => extreme(vm, args, true)),
    maxinteger: MAX_INTEGER,
    min: variadic(vm, (args) => extreme(vm, args, false)),
    mininteger: MIN_INTEGER,
    modf: (x) => modf(vm, x),
    pi: Math.PI,
    rad: (x) => float(checkDouble(x, 1) * (Math.PI / 180)),
    sin: floatFunction(vm, Math.sin),
    sqrt: floatFunction(vm, Math.sqrt),
    tan: floatFunction(vm, Math.tan),
    tointeger: native(vm, (x) => integerOrNil(vm, x), 1),
    type: native(vm, (x) => (isInteger(x) ? 'integer' : isNumber(x) ? 'float' : undefined), 1),
    ult: unsignedLess,
  });
}

/** What the stock builds keep for compatibility with Lua 5.2. */
export function openOlderMath(vm: Machine): void {
  defineLibrary(vm, 'math', {
    atan2: (vm.loaded.getString('math') as LuaTable).getString('atan'),
    cosh: floatFunction(vm, Math.cosh),
    frexp: (x) => {
      const [fraction, exponent] = splitExponent(checkDouble(x, 1));
      return vm.pair(float(fraction), exponent);
    },
    ldexp: (x, power) => float(scale(checkDouble(x, 1), Number(BigInt.asIntN(32, BigInt(checkInteger(power, 2)))))),
    log10: floatFunction(vm, Math.log10),
    pow: (x, y) => float(floatPower(checkDouble(x, 1), checkDouble(y, 2))),
    sinh: floatFunction(vm, Math.sinh),
    tanh: floatFunction(vm, Math.tanh),
  });
}
