/** Arithmetic on numerals. Whatever could raise an error, or give a NaN or a zero float, is left for run time. */
import { floatToInteger } from '../../numbers/arithmetic';
import { onBigIntegers, onFloats, Operator } from '../../numbers/operators';
import { LiteralType, type ArithmeticOperator, type Numeral, type UnaryOperator } from '../tree/expressions';
import { floatLiteral, integerLiteral, wrappedInteger } from '../tree/literals';

/** What an operator makes of numerals at compile time, if anything. */
export interface Folding {
  unary(operator: UnaryOperator, operand: Numeral): Numeral | undefined;
  arithmetic(operator: ArithmeticOperator, left: Numeral, right: Numeral): Numeral | undefined;
}

function floatResult(value: number): Numeral | undefined {
  return value === 0 || Number.isNaN(value) ? undefined : floatLiteral(value);
}

function exactInteger(numeral: Numeral): bigint | undefined {
  return numeral.type === LiteralType.Integer ? BigInt(numeral.value) : floatToInteger(numeral.value);
}

export function foldUnary(operator: UnaryOperator, operand: Numeral): Numeral | undefined {
  switch (operator) {
    case 'length':
      return undefined;
    case 'bitNot': {
      const integer = exactInteger(operand);
      return integer === undefined ? undefined : wrappedInteger(~integer);
    }
    case 'negate':
      if (operand.type === LiteralType.Float) return floatResult(-operand.value);
      return typeof operand.value === 'number' ? integerLiteral(0 - operand.value) : wrappedInteger(-operand.value);
  }
}

function asFloats(operator: Operator, left: Numeral, right: Numeral): Numeral | undefined {
  return floatResult(onFloats(operator, Number(left.value), Number(right.value)));
}

function asIntegers(operator: Operator, left: Numeral, right: Numeral): Numeral | undefined {
  const a = exactInteger(left);
  const b = exactInteger(right);
  return a === undefined || b === undefined ? undefined : wrappedInteger(onBigIntegers(operator, a, b));
}

export function foldArithmetic(operator: ArithmeticOperator, left: Numeral, right: Numeral): Numeral | undefined {
  const asTheyAre = left.type === LiteralType.Integer && right.type === LiteralType.Integer ? asIntegers : asFloats;
  switch (operator) {
    case Operator.Add:
    case Operator.Subtract:
    case Operator.Multiply:
      return asTheyAre(operator, left, right);
    case Operator.Modulo:
    case Operator.FloorDivide:
      return right.value === 0 ? undefined : asTheyAre(operator, left, right);
    case Operator.Divide:
      return right.value === 0 ? undefined : asFloats(operator, left, right);
    case Operator.Power:
      return asFloats(operator, left, right);
    case Operator.BitAnd:
    case Operator.BitOr:
    case Operator.BitXor:
    case Operator.ShiftLeft:
    case Operator.ShiftRight:
      return asIntegers(operator, left, right);
  }
}
