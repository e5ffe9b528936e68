/** Table constructors, reads and writes. */
import { CONSTANT, Flag } from '../code/instruction';
import type { Instruction, Registers } from '../code/instruction';
import { B_SHIFT, C_SHIFT, Type, typeOf } from '../code/types';
import { constructorShape, setList } from '../runtime/operators/constructors';
import { index, indexMissing, length, setIndex } from '../runtime/operators/indexing';
import { FieldSite, withMetatable } from '../runtime/state/feedback';
import type { LuaFrame } from '../runtime/state/frames';
import type { Shape } from '../values/shape';
import { createTable, LuaTable } from '../values/table';
import { isFloat } from '../values/value';
import type { LuaValue } from '../values/value';
import { gather } from './calls';
import { proceed, produce } from './handler';
import type { Next } from './handler';

export function newTable(at: Instruction, registers: Registers, { vm }: LuaFrame): Next {
  const shape = (at.site ??= constructorShape(vm, at)) as Shape;
  at.seen = Type.Table;
  registers[at.a] = createTable(shape.twin ?? shape, at.b);
  return at.next;
}

export function storeList(at: Instruction, registers: Registers, frame: LuaFrame): Next {
  return proceed(at, frame, setList(frame.vm, registers[at.a], at.c, gather(at, registers, at.a + 1)));
}

function siteOf(at: Instruction, frame: LuaFrame, key: LuaValue): FieldSite {
  return (at.site ??= new FieldSite(frame.vm.heap.field(key as string))) as FieldSite;
}

export function getField(at: Instruction, registers: Registers, frame: LuaFrame): Next {
  const object = registers[at.b];
  const site = siteOf(at, frame, at.kc);
  if (!(object instanceof LuaTable)) {
    at.seen |= typeOf(object) << B_SHIFT;
    return produce(at, registers, frame, indexMissing(frame.vm, object, at.kc, site.field));
  }
  let value = object.shape === site.shape ? object.slot(site.slot) : undefined;
  if (value === undefined) {
    at.seen |= Type.Table << B_SHIFT;
    value = object.getField(site.field);
    site.record(object, value === undefined, value === undefined ? object.metatable : undefined);
    if (value === undefined && object.metatable !== undefined) {
      return produce(at, registers, frame, indexMissing(frame.vm, object, at.kc, site.field));
    }
  }
  at.seen |= typeOf(value);
  registers[at.a] = value;
  return at.next;
}

export function setField(at: Instruction, registers: Registers, frame: LuaFrame): Next {
  const object = registers[at.a];
  const value = at.c === CONSTANT ? at.kc : registers[at.c];
  at.seen |= typeOf(value) << C_SHIFT;
  if (object instanceof LuaTable) {
    const site = siteOf(at, frame, at.kb);
    const old = object.getField(site.field);
    if (old !== undefined || object.metatable?.getField(frame.vm.events.__newindex) === undefined) {
      if (isFloat(old) && isFloat(value) && !object.isDictionary()) object.shape = object.shape.withCells();
      site.record(object, old === undefined, undefined);
      object.setField(site.field, value);
      return at.next;
    }
    site.metatable = withMetatable(site.metatable, object);
  }
  at.flags |= Flag.SawMetamethod;
  return proceed(at, frame, setIndex(frame.vm, object, at.kb, value));
}

/** A table can become weak through a metatable that it already has. */
export function setMode(at: Instruction, registers: Registers, frame: LuaFrame): Next {
  frame.vm.collector.expectWeakTables();
  return setField(at, registers, frame);
}

/** Which part of a table has a key's place, as a flag. */
function partOf(table: LuaTable, key: LuaValue): Flag {
  if (typeof key !== 'number' || (key | 0) !== key || key < 1) return Flag.SawOther;
  if (key <= table.array.length) return Flag.SawArray;
  return key <= table.floats.length ? Flag.SawFloats : Flag.SawOther;
}

export function getIndex(at: Instruction, registers: Registers, frame: LuaFrame): Next {
  const object = registers[at.b];
  const key = at.c === CONSTANT ? at.kc : registers[at.c];
  at.seen |= (typeOf(object) << B_SHIFT) | (typeOf(key) << C_SHIFT);
  if (object instanceof LuaTable) {
    const value = object.get(key);
    at.flags |= partOf(object, key);
    if (value !== undefined || object.metatable === undefined) return produce(at, registers, frame, value);
  }
  at.flags |= Flag.SawMetamethod;
  at.site = withMetatable(at.site, object);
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
    if (object.metatable?.getField(frame.vm.events.__newindex) !== undefined) at.flags |= Flag.SawMetamethod;
  } else {
    at.flags |= Flag.SawMetamethod;
  }
  if (at.flags & Flag.SawMetamethod) at.site = withMetatable(at.site, object);
  return proceed(at, frame, setIndex(frame.vm, object, key, value));
}

export function getLength(at: Instruction, registers: Registers, frame: LuaFrame): Next {
  const object = registers[at.b];
  at.seen |= typeOf(object) << B_SHIFT;
  if (object instanceof LuaTable && object.metatable?.getField(frame.vm.events.__len) !== undefined)
    at.flags |= Flag.SawMetamethod;
  return produce(at, registers, frame, length(frame.vm, object));
}
