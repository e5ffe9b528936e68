/** A key is a short string among the first constants, a small integer, or a register. */
import { encode54, encodeAx54, Field54, Op54 } from '../../bytecode/opcodes54';
import { MAX_SHORT_STRING } from '../../bytecode/proto';
import { passIdleGuards } from '../generator/conditions';
import { MAX_OPERAND, MULTIPLE, OperandBit, type Operand, type Place } from '../generator/format';
import type { Generator } from '../generator/generator';
import { Kind, LiteralType, type Expression, type Field, type Index, type Mark } from '../tree/expressions';
import { encodeWithOperand } from './loads';

/** The operand for a key that can name a field. Any string is listed. */
function fieldName(generator: Generator, key: Expression, mark: Mark): Operand | undefined {
  if (key.kind !== Kind.Literal || key.type !== LiteralType.String) return undefined;
  const slot = generator.constants.string(key, mark);
  return slot <= MAX_OPERAND && key.value.length <= MAX_SHORT_STRING ? slot | OperandBit.Constant : undefined;
}

function keyOperand(generator: Generator, key: Expression, keyEnd: Mark, mark: Mark): Operand {
  if (key.kind === Kind.Logical) key = passIdleGuards(generator, key);
  if (key.kind === Kind.Logical || key.kind === Kind.Comparison) return generator.push(key, keyEnd);
  if (key.kind === Kind.Literal && key.type === LiteralType.Integer && key.value >= 0 && key.value <= MAX_OPERAND) {
    return Number(key.value) | OperandBit.Immediate;
  }
  return fieldName(generator, key, mark) ?? generator.toRegister(key, mark);
}

export function place(generator: Generator, node: Index): Place {
  const { object } = node;
  if (object.kind === Kind.Upvalue && object.readAt === 0) return upvaluePlace(generator, node, object.index);
  const table = generator.toRegister(object, node.objectEnd);
  return { isUpvalue: false, table, key: keyOperand(generator, node.key, node.keyEnd, node.end) };
}

/** Only a field name can index an upvalue where it is. For another key it is loaded, after the code of the key. */
function upvaluePlace(generator: Generator, node: Index, upvalue: number): Place {
  const { object, keyEnd, end } = node;
  const key = node.key.kind === Kind.Logical ? passIdleGuards(generator, node.key) : node.key;
  const name = fieldName(generator, key, end);
  if (name !== undefined) return { isUpvalue: true, table: upvalue, key: name };

  switch (key.kind) {
    // These have no code.
    case Kind.Literal:
    case Kind.NamedConstant:
    case Kind.Local:
      return { isUpvalue: false, table: generator.push(object, end), key: keyOperand(generator, key, keyEnd, end) };
    // These leave their value in the next register.
    case Kind.Call:
    case Kind.Function:
    case Kind.Table:
    case Kind.Concat:
    case Kind.Comparison:
    case Kind.Logical:
      return { isUpvalue: false, key: generator.push(key, keyEnd), table: generator.push(object, end) };
    // These can put it anywhere, and leave the next register to the table.
    case Kind.Upvalue:
    case Kind.Index:
    case Kind.Vararg:
    case Kind.Unary:
    case Kind.Not:
    case Kind.Arithmetic: {
      generator.into(key, generator.top + 1, keyEnd);
      const table = generator.push(object, end);
      generator.reserve(1, end);
      return { isUpvalue: false, table, key: table + 1 };
    }
  }
}

export function fieldPlace(generator: Generator, table: number, key: Expression, field: Field): Place {
  return { isUpvalue: false, table, key: keyOperand(generator, key, field.keyEnd, field.valueStart) };
}

export function get({ isUpvalue, table, key }: Place, target: number): number {
  const byKey = key & OperandBit.Constant ? Op54.GetField : key & OperandBit.Immediate ? Op54.GetI : Op54.GetTable;
  return encode54(isUpvalue ? Op54.GetTabUp : byKey, target, table, key & MAX_OPERAND, 0);
}

export function set({ isUpvalue, table, key }: Place, value: Operand): number {
  const byKey = key & OperandBit.Constant ? Op54.SetField : key & OperandBit.Immediate ? Op54.SetI : Op54.SetTable;
  return encodeWithOperand(isUpvalue ? Op54.SetTabUp : byKey, table, key & MAX_OPERAND, value);
}

/** A count of items has its low byte in C, and the rest, if `k` says so, in the next instruction. */
function encodeWithCount(opcode: Op54, table: number, b: number, count: number): number {
  return encode54(opcode, table, b, count & Field54.Max, count > Field54.Max ? 1 : 0);
}

/** The operand that asks for room for so many keys. */
export function hashBits(keys: number): number {
  return keys === 0 ? 0 : 33 - Math.clz32(keys - 1);
}

export function writeNewTable({ code }: Generator, pc: number, table: number, items: number, keys: number): void {
  code.buffers.words[pc] = encodeWithCount(Op54.NewTable, table, hashBits(keys), items);
  code.buffers.words[pc + 1] = encodeAx54(Op54.ExtraArg, items >>> 8);
}

export function storeItems({ code }: Generator, table: number, stored: number, count: number, mark: Mark): void {
  code.emit(encodeWithCount(Op54.SetList, table, count === MULTIPLE ? 0 : count, stored), mark);
  if (stored > Field54.Max) code.emit(encodeAx54(Op54.ExtraArg, stored >>> 8), mark);
}
