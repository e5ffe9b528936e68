/**
 * Binary operators in Lua 5.4, which has forms for a small number in the instruction ("immediate") and for a
 * constant as the second operand. A numeral on the left is moved there when the operator allows it. Every arithmetic
 * instruction is followed by its fallback, which calls the metamethod with the operands in their written order.
 */
import { b54, Field54, Op54, opcode54, encode54 } from '../../bytecode/opcodes54';
import { floatToInteger } from '../../numbers/arithmetic';
import { Binary, Kind, type Expression } from '../expression';
import type { Generator54 } from './generator';

/** Whether a numeral, integer or float, is a whole number that fits a signed operand. */
function isImmediate(operand: Expression): boolean {
  const { number } = operand;
  return operand.isNumeral() && number >= -Field54.Bias && number <= Field54.Bias + 1 && Number.isInteger(number);
}

function isImmediateInteger(operand: Expression): boolean {
  return operand.kind === Kind.Integer && isImmediate(operand);
}

function immediate(operand: Expression): number {
  return (operand.number as number) + Field54.Bias;
}

export function holdLeftOperand(code: Generator54, operator: Binary, left: Expression): void {
  if (operator === Binary.Equal || operator === Binary.NotEqual) {
    if (left.isNumeral() || code.toConstantOperand(left)) return;
  } else if (operator >= Binary.Less && isImmediate(left)) {
    return;
  }
  code.toRegister(left);
}

export function emitOperator(
  code: Generator54,
  operator: Binary,
  left: Expression,
  right: Expression,
  line: number,
): Expression {
  switch (operator) {
    case Binary.Concat:
      return concatenate(code, left, right, line);
    case Binary.Equal:
    case Binary.NotEqual:
      return left.kind === Kind.Register
        ? equality(code, left, right, operator === Binary.Equal)
        : equality(code, right, left, operator === Binary.Equal);
    case Binary.Less:
    case Binary.LessEqual:
      return order(code, left, right, operator - Binary.Less);
    case Binary.Greater:
    case Binary.GreaterEqual:
      return order(code, right, left, operator - Binary.Greater);
    default: {
      const result = arithmetic(code, operator, left, right);
      code.setLine(line, result.index);
      code.setLine(line);
      return result;
    }
  }
}

function arithmetic(code: Generator54, operator: Binary, left: Expression, right: Expression): Expression {
  const isBitwise = operator >= Binary.BitAnd;
  const isShift = operator >= Binary.ShiftLeft;
  const swapped = isShift
    ? operator === Binary.ShiftLeft && isImmediateInteger(left)
    : isBitwise
      ? left.kind === Kind.Integer
      : (operator === Binary.Add || operator === Binary.Multiply) && left.isNumeral();
  const first = swapped ? right : left;
  const second = swapped ? left : right;

  /** Emits `opcode` on `operand` and the raw operand `c`, then the fallback, which sees `fallbackB` for the latter. */
  const emit = (opcode: Op54, operand: Expression, c: number, fallback: Op54, fallbackB: number): Expression => {
    const register = code.toRegister(operand);
    const pc = code.instruction(opcode, 0, register, c);
    code.release(left);
    code.release(right);
    const flip = operand === left ? 0 : 1;
    code.instruction(fallback, register, fallbackB, Field54.AddEvent + operator, flip);
    return operand.become(Kind.Unplaced, pc);
  };

  if (isImmediateInteger(second)) {
    const value = immediate(second);
    if (operator === Binary.Add) return emit(Op54.AddI, first, value, Op54.MMBinI, value);
    if (operator === Binary.ShiftRight) return emit(Op54.ShrI, first, value, Op54.MMBinI, value);
    if (operator === Binary.ShiftLeft && swapped) return emit(Op54.ShlI, first, value, Op54.MMBinI, value);
    // Subtracting is adding the negation, and a left shift is a right shift by it.
    const negated = 2 * Field54.Bias - value;
    if (negated >= 0 && operator === Binary.Subtract) return emit(Op54.AddI, first, negated, Op54.MMBinI, value);
    if (negated >= 0 && operator === Binary.ShiftLeft) return emit(Op54.ShrI, first, negated, Op54.MMBinI, value);
  }
  const takesConstant = !isShift && (isBitwise ? second.kind === Kind.Integer : second.isNumeral());
  if (takesConstant && code.toConstantOperand(second)) {
    return emit(Op54.AddK + operator, first, second.index, Op54.MMBinK, second.index);
  }
  const register = code.toRegister(right);
  return emit(Op54.Add + operator, left, register, Op54.MMBin, register);
}

/** Joins the operands, which are in consecutive registers. If the right one is a concatenation, it grows by one. */
function concatenate(code: Generator54, left: Expression, right: Expression, line: number): Expression {
  code.push(right);
  const previous = code.mergeable();
  if (opcode54(previous) === Op54.Concat) {
    code.code[code.pc - 1] = encode54(Op54.Concat, left.index, b54(previous) + 1, 0, 0);
  } else {
    code.instruction(Op54.Concat, left.index, 2);
    code.setLine(line);
  }
  code.release(right);
  return left;
}

/**
 * Whether operand C of a comparison is set. It tells a metamethod that an immediate was written as a float, but the
 * reference also sets it for whole floats that turn out too large to be one.
 */
function isWholeFloat(operand: Expression): boolean {
  return operand.kind === Kind.Float && floatToInteger(operand.number as number) !== undefined;
}

/** Makes `first` the outcome of the comparison `word`, which uses up both operands. */
function compare(code: Generator54, first: Expression, second: Expression, word: number): Expression {
  code.release(first);
  code.release(second);
  code.emit(word);
  return first.become(Kind.Comparison, code.jump().pc);
}

function equality(code: Generator54, first: Expression, second: Expression, isEqual: boolean): Expression {
  const a = code.toRegister(first);
  const c = isWholeFloat(second) ? 1 : 0;
  const opcode = isImmediate(second) ? Op54.EqI : code.toConstantOperand(second) ? Op54.EqK : Op54.Eq;
  const b = opcode === Op54.EqI ? immediate(second) : opcode === Op54.EqK ? second.index : code.toRegister(second);
  return compare(code, first, second, encode54(opcode, a, b, c, isEqual ? 1 : 0));
}

/** `lesser < greater`, or `<=` when `orEqual` is 1. */
function order(code: Generator54, lesser: Expression, greater: Expression, orEqual: number): Expression {
  const c = isWholeFloat(greater) || (!isImmediate(greater) && isWholeFloat(lesser)) ? 1 : 0;
  let word: number;
  if (isImmediate(greater)) word = encode54(Op54.LtI, code.toRegister(lesser), immediate(greater), c, 1);
  else if (isImmediate(lesser)) word = encode54(Op54.GtI, code.toRegister(greater), immediate(lesser), c, 1);
  else word = encode54(Op54.Lt, code.toRegister(lesser), code.toRegister(greater), c, 1);
  return compare(code, lesser, greater, word + orEqual);
}
