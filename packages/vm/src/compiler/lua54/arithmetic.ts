/**
 * An arithmetic or bitwise operation is two instructions: the operation, and the call of its metamethod. Each has a form
 * for two registers, and most have forms for a register with an immediate or a constant.
 *
 * A numeral on the left waits until the right operand is evaluated, since it may become such an operand.
 */
import { encode54, EVENTS_54, Field54, Op54 } from '../../bytecode/opcodes54';
import { Operator } from '../../numbers/operators';
import { passIdleGuards, toRegisterAround } from '../generator/conditions';
import { MAX_OPERAND } from '../generator/format';
import type { Generator } from '../generator/generator';
import {
  Kind,
  LiteralType,
  type Arithmetic,
  type ArithmeticOperator,
  type Expression,
  type Numeral,
} from '../tree/expressions';
import { isNumeral } from '../tree/literals';
import { fitsSigned, slotOf } from './loads';

interface Forms {
  readonly event: number;
  readonly registers: Op54;
  readonly constant: Op54 | undefined;
  /** Whether only an integer can be that constant. */
  readonly isBitwise: boolean;
  /** Whether that constant may be the left operand. */
  readonly commutes: boolean;
  /** The form for a small integer on the right, and the sign to give it: `x - 1` adds -1. */
  readonly immediate: Op54 | undefined;
  readonly immediateSign: number;
  /** The form for a small integer on the left. */
  readonly swappedImmediate: Op54 | undefined;
}

interface Operation {
  readonly generator: Generator;
  readonly node: Arithmetic;
  readonly forms: Forms;
  readonly target: number;
}

function forms(event: string, registers: Op54, constant?: Op54, others: Partial<Forms> = {}): Forms {
  const { isBitwise = false, commutes = false, immediate, immediateSign = 1, swappedImmediate } = others;
  const number = EVENTS_54.indexOf(event);
  return { event: number, registers, constant, isBitwise, commutes, immediate, immediateSign, swappedImmediate };
}

function listForms(): Record<ArithmeticOperator, Forms> {
  const bitwise = { isBitwise: true, commutes: true };
  const add = { commutes: true, immediate: Op54.AddI, swappedImmediate: Op54.AddI };
  const shiftLeft = { immediate: Op54.ShrI, immediateSign: -1, swappedImmediate: Op54.ShlI };
  return {
    [Operator.Add]: forms('__add', Op54.Add, Op54.AddK, add),
    [Operator.Subtract]: forms('__sub', Op54.Sub, Op54.SubK, { immediate: Op54.AddI, immediateSign: -1 }),
    [Operator.Multiply]: forms('__mul', Op54.Mul, Op54.MulK, { commutes: true }),
    [Operator.Modulo]: forms('__mod', Op54.Mod, Op54.ModK),
    [Operator.Power]: forms('__pow', Op54.Pow, Op54.PowK),
    [Operator.Divide]: forms('__div', Op54.Div, Op54.DivK),
    [Operator.FloorDivide]: forms('__idiv', Op54.IDiv, Op54.IDivK),
    [Operator.BitAnd]: forms('__band', Op54.BAnd, Op54.BAndK, bitwise),
    [Operator.BitOr]: forms('__bor', Op54.BOr, Op54.BOrK, bitwise),
    [Operator.BitXor]: forms('__bxor', Op54.BXor, Op54.BXorK, bitwise),
    [Operator.ShiftLeft]: forms('__shl', Op54.Shl, undefined, shiftLeft),
    [Operator.ShiftRight]: forms('__shr', Op54.Shr, undefined, { immediate: Op54.ShrI }),
  };
}

let formsByOperator: Record<ArithmeticOperator, Forms> | undefined;

/** The value of an integer that fits a signed operand, also when multiplied by `sign`. */
function immediate(expression: Expression, sign: number): number | undefined {
  if (expression.kind !== Kind.Literal || expression.type !== LiteralType.Integer) return undefined;
  const { value } = expression;
  return fitsSigned(value, Field54.Bias) && fitsSigned(value * sign, Field54.Bias) ? value : undefined;
}

function canBeConstant(expression: Expression, { constant, isBitwise }: Forms): expression is Numeral {
  return constant !== undefined && isNumeral(expression) && (!isBitwise || expression.type === LiteralType.Integer);
}

export function arithmetic(generator: Generator, node: Arithmetic, target: number): void {
  const forms = (formsByOperator ??= listForms())[node.operator];
  const operation: Operation = { generator, node, forms, target };
  const left = passIdleGuards(generator, node.left);
  const leftRegister = isNumeral(left) ? undefined : generator.toRegister(left, node.operatorEnd);
  const right = passIdleGuards(generator, node.right);
  if (isNumeral(left) && withLeftNumeral(operation, left, right)) return;

  const { end } = node;
  const value = immediate(right, forms.immediateSign);
  if (value !== undefined && forms.immediate !== undefined) {
    const register = leftRegister ?? generator.toRegister(left, end);
    return emitImmediate(operation, forms.immediate, register, value, forms.immediateSign, false);
  }
  const slot = canBeConstant(right, forms) ? slotOf(generator, right, end) : Infinity;
  if (slot <= MAX_OPERAND) return emitConstant(operation, leftRegister ?? generator.toRegister(left, end), slot, false);
  const rightRegister = generator.toRegister(right, end);
  emitRegisters(operation, leftRegister ?? generator.toRegister(left, end), rightRegister);
}

/** Generates the operation if it has a form with swapped operands for this numeral. */
function withLeftNumeral(operation: Operation, left: Numeral, right: Expression): boolean {
  const { generator, forms } = operation;
  const { end } = operation.node;
  const value = immediate(left, 1);
  if (value !== undefined && forms.swappedImmediate !== undefined) {
    emitImmediate(operation, forms.swappedImmediate, generator.toRegister(right, end), value, 1, true);
    return true;
  }
  if (!forms.commutes || !canBeConstant(left, forms)) return false;
  let slot = 0;
  const register = toRegisterAround(generator, right, end, () => (slot = slotOf(generator, left, end)));
  if (slot <= MAX_OPERAND) emitConstant(operation, register, slot, true);
  else emitRegisters(operation, generator.push(left, end), register);
  return true;
}

function emitRegisters(operation: Operation, left: number, right: number): void {
  const { registers, event } = operation.forms;
  emit(operation, registers, left, right, encode54(Op54.MMBin, left, right, event, 0));
}

function emitConstant(operation: Operation, register: number, slot: number, isSwapped: boolean): void {
  const { constant, event } = operation.forms;
  emit(operation, constant as Op54, register, slot, encode54(Op54.MMBinK, register, slot, event, Number(isSwapped)));
}

function emitImmediate(
  operation: Operation,
  opcode: Op54,
  register: number,
  value: number,
  sign: number,
  isSwapped: boolean,
): void {
  const fallback = encode54(Op54.MMBinI, register, value + Field54.Bias, operation.forms.event, Number(isSwapped));
  emit(operation, opcode, register, value * sign + Field54.Bias, fallback);
}

function emit({ generator, node, target }: Operation, opcode: Op54, b: number, c: number, fallback: number): void {
  generator.code.emitFor(encode54(opcode, target, b, c, 0), node.end, node.operatorEnd);
  generator.code.emitFor(fallback, node.end, node.operatorEnd);
}
