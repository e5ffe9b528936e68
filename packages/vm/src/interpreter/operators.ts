/** Arithmetic, concatenation, comparisons and tests. */
import { CONSTANT, Flag, Op } from '../code/instruction';
import type { Instruction, Registers } from '../code/instruction';
import { B_SHIFT, C_SHIFT, Type, typeOf } from '../code/types';
import { arithmetic } from '../runtime/operators/arithmetic';
import { equals, lessEqual, lessThan, mayEqual } from '../runtime/operators/comparison';
import { concatenateAll } from '../runtime/operators/concatenation';
import { withMetatable } from '../runtime/state/feedback';
import type { LuaFrame } from '../runtime/state/frames';
import { isNumber } from '../values/value';
import { decide, produce } from './handler';
import type { Next } from './handler';

const BOTH_INT32 = (Type.Int32 << B_SHIFT) | (Type.Int32 << C_SHIFT);
const EITHER_TABLE = (Type.Table << B_SHIFT) | (Type.Table << C_SHIFT);

export function binary(at: Instruction, registers: Registers, frame: LuaFrame): Next {
  const left = at.b === CONSTANT ? at.kb : registers[at.b];
  const right = at.c === CONSTANT ? at.kc : registers[at.c];
  const types = (typeOf(left) << B_SHIFT) | (typeOf(right) << C_SHIFT);
  at.seen |= types;
  if (types === BOTH_INT32 && at.op <= Op.Subtract) {
    const result = at.op === Op.Add ? (left as number) + (right as number) : (left as number) - (right as number);
    return produce(at, registers, frame, result);
  }
  if (types & EITHER_TABLE) at.site = withMetatable(at.site, isNumber(left) ? right : left);
  return produce(at, registers, frame, arithmetic(frame.vm, at.op, left, right));
}

export function unary(at: Instruction, registers: Registers, frame: LuaFrame): Next {
  const operand = registers[at.b];
  at.seen |= typeOf(operand) << B_SHIFT;
  if (at.seen & EITHER_TABLE) at.site = withMetatable(at.site, operand);
  return produce(at, registers, frame, arithmetic(frame.vm, at.op, operand, operand));
}

export function not(at: Instruction, registers: Registers): Next {
  const operand = registers[at.b];
  registers[at.a] = operand === undefined || operand === false;
  return at.next;
}

/** The `site` has the types of each piece. */
export function concat(at: Instruction, registers: Registers, frame: LuaFrame): Next {
  const types = (at.site ??= new Array<number>(at.c - at.b + 1).fill(0)) as number[];
  for (let piece = 0; piece < types.length; piece++) types[piece] |= typeOf(registers[at.b + piece]);
  return produce(at, registers, frame, concatenateAll(frame.vm, registers, at.b, at.c));
}

export function compare(at: Instruction, registers: Registers, frame: LuaFrame): Next {
  const left = at.b === CONSTANT ? at.kb : registers[at.b];
  const right = at.c === CONSTANT ? at.kc : registers[at.c];
  const types = (typeOf(left) << B_SHIFT) | (typeOf(right) << C_SHIFT);
  at.seen |= types;
  if (at.op === Op.Equal) {
    if (left === right || !mayEqual(frame.vm, left, right)) return decide(at, frame, left === right);
    at.flags |= Flag.SawMetamethod;
    return decide(at, frame, equals(frame.vm, left, right));
  }
  if (types === BOTH_INT32) {
    return decide(
      at,
      frame,
      at.op === Op.Less ? (left as number) < (right as number) : (left as number) <= (right as number),
    );
  }
  if (types & EITHER_TABLE) at.site = withMetatable(at.site, left);
  return decide(at, frame, at.op === Op.Less ? lessThan(frame.vm, left, right) : lessEqual(frame.vm, left, right));
}

export function test(at: Instruction, registers: Registers): Next {
  const value = registers[at.b];
  return (value !== undefined && value !== false) === (at.a === 1) ? at.target : at.next;
}

export function jump(at: Instruction): Next {
  return at.target;
}
