/** Table constructors, and reads and writes with a computed key. */
import { CONSTANT, Flag } from '../code/instruction';
import type { Instruction, Registers } from '../code/instruction';
import { withMetatable } from '../code/sites';
import { B_SHIFT, C_SHIFT, Type, typeOf, withResult } from '../code/types';
import { constructorSite, setList } from '../runtime/operators/constructors';
import { index, length, setIndex } from '../runtime/operators/indexing';
import type { LuaFrame } from '../runtime/state/frames';
import { createTable, LuaTable } from '../values/table';
import { expectComputedKeys } from '../values/table-layout';
import { isFloat } from '../values/value';
import type { LuaValue } from '../values/value';
import { gather } from './calls';
import { proceed, produce } from './handler';
import type { Next } from './handler';

export function newTable(at: Instruction, registers: Registers, { vm }: LuaFrame): Next {
  const { shape, computedKeys } = constructorSite(vm, at);
  const table = (registers[at.a] = createTable(shape.twin ?? shape, at.b));
  if (computedKeys > 0) expectComputedKeys(table, computedKeys);
  return at.next;
}

export function storeList(at: Instruction, registers: Registers, frame: LuaFrame): Next {
  return proceed(at, frame, setList(frame.vm, registers[at.a], at.c, gather(at, registers, at.a + 1)));
}

const TABLE_AND_INDEX = (Type.Table << B_SHIFT) | (Type.Int32 << C_SHIFT);

/** Which part of a table has a key's place, as a flag. */
function partOf(table: LuaTable, key: LuaValue): Flag {
  if (typeof key !== 'number' || (key | 0) !== key || key < 1) return Flag.SawOther;
  if (key <= table.array.length) return Flag.SawArray;
  return key <= table.floats.length ? Flag.SawFloats : Flag.SawOther;
}

export function getIndex(at: Instruction, registers: Registers, frame: LuaFrame): Next {
  const object = registers[at.b];
  const key = at.c === CONSTANT ? at.kc : registers[at.c];
  if (
    object instanceof LuaTable &&
    typeof key === 'number' &&
    (key | 0) === key &&
    key > 0 &&
    key <= object.array.length
  ) {
    const value = object.array[(key | 0) - 1];
    if (value !== undefined) {
      at.flags |= Flag.SawArray;
      at.seen = withResult(at.seen | TABLE_AND_INDEX, (registers[at.a] = value));
      return at.next;
    }
  }
  return getAnyIndex(at, registers, frame, object, key);
}

function getAnyIndex(at: Instruction, registers: Registers, frame: LuaFrame, object: LuaValue, key: LuaValue): Next {
  at.seen |= (typeOf(object) << B_SHIFT) | (typeOf(key) << C_SHIFT);
  if (object instanceof LuaTable) {
    const value = object.get(key);
    at.flags |= partOf(object, key);
    if (value !== undefined || object.metatable === undefined) return produce(at, registers, frame, value);
  }
  at.flags |= Flag.SawMetamethod;
  at.met = withMetatable(at.met, object);
  return produce(at, registers, frame, index(frame.vm, object, key));
}

export function storeIndex(at: Instruction, registers: Registers, frame: LuaFrame): Next {
  const object = registers[at.a];
  const key = at.b === CONSTANT ? at.kb : registers[at.b];
  const value = at.c === CONSTANT ? at.kc : registers[at.c];
  at.seen |= typeOf(object) | (typeOf(key) << B_SHIFT) | (typeOf(value) << C_SHIFT);
  if (object instanceof LuaTable) {
    const part = partOf(object, key);
    at.flags |= part === Flag.SawFloats && !isFloat(value) ? Flag.SawOther : part;
    if (object.metatable?.handler(frame.vm.events.__newindex) === undefined) {
      if (key === undefined || key !== key) return proceed(at, frame, setIndex(frame.vm, object, key, value));
      object.set(key, value);
      return at.next;
    }
  }
  at.flags |= Flag.SawMetamethod;
  at.met = withMetatable(at.met, object);
  return proceed(at, frame, setIndex(frame.vm, object, key, value));
}

export function getLength(at: Instruction, registers: Registers, frame: LuaFrame): Next {
  const object = registers[at.b];
  at.seen |= typeOf(object) << B_SHIFT;
  if (object instanceof LuaTable && object.metatable?.handler(frame.vm.events.__len) !== undefined)
    at.flags |= Flag.SawMetamethod;
  return produce(at, registers, frame, length(frame.vm, object));
}
