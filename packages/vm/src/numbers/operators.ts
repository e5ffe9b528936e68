/** What each operator does to numbers. Constant folding and the runtime must agree on it, so both come here. */
import { floatModulo, floatPower, integerFloorDivide, integerModulo, shiftLeft, shiftRight } from './arithmetic';

export const enum Operator {
  Add,
  Subtract,
  Multiply,
  Modulo,
  Power,
  Divide,
  FloorDivide,
  BitAnd,
  BitOr,
  BitXor,
  ShiftLeft,
  ShiftRight,
  Negate,
  BitNot,
}

export function isBitwise(operator: Operator): boolean {
  switch (operator) {
    case Operator.BitAnd:
    case Operator.BitOr:
    case Operator.BitXor:
    case Operator.ShiftLeft:
    case Operator.ShiftRight:
    case Operator.BitNot:
      return true;
    case Operator.Add:
    case Operator.Subtract:
    case Operator.Multiply:
    case Operator.Modulo:
    case Operator.Power:
    case Operator.Divide:
    case Operator.FloorDivide:
    case Operator.Negate:
      return false;
  }
}

/** Any operator but `/` and `^`. A divisor is not 0, and the caller wraps the result around. */
export function onBigIntegers(operator: Operator, a: bigint, b: bigint): bigint {
  switch (operator) {
    case Operator.Add:
      return a + b;
    case Operator.Subtract:
      return a - b;
    case Operator.Multiply:
      return a * b;
    case Operator.Modulo:
      return integerModulo(a, b);
    case Operator.FloorDivide:
      return integerFloorDivide(a, b);
    case Operator.BitAnd:
      return a & b;
    case Operator.BitOr:
      return a | b;
    case Operator.BitXor:
      return a ^ b;
    case Operator.ShiftLeft:
      return shiftLeft(a, b);
    case Operator.ShiftRight:
      return shiftRight(a, b);
    case Operator.Negate:
      return -a;
    default:
      return ~a;
  }
}

/** Any operator that is not bitwise. */
export function onFloats(operator: Operator, a: number, b: number): number {
  switch (operator) {
    case Operator.Add:
      return a + b;
    case Operator.Subtract:
      return a - b;
    case Operator.Multiply:
      return a * b;
    case Operator.Divide:
      return a / b;
    case Operator.Modulo:
      return floatModulo(a, b);
    case Operator.Power:
      return floatPower(a, b);
    case Operator.FloorDivide:
      return Math.floor(a / b);
    default:
      return -a;
  }
}
