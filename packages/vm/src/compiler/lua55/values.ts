/** Constants, tables and globals, where they differ from those of 5.4. */
import { encode54, encodeAx54, encodeBx54, Field54, Op54 } from '../../bytecode/opcodes54';
import { Field55 } from '../../bytecode/opcodes55';
import { MAX_SHORT_STRING } from '../../bytecode/proto';
import { floatToInteger } from '../../numbers/arithmetic';
import { pushValues } from '../generator/calls';
import { passIdleGuards } from '../generator/conditions';
import { MAX_OPERAND, MULTIPLE, type Place } from '../generator/format';
import type { Generator } from '../generator/generator';
import { OwnConstants } from '../generator/own-constants';
import { get as get54, hashBits, place as place54 } from '../lua54/tables';
import { Kind, type Call, type Expression, type Index, type Mark, type Word } from '../tree/expressions';
import type { Globals } from '../tree/statements';
import { Draft } from './instructions';
import { isIndexedVarargs } from './resolver';

export const MAX_REGISTERS = 255;

export class Constants55 extends OwnConstants {
  /** A float is remembered under the next one up. If that is whole, or is taken by another, it is listed each time. */
  override float(value: number, mark: Mark): number {
    const key = value * (1 + Number.EPSILON);
    const { floats } = this.slots;
    const known = floats.get(key);
    const isForgotten =
      known === undefined ? value !== 0 && floatToInteger(key) !== undefined : this.values[known] !== value;
    return isForgotten ? this.add(value, mark) : this.find(value, floats, key, mark);
  }
}

/** A method whose name is no field name is got by plain instructions. */
export function method(generator: Generator, { callee, calleeEnd }: Call, name: Word): void {
  const { code, top: base } = generator;
  const object = generator.toRegister(callee, calleeEnd);
  generator.reserve(base + 2 - generator.top, calleeEnd);
  const slot = generator.constants.string(name, calleeEnd);
  if (slot <= MAX_OPERAND && name.value.length <= MAX_SHORT_STRING) {
    code.emit(encode54(Op54.Self, base, object, slot, 0), calleeEnd);
  } else {
    const key = generator.push(name, calleeEnd);
    code.emit(encode54(Op54.Move, base + 1, object, 0, 0), calleeEnd);
    code.emit(encode54(Op54.GetTable, base, object, key, 0), calleeEnd);
  }
  generator.top = base + 2;
}

interface VarargPlace extends Place {
  readonly isVarargs: true;
}

export function place(generator: Generator, node: Index): Place | VarargPlace {
  const { object, key, keyEnd, end } = node;
  if (!isIndexedVarargs(object)) return place54(generator, node);
  const rest = passIdleGuards(generator, key);
  const isEarly = rest.kind === Kind.Logical || rest.kind === Kind.Comparison;
  return {
    isUpvalue: false,
    table: object.register,
    key: generator.toRegister(rest, isEarly ? keyEnd : end),
    isVarargs: true,
  };
}

export function get(place: Place, target: number): number {
  return 'isVarargs' in place
    ? encode54(Draft.GetVarg as number, target, place.table, place.key, 0)
    : get54(place, target);
}

/** The frame gets room for the nils while a table and its key are still in their registers. */
export function pushBeforeNils(generator: Generator, value: Expression, count: number, mark: Mark): void {
  if (value.kind !== Kind.Index || value.readAt !== 0) return void generator.push(value, mark);
  const { top } = generator;
  const word = get(place(generator, value), top);
  generator.reserve(count, mark);
  generator.code.emit(word, mark);
  generator.top = top + 1;
}

/** A count of items has its low bits in vC, and the rest, if `k` says so, in the next instruction. */
function encodeWithCount(opcode: Op54, table: number, vB: number, count: number): number {
  return encode54(opcode, table, vB, 0, count > Field55.MaxVC ? 1 : 0) | (count << Field55.ShiftVC);
}

function highCount(count: number): number {
  return encodeAx54(Op54.ExtraArg, Math.floor(count / (Field55.MaxVC + 1)));
}

export function writeNewTable({ code }: Generator, pc: number, table: number, items: number, keys: number): void {
  code.buffers.words[pc] = encodeWithCount(Op54.NewTable, table, hashBits(keys), items);
  code.buffers.words[pc + 1] = highCount(items);
}

export function storeItems({ code }: Generator, table: number, stored: number, count: number, mark: Mark): void {
  code.emit(encodeWithCount(Op54.SetList, table, count === MULTIPLE ? 0 : count, stored), mark);
  if (stored > Field55.MaxVC) code.emit(highCount(stored), mark);
}

/** The fewer registers are left, the smaller the batches. */
export function listBatch({ top }: Generator): number {
  const free = MAX_REGISTERS - top;
  return free >= 160 ? Math.floor(free / 5) : free >= 80 ? 10 : 1;
}

/** An assignment that first makes sure, from right to left, that each global is still nil. */
export function initializeGlobals(generator: Generator, { targets, values, isFunction, position, end }: Globals): void {
  const { code, format } = generator;
  const places = targets.map((target) => format.place(generator, target));
  pushValues(generator, values, targets.length, end);
  for (let index = targets.length - 1; index >= 0; index--) {
    const target = targets[index];
    const current = generator.push({ ...target, objectEnd: end, keyEnd: end, end }, end);
    code.moveLastTo(position);
    const slot = generator.constants.string(target.key as Word, end);
    code.emitFor(encodeBx54(Draft.ErrNNil as number, current, slot < Field54.MaxBx ? slot + 1 : 0), end, position);
    generator.top = current - 1;
    code.emitFor(format.set(places[index], current - 1), end, isFunction ? position : end);
  }
}
