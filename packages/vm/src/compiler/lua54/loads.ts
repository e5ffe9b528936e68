/** Literals: as immediates, as constants, and loaded into registers. */
import { encode54, encodeAx54, encodeBx54, Field54, Op54 } from '../../bytecode/opcodes54';
import { passIdleGuards } from '../generator/conditions';
import { MAX_OPERAND, OperandBit, type Operand } from '../generator/format';
import type { Generator } from '../generator/generator';
import { Kind, LiteralType, type Call, type Expression, type Literal, type Mark, type Word } from '../tree/expressions';

/** Whether a number is whole, and fits a signed operand that is stored with `bias` added. */
export function fitsSigned(value: number | bigint, bias: number): value is number {
  return typeof value === 'number' && value >= -bias && value <= bias + 1 && Number.isInteger(value);
}

export function slotOf({ constants }: Generator, literal: Literal, mark: Mark): number {
  switch (literal.type) {
    case LiteralType.String:
      return constants.string(literal, mark);
    case LiteralType.Integer:
      return constants.integer(literal.value, mark);
    case LiteralType.Float:
      return constants.float(literal.value, mark);
    case LiteralType.Nil:
    case LiteralType.Boolean:
      return constants.nilOrBoolean(literal.value, mark);
  }
}

export function load(generator: Generator, literal: Literal, target: number, mark: Mark): void {
  const { code } = generator;
  const { type, value } = literal;
  if (type === LiteralType.Boolean) {
    code.emit(encode54(value ? Op54.LoadTrue : Op54.LoadFalse, target, 0, 0, 0), mark);
  } else if (typeof value === 'number' && fitsSigned(value, Field54.BiasBx)) {
    code.emit(encodeBx54(type === LiteralType.Integer ? Op54.LoadI : Op54.LoadF, target, value + Field54.BiasBx), mark);
  } else {
    const slot = slotOf(generator, literal, mark);
    code.emit(slot <= Field54.MaxBx ? encodeBx54(Op54.LoadK, target, slot) : encodeBx54(Op54.LoadKX, target, 0), mark);
    if (slot > Field54.MaxBx) code.emit(encodeAx54(Op54.ExtraArg, slot), mark);
  }
}

/** A literal is listed even if its slot then proves too far for an operand. */
export function operand(generator: Generator, expression: Expression, mark: Mark): Operand {
  if (expression.kind === Kind.Logical) expression = passIdleGuards(generator, expression);
  if (expression.kind === Kind.Literal) {
    const slot = slotOf(generator, expression, mark);
    if (slot <= MAX_OPERAND) return slot | OperandBit.Constant;
  }
  return generator.toRegister(expression, mark);
}

/** An instruction whose C is an operand, with `k` set for a constant. */
export function encodeWithOperand(opcode: Op54, a: number, b: number, c: Operand): number {
  return encode54(opcode, a, b, c & MAX_OPERAND, c & OperandBit.Constant ? 1 : 0);
}

export function method(generator: Generator, { callee, calleeEnd }: Call, name: Word): void {
  const base = generator.top;
  const object = generator.toRegister(callee, calleeEnd);
  generator.reserve(base + 2 - generator.top, calleeEnd);
  generator.code.emit(encodeWithOperand(Op54.Self, base, object, operand(generator, name, calleeEnd)), calleeEnd);
  generator.top = base + 2;
}
