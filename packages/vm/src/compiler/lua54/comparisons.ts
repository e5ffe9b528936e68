/** A comparison has a register on its left. So a literal there changes sides, and is dealt with last. */
import { encode54, Field54, Op54 } from '../../bytecode/opcodes54';
import { floatToInteger } from '../../numbers/arithmetic';
import { passIdleGuards } from '../generator/conditions';
import { MAX_OPERAND, OperandBit } from '../generator/format';
import type { Generator } from '../generator/generator';
import { Kind, LiteralType, type Comparison, type Expression, type Relation } from '../tree/expressions';
import { isNumeral, lastOperand } from '../tree/literals';
import { fitsSigned, operand } from './loads';

/** The operand that holds a small whole number, integer or float. */
function immediate(expression: Expression): number | undefined {
  if (!isNumeral(expression)) return undefined;
  const { value } = expression;
  return fitsSigned(value, Field54.Bias) ? value + Field54.Bias : undefined;
}

/** Operand C says that an immediate is a float. It is set for any whole float that was considered for one. */
function floatFlag(expression: Expression): number {
  const last = lastOperand(expression);
  const isFloat = last.kind === Kind.Literal && last.type === LiteralType.Float;
  return isFloat && floatToInteger(last.value) !== undefined ? 1 : 0;
}

export function compare(generator: Generator, node: Comparison, sense: boolean): void {
  const k = sense === node.isNegated ? 0 : 1;
  const word = node.relation === '==' ? equality(generator, node, k) : order(generator, node, node.relation, k);
  generator.code.emit(word, node.end);
}

function equality(generator: Generator, node: Comparison, k: number): number {
  const { end } = node;
  const left = passIdleGuards(generator, node.left);
  const leftOperand = isNumeral(left) ? OperandBit.Constant : operand(generator, left, node.operatorEnd);
  const isSwapped = (leftOperand & OperandBit.Constant) !== 0;
  const right = passIdleGuards(generator, node.right);
  const register = isSwapped ? generator.toRegister(right, end) : leftOperand;
  const other = isSwapped ? left : right;

  const value = immediate(other);
  if (value !== undefined) return encode54(Op54.EqI, register, value, floatFlag(other), k);
  const b = isSwapped && !isNumeral(left) ? leftOperand : operand(generator, other, end);
  return encode54(b & OperandBit.Constant ? Op54.EqK : Op54.Eq, register, b & MAX_OPERAND, floatFlag(other), k);
}

/** `a > b` is `b < a`. Where both could be immediates, the greater side is. */
function order(generator: Generator, node: Comparison, relation: Exclude<Relation, '=='>, k: number): number {
  const { end } = node;
  const isStrict = relation === '<' || relation === '>';
  const isAscending = relation === '<' || relation === '<=';
  const below = isStrict ? Op54.LtI : Op54.LeI;
  const above = isStrict ? Op54.GtI : Op54.GeI;

  const left = passIdleGuards(generator, node.left);
  const leftValue = immediate(left);
  const leftRegister = leftValue === undefined ? generator.toRegister(left, node.operatorEnd) : undefined;
  const right = passIdleGuards(generator, node.right);
  const rightValue = immediate(right);

  if (leftValue !== undefined && (rightValue === undefined || !isAscending)) {
    const flag = floatFlag(left) | (isAscending ? floatFlag(right) : 0);
    return encode54(isAscending ? above : below, generator.toRegister(right, end), leftValue, flag, k);
  }
  const a = leftRegister ?? generator.toRegister(left, end);
  if (rightValue !== undefined) return encode54(isAscending ? below : above, a, rightValue, floatFlag(right), k);
  const b = generator.toRegister(right, end);
  return encode54(isStrict ? Op54.Lt : Op54.Le, isAscending ? a : b, isAscending ? b : a, floatFlag(right), k);
}
