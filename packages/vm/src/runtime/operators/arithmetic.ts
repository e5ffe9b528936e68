/** The arithmetic and bitwise operators on any values. */
import { isBitwise, onBigIntegers, onFloats, Operator } from '../../numbers/operators';
import { numberToInteger, toNumber } from '../../values/convert';
import { float, integer, isInteger, isNumber, MAX_SAFE, toDouble, TWO_TO_32 } from '../../values/value';
import type { LuaInteger, LuaNumber, LuaValue } from '../../values/value';
import { call } from '../calls/calls';
import { Fault, operandError, raise, runtimeError } from '../errors/faults';
import { DIVISION_BY_ZERO, MODULO_BY_ZERO } from '../errors/messages';
import type { Outcome } from '../state/functions';
import type { Machine } from '../state/machine';
import { metamethod } from '../state/metatables';
import { single } from './indexing';

/** `a % b` for safe integers; b is not 0. */
export function safeModulo(a: number, b: number): number {
  if (a >= 0 && b > 0) return a - Math.floor(a / b) * b;
  const remainder = a % b;
  return remainder !== 0 && remainder < 0 !== b < 0 ? remainder + b : remainder + 0;
}

/** The result for two safe integers, or NaN if it takes 64-bit arithmetic. */
function onSafeIntegers(operator: Operator, a: number, b: number): number {
  switch (operator) {
    case Operator.Add:
      return a + b;
    case Operator.Subtract:
      return a - b;
    case Operator.Multiply:
      return a * b + 0;
    case Operator.Modulo:
      return safeModulo(a, b);
    case Operator.FloorDivide:
      return Math.floor(a / b) + 0;
    case Operator.BitAnd:
      return (Math.floor(a / TWO_TO_32) & Math.floor(b / TWO_TO_32)) * TWO_TO_32 + ((a & b) >>> 0);
    case Operator.BitOr:
      return (Math.floor(a / TWO_TO_32) | Math.floor(b / TWO_TO_32)) * TWO_TO_32 + ((a | b) >>> 0);
    case Operator.BitXor:
      return (Math.floor(a / TWO_TO_32) ^ Math.floor(b / TWO_TO_32)) * TWO_TO_32 + ((a ^ b) >>> 0);
    case Operator.ShiftLeft:
      return b >= 0 && b <= 30 ? a * (1 << b) : NaN;
    case Operator.ShiftRight:
      return a >= 0 && b >= 0 && b <= 30 ? Math.floor(a / (1 << b)) : NaN;
    case Operator.Negate:
      return 0 - a;
    case Operator.BitNot:
      return -1 - a;
    case Operator.Divide:
    case Operator.Power:
      return NaN;
  }
}

/** Any operator but `/` and `^` on integers. A divisor is not 0. */
export function onIntegers(operator: Operator, a: LuaInteger, b: LuaInteger): LuaInteger {
  if (typeof a === 'number' && typeof b === 'number') {
    const result = onSafeIntegers(operator, a, b);
    if (result >= -MAX_SAFE && result <= MAX_SAFE) return (result | 0) === result ? result | 0 : result;
  }
  return integer(onBigIntegers(operator, BigInt(a), BigInt(b)));
}

/** An operator on numbers. A unary one is given its operand twice. */
export function onNumbers(vm: Machine, operator: Operator, a: LuaNumber, b: LuaNumber): Outcome {
  const { numbers } = vm.version;
  if (numbers.operate !== undefined) return numbers.operate(operator, a, b);
  if (isBitwise(operator)) {
    const left = numberToInteger(a);
    const right = numberToInteger(b);
    if (left !== undefined && right !== undefined) return onIntegers(operator, left, right);
    return raise(vm, new Fault(undefined, 0, { kind: 'not integral', culprit: left === undefined ? a : b }));
  }
  if (operator === Operator.Divide || operator === Operator.Power || !isInteger(a) || !isInteger(b)) {
    return float(onFloats(operator, toDouble(a), toDouble(b)));
  }
  if (b === 0 && operator === Operator.Modulo) return raise(vm, runtimeError(MODULO_BY_ZERO));
  if (b === 0 && operator === Operator.FloorDivide) return raise(vm, runtimeError(DIVISION_BY_ZERO));
  return onIntegers(operator, a, b);
}

/** An operator on any values. The outcome is one value, or an unwinding. */
export function arithmetic(vm: Machine, operator: Operator, a: LuaValue, b: LuaValue): Outcome {
  const numeric = isNumber(a) && isNumber(b);
  if (numeric && (!isBitwise(operator) || vm.typeMetatables.number === undefined)) return onNumbers(vm, operator, a, b);
  const coerces = vm.version.language.operatorsCoerceStrings;
  const left = coerces || numeric ? toNumber(a) : undefined;
  const right = coerces || numeric ? toNumber(b) : undefined;
  const convertible = left !== undefined && right !== undefined;
  if (convertible && !vm.version.numbers.hasIntegers) return onNumbers(vm, operator, left, right);
  if (convertible && !isBitwise(operator)) return float(onFloats(operator, toDouble(left), toDouble(right)));
  if (convertible && numberToInteger(left) !== undefined && numberToInteger(right) !== undefined) {
    return onNumbers(vm, operator, left, right);
  }
  const event = vm.arithmeticEvents[operator];
  const handler = metamethod(vm, a, event) ?? metamethod(vm, b, event);
  if (handler !== undefined) return single(vm, call(vm, handler, a, b));
  if (convertible) {
    return raise(
      vm,
      new Fault(undefined, 0, { kind: 'not integral', culprit: numberToInteger(left) === undefined ? a : b }),
    );
  }
  const culprit = (coerces ? left !== undefined : isNumber(a)) ? b : a;
  return raise(
    vm,
    operandError(isBitwise(operator) ? 'perform bitwise operation on' : 'perform arithmetic on', culprit),
  );
}

/** `a - 0`, where that is done by adding 0 to a number. */
export function subtractZero(vm: Machine, a: LuaValue): Outcome {
  return arithmetic(vm, isNumber(a) ? Operator.Add : Operator.Subtract, a, 0);
}
