/** A table is a register or an upvalue, and a key is any operand. */
import { LIST_BATCH } from '../../bytecode/opcode-info';
import { encode53, encodeAx53, encodeTableSize53, Field53, Op53 } from '../../bytecode/opcodes53';
import { passIdleGuards } from '../generator/conditions';
import { MULTIPLE, type Operand, type Place } from '../generator/format';
import type { Generator } from '../generator/generator';
import { Kind, type Expression, type Field, type Index, type Mark } from '../tree/expressions';

export function keyOperand(generator: Generator, key: Expression, keyEnd: Mark, mark: Mark): Operand {
  const rest = passIdleGuards(generator, key);
  return generator.format.operand(generator, rest, rest.kind === Kind.Logical ? keyEnd : mark);
}

export function place(generator: Generator, { object, objectEnd, key, keyEnd, end }: Index): Place {
  const isUpvalue = object.kind === Kind.Upvalue && object.readAt === 0;
  const table = isUpvalue ? object.index : generator.toRegister(object, objectEnd);
  return { isUpvalue, table, key: keyOperand(generator, key, keyEnd, end) };
}

export function fieldPlace(generator: Generator, table: number, key: Expression, field: Field): Place {
  return { isUpvalue: false, table, key: keyOperand(generator, key, field.keyEnd, field.valueStart) };
}

export function get({ isUpvalue, table, key }: Place, target: number): number {
  return encode53(isUpvalue ? Op53.GetTabUp : Op53.GetTable, target, table, key);
}

export function set({ isUpvalue, table, key }: Place, value: Operand): number {
  return encode53(isUpvalue ? Op53.SetTabUp : Op53.SetTable, table, key, value);
}

export function writeNewTable({ code }: Generator, pc: number, table: number, items: number, keys: number): void {
  code.buffers.words[pc] = encode53(Op53.NewTable, table, encodeTableSize53(items), encodeTableSize53(keys));
}

export function storeItems({ code }: Generator, table: number, stored: number, count: number, mark: Mark): void {
  const batch = stored / LIST_BATCH + 1;
  code.emit(encode53(Op53.SetList, table, count === MULTIPLE ? 0 : count, batch > Field53.Max ? 0 : batch), mark);
  if (batch > Field53.Max) code.emit(encodeAx53(Op53.ExtraArg, batch), mark);
}
