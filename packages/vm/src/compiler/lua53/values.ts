/** Any operand of an operator can be one of the first constants. Every string of the source is listed, used or not. */
import { encode53, encodeAx53, encodeBx53, Field53, Op53 } from '../../bytecode/opcodes53';
import { Operator } from '../../numbers/operators';
import { passIdleGuards, toRegisterAround } from '../generator/conditions';
import { MAX_OPERAND, OperandBit, type Operand } from '../generator/format';
import type { Generator } from '../generator/generator';
import {
  Kind,
  LiteralType,
  type Arithmetic,
  type ArithmeticOperator,
  type Call,
  type Comparison,
  type Expression,
  type Literal,
  type Mark,
  type Word,
} from '../tree/expressions';
import { isNumeral } from '../tree/literals';

export function mention({ constants }: Generator, literal: Literal, mark: Mark): void {
  if (literal.type === LiteralType.String) constants.string(literal, mark);
  else if (literal.type === LiteralType.Boolean && literal.origin) constants.string(literal.origin, mark);
}

function slotOf(generator: Generator, literal: Literal, mark: Mark): number {
  const { constants } = generator;
  switch (literal.type) {
    case LiteralType.String:
      return constants.string(literal, mark);
    case LiteralType.Integer:
      return constants.integer(literal.value, mark);
    case LiteralType.Float:
      return constants.float(literal.value, mark);
    case LiteralType.Nil:
    case LiteralType.Boolean:
      mention(generator, literal, mark);
      return constants.nilOrBoolean(literal.value, mark);
  }
}

function loadConstant({ code }: Generator, slot: number, target: number, mark: Mark): void {
  code.emit(slot <= Field53.MaxBx ? encodeBx53(Op53.LoadK, target, slot) : encodeBx53(Op53.LoadKX, target, 0), mark);
  if (slot > Field53.MaxBx) code.emit(encodeAx53(Op53.ExtraArg, slot), mark);
}

export function load(generator: Generator, literal: Literal, target: number, mark: Mark): void {
  if (literal.type !== LiteralType.Boolean)
    return loadConstant(generator, slotOf(generator, literal, mark), target, mark);
  mention(generator, literal, mark);
  generator.code.emit(encode53(Op53.LoadBool, target, Number(literal.value), 0), mark);
}

export function operand(generator: Generator, expression: Expression, mark: Mark): Operand {
  if (expression.kind === Kind.Logical) expression = passIdleGuards(generator, expression);
  if (expression.kind !== Kind.Literal) return generator.toRegister(expression, mark);
  const slot = slotOf(generator, expression, mark);
  if (slot <= MAX_OPERAND) return slot | OperandBit.Constant;
  loadConstant(generator, slot, generator.top, mark);
  generator.reserve(1, mark);
  return generator.top - 1;
}

export function method(generator: Generator, { callee, calleeEnd }: Call, name: Word): void {
  const base = generator.top;
  const object = toRegisterAround(generator, callee, calleeEnd, () => mention(generator, name, calleeEnd));
  generator.reserve(base + 2 - generator.top, calleeEnd);
  generator.code.emit(encode53(Op53.Self, base, object, operand(generator, name, calleeEnd)), calleeEnd);
  generator.top = base + 2;
}

function listOpcodes(): Record<ArithmeticOperator, Op53> {
  return {
    [Operator.Add]: Op53.Add,
    [Operator.Subtract]: Op53.Sub,
    [Operator.Multiply]: Op53.Mul,
    [Operator.Modulo]: Op53.Mod,
    [Operator.Power]: Op53.Pow,
    [Operator.Divide]: Op53.Div,
    [Operator.FloorDivide]: Op53.IDiv,
    [Operator.BitAnd]: Op53.BAnd,
    [Operator.BitOr]: Op53.BOr,
    [Operator.BitXor]: Op53.BXor,
    [Operator.ShiftLeft]: Op53.Shl,
    [Operator.ShiftRight]: Op53.Shr,
  };
}

let opcodes: Record<ArithmeticOperator, Op53> | undefined;

/** A numeral on the left is listed after the right operand. */
export function arithmetic(generator: Generator, node: Arithmetic, target: number): void {
  const { format } = generator;
  const { operatorEnd, end } = node;
  const left = passIdleGuards(generator, node.left);
  const early = isNumeral(left) ? undefined : format.operand(generator, left, operatorEnd);
  const c = format.operand(generator, node.right, end);
  const b = early ?? format.operand(generator, left, end);
  generator.code.emitOperator(encode53((opcodes ??= listOpcodes())[node.operator], target, b, c), node);
}

export function compare(generator: Generator, node: Comparison, sense: boolean): void {
  const { format } = generator;
  const { relation, end } = node;
  const left = format.operand(generator, node.left, node.operatorEnd);
  const right = format.operand(generator, node.right, end);
  const opcode = relation === '==' ? Op53.Eq : relation === '<' || relation === '>' ? Op53.Lt : Op53.Le;
  const a = sense === node.isNegated ? 0 : 1;
  const isSwapped = relation === '>' || relation === '>=';
  generator.code.emit(isSwapped ? encode53(opcode, a, right, left) : encode53(opcode, a, left, right), end);
}
