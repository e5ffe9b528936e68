/**
 * Numeric `for` loops. Registers a, a+1 and a+2 hold the index, limit and step: all integers or all floats. The
 * limit of an ordinary integer loop is cut down to a safe integer, so that the loop needs no bigint.
 */
import type { Registers } from '../../code/instruction';
import { Operator } from '../../numbers/operators';
import { toNumber } from '../../values/convert';
import {
  doubleToInteger,
  float,
  integer,
  isInteger,
  isNumber,
  MAX_INTEGER,
  MAX_SAFE,
  MIN_INTEGER,
  toDouble,
} from '../../values/value';
import type { LuaInteger, LuaNumber, LuaValue } from '../../values/value';
import { raise, runtimeError } from '../errors/faults';
import type { Machine } from '../state/machine';
import { displayTypeName } from '../state/metatables';
import { onIntegers } from './arithmetic';

function badBound(vm: Machine, what: string, value: LuaValue): null {
  return raise(vm, runtimeError(vm.version.messages.badLoopBound(what, displayTypeName(vm, value))));
}

/** The last integer that a loop may reach, or nothing if it cannot run. */
function integerLimit(limit: LuaNumber, step: LuaInteger): LuaInteger | undefined {
  if (isInteger(limit)) return limit;
  const value = toDouble(limit);
  const rounded = doubleToInteger(step < 0 ? Math.ceil(value) : Math.floor(value));
  if (rounded !== undefined) return rounded;
  if (value > 0) return step < 0 ? undefined : MAX_INTEGER;
  return step < 0 ? MIN_INTEGER : undefined;
}

/** Sets a loop up, and says whether it runs; null for an error. */
export function prepareLoop(vm: Machine, registers: Registers, a: number): boolean | null {
  const start = registers[a];
  const step = registers[a + 2];
  const { loopsWrap } = vm.version.language;
  const { hasIntegers } = vm.version.numbers;
  if (!hasIntegers && toNumber(start) === undefined) return badBound(vm, 'initial value', start);
  const isIntegerLoop =
    isInteger(start) &&
    isInteger(step) &&
    (hasIntegers || (Number.isSafeInteger(Number(start) - Number(step)) && !Number.isNaN(registers[a + 1])));
  if (isIntegerLoop && step === 0 && !loopsWrap) return raise(vm, runtimeError("'for' step is zero"));
  const bound = toNumber(registers[a + 1]);
  if (bound === undefined) return badBound(vm, 'limit', registers[a + 1]);
  if (isIntegerLoop) {
    let limit = integerLimit(bound, step);
    if (limit === undefined || (step > 0 ? start > limit : start < limit)) return false;
    // No machine will count from here to 2^53 in such steps.
    const unreachable = typeof limit === 'bigint' && start >= -(2 ** 32) && start <= 2 ** 32 && step >= -2 && step <= 2;
    if (unreachable) limit = limit > 0 ? MAX_SAFE : -MAX_SAFE;
    if (hasIntegers || typeof limit === 'number') {
      registers[a + 1] = limit;
      registers[a + 3] = start;
      return true;
    }
  }
  const stride = toNumber(step);
  if (stride === undefined) return badBound(vm, 'step', step);
  const origin = toNumber(start);
  if (origin === undefined) return badBound(vm, 'initial value', start);
  const increment = toDouble(stride);
  const limit = toDouble(bound);
  if (increment === 0 && !loopsWrap) return raise(vm, runtimeError("'for' step is zero"));
  // The older loop subtracts the step and adds it again, and tests before its first turn as before any other.
  const first = loopsWrap ? toDouble(origin) - increment + increment : toDouble(origin);
  const inside = increment > 0 ? first <= limit : limit <= first;
  const outside = increment > 0 ? limit < first : first < limit;
  if (loopsWrap ? !inside : outside) return false;
  registers[a] = registers[a + 3] = float(first);
  registers[a + 1] = float(limit);
  registers[a + 2] = float(increment);
  return true;
}

/** The next index of a loop, or nothing if it is done. */
export function nextIndex(vm: Machine, index: LuaValue, limit: LuaValue, step: LuaValue): LuaValue {
  if (isInteger(index) && isInteger(limit) && isInteger(step)) {
    const next = vm.version.language.loopsWrap ? onIntegers(Operator.Add, index, step) : BigInt(index) + BigInt(step);
    if (step > 0 ? next > limit : next < limit) return undefined;
    return typeof next === 'bigint' ? integer(next) : next;
  }
  if (!isNumber(index) || !isNumber(limit) || !isNumber(step)) return undefined;
  const increment = toDouble(step);
  const next = toDouble(index) + increment;
  return (increment > 0 ? next <= toDouble(limit) : toDouble(limit) <= next) ? float(next) : undefined;
}
