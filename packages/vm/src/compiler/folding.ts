/** Arithmetic on literals. Whatever could raise an error, or give a NaN or a zero float, is left for run time. */
import { floatToInteger } from '../numbers/arithmetic';
import { onBigIntegers, onFloats } from '../numbers/operators';
import { Binary, compactInteger, Expression, Kind, numeral, Unary } from './expression';

function integerResult(value: bigint): Expression {
  return numeral(Kind.Integer, compactInteger(BigInt.asIntN(64, value)));
}

function floatResult(value: number): Expression | undefined {
  return value === 0 || Number.isNaN(value) ? undefined : numeral(Kind.Float, value);
}

function exactInteger({ kind, number }: Expression): bigint | undefined {
  return kind === Kind.Integer ? BigInt(number) : floatToInteger(Number(number));
}

export function foldUnary(operator: Unary.Negate | Unary.BitNot, operand: Expression): Expression | undefined {
  const { kind, number } = operand;
  if (operator === Unary.BitNot) {
    const integer = exactInteger(operand);
    return integer === undefined ? undefined : integerResult(~integer);
  }
  if (kind === Kind.Float) return floatResult(-Number(number));
  return typeof number === 'number' ? numeral(Kind.Integer, 0 - number) : integerResult(-number);
}

/** Folds an arithmetic or bitwise operator over two numerals. */
export function foldBinary(operator: Binary, left: Expression, right: Expression): Expression | undefined {
  const divides = operator === Binary.Divide || operator === Binary.FloorDivide || operator === Binary.Modulo;
  if (divides && right.number === 0) return undefined;
  const bothIntegers = left.kind === Kind.Integer && right.kind === Kind.Integer;
  if (operator < Binary.BitAnd && (!bothIntegers || operator === Binary.Divide || operator === Binary.Power)) {
    return floatResult(onFloats(operator - Binary.Add, Number(left.number), Number(right.number)));
  }
  const a = exactInteger(left);
  const b = exactInteger(right);
  return a === undefined || b === undefined ? undefined : integerResult(onBigIntegers(operator - Binary.Add, a, b));
}
