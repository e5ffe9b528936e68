/** Arithmetic, concatenation, comparisons and tests. */
import { CONSTANT, Flag, Op } from '../code/instruction';
import type { Instruction, Registers } from '../code/instruction';
import { operatorOf } from '../code/operations';
import { ConcatSite, withMetatable } from '../code/sites';
import { B_SHIFT, C_SHIFT, Type, typeOf } from '../code/types';
import { arithmetic, subtractZero } from '../runtime/operators/arithmetic';
import { equals, lessEqual, lessThan, mayEqual } from '../runtime/operators/comparison';
import { concatenateAll } from '../runtime/operators/concatenation';
import type { LuaFrame } from '../runtime/state/frames';
import { isCostlyToCompare } from '../values/meter';
import { isNumber } from '../values/value';
import type { LuaValue } from '../values/value';
import { decide, produce } from './handler';
import type { Next } from './handler';

const BOTH_INT32 = (Type.Int32 << B_SHIFT) | (Type.Int32 << C_SHIFT);
const EITHER_TABLE = (Type.Table << B_SHIFT) | (Type.Table << C_SHIFT);

const ALL_INT32 = BOTH_INT32 | Type.Int32;

function isInt32(value: LuaValue): value is number {
  return typeof value === 'number' && (value | 0) === value;
}

export function add(at: Instruction, registers: Registers, frame: LuaFrame): Next {
  const left = at.b === CONSTANT ? at.kb : registers[at.b];
  const right = at.c === CONSTANT ? at.kc : registers[at.c];
  if (!isInt32(left) || !isInt32(right) || !isInt32(left + right)) return binary(at, registers, frame);
  at.seen |= ALL_INT32;
  registers[at.a] = (left + right) | 0;
  return at.next;
}

export function subtract(at: Instruction, registers: Registers, frame: LuaFrame): Next {
  const left = at.b === CONSTANT ? at.kb : registers[at.b];
  const right = at.c === CONSTANT ? at.kc : registers[at.c];
  if (!isInt32(left) || !isInt32(right) || !isInt32(left - right)) return binary(at, registers, frame);
  at.seen |= ALL_INT32;
  registers[at.a] = (left - right) | 0;
  return at.next;
}

export function binary(at: Instruction, registers: Registers, frame: LuaFrame): Next {
  const left = at.b === CONSTANT ? at.kb : registers[at.b];
  const right = at.c === CONSTANT ? at.kc : registers[at.c];
  const types = (typeOf(left) << B_SHIFT) | (typeOf(right) << C_SHIFT);
  at.seen |= types;
  if (types & EITHER_TABLE) at.met = withMetatable(at.met, isNumber(left) ? right : left);
  const { vm } = frame;
  return produce(
    at,
    registers,
    frame,
    at.flags & Flag.AddsZero ? subtractZero(vm, left) : arithmetic(vm, operatorOf(at.op), left, right),
  );
}

export function unary(at: Instruction, registers: Registers, frame: LuaFrame): Next {
  const operand = registers[at.b];
  at.seen |= typeOf(operand) << B_SHIFT;
  if (at.seen & EITHER_TABLE) at.met = withMetatable(at.met, operand);
  return produce(at, registers, frame, arithmetic(frame.vm, operatorOf(at.op), operand, operand));
}

export function not(at: Instruction, registers: Registers): Next {
  const operand = registers[at.b];
  registers[at.a] = operand === undefined || operand === false;
  return at.next;
}

export function concat(at: Instruction, registers: Registers, frame: LuaFrame): Next {
  const { types } = (at.site ??= new ConcatSite(new Array<number>(at.c - at.b + 1).fill(0))) as ConcatSite;
  for (let piece = 0; piece < types.length; piece++) types[piece] |= typeOf(registers[at.b + piece]);
  return produce(at, registers, frame, concatenateAll(frame.vm, registers, at.b, at.c));
}

export function equal(at: Instruction, registers: Registers, frame: LuaFrame): Next {
  const left = at.b === CONSTANT ? at.kb : registers[at.b];
  const right = at.c === CONSTANT ? at.kc : registers[at.c];
  at.seen |= (typeOf(left) << B_SHIFT) | (typeOf(right) << C_SHIFT);
  if (!isCostlyToCompare(left)) {
    if (left === right) return decide(at, frame, true);
    if ((typeof left !== 'object' && typeof right !== 'object') || !mayEqual(frame.vm, left, right))
      return decide(at, frame, false);
  }
  at.flags |= Flag.SawMetamethod;
  return decide(at, frame, equals(frame.vm, left, right));
}

export function identical(at: Instruction, registers: Registers): Next {
  return (registers[at.b] === at.kc) === (at.a === 1) ? at.target : at.next;
}

export function compare(at: Instruction, registers: Registers, frame: LuaFrame): Next {
  const left = at.b === CONSTANT ? at.kb : registers[at.b];
  const right = at.c === CONSTANT ? at.kc : registers[at.c];
  const types = (typeOf(left) << B_SHIFT) | (typeOf(right) << C_SHIFT);
  at.seen |= types;
  if (types === BOTH_INT32) {
    return decide(
      at,
      frame,
      at.op === Op.Less ? (left as number) < (right as number) : (left as number) <= (right as number),
    );
  }
  if (types & EITHER_TABLE) at.met = withMetatable(at.met, left);
  if (isCostlyToCompare(left)) at.flags |= Flag.SawMetamethod;
  return decide(at, frame, at.op === Op.Less ? lessThan(frame.vm, left, right) : lessEqual(frame.vm, left, right));
}

export function test(at: Instruction, registers: Registers): Next {
  const value = registers[at.b];
  return (value !== undefined && value !== false) === (at.a === 1) ? at.target : at.next;
}

export function jump(at: Instruction): Next {
  return at.target;
}
