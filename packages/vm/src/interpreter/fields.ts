/** Reads and writes with a constant string key. Each site remembers the last shape that had the key. */
import { CONSTANT, Flag } from '../code/instruction';
import type { Instruction, Registers } from '../code/instruction';
import { FieldSite, withMetatable } from '../code/sites';
import { B_SHIFT, C_SHIFT, Type, typeOf, withResult } from '../code/types';
import { indexMissing, peekField, peekThrough, setIndex } from '../runtime/operators/indexing';
import type { LuaFrame } from '../runtime/state/frames';
import type { Outcome } from '../runtime/state/functions';
import { LuaTable } from '../values/table';
import { isFloat } from '../values/value';
import type { LuaValue } from '../values/value';
import { proceed, produce } from './handler';
import type { Next } from './handler';

function createSite(at: Instruction, { vm }: LuaFrame, key: LuaValue): FieldSite {
  return (at.site = new FieldSite(vm.heap.field(key as string)));
}

export function getField(at: Instruction, registers: Registers, frame: LuaFrame): Next {
  const object = registers[at.b];
  const site = at.site as FieldSite | undefined;
  if (site !== undefined && object instanceof LuaTable && object.shape === site.shape) {
    const value = object.rawSlot(site.slot) as LuaValue;
    if (value !== undefined) {
      at.seen = withResult(at.seen, (registers[at.a] = value));
      return at.next;
    }
  }
  return findField(at, registers, frame, object);
}

function findField(at: Instruction, registers: Registers, frame: LuaFrame, object: LuaValue): Next {
  const site = (at.site as FieldSite | undefined) ?? createSite(at, frame, at.kc);
  let value: Outcome;
  if (object instanceof LuaTable) {
    at.seen |= Type.Table << B_SHIFT;
    value = ownField(site, object);
    if (value === undefined) {
      site.noteMiss(object, object.metatable);
      if (object.metatable !== undefined) value = peekThrough(frame.vm, object.metatable, site.field, undefined);
    }
  } else {
    at.seen |= typeOf(object) << B_SHIFT;
    value = peekField(frame.vm, object, site.field);
  }
  if (value === null) {
    at.flags |= Flag.SawMetamethod;
    value = indexMissing(frame.vm, object, at.kc, site.field);
  }
  return produce(at, registers, frame, value);
}

/** A table's own value for a site's key. If it has one, the site takes note of where. */
function ownField(site: FieldSite, table: LuaTable): LuaValue {
  const { shape } = table;
  if (shape.isDictionary) {
    const value = table.getField(site.field);
    if (value !== undefined) site.noteEntry(table);
    return value;
  }
  const slot = site.field.slotIn(shape);
  const value = slot < 0 ? undefined : table.slot(slot);
  if (value !== undefined) site.noteSlot(shape, slot);
  return value;
}

export function setField(at: Instruction, registers: Registers, frame: LuaFrame): Next {
  const object = registers[at.a];
  const value = at.c === CONSTANT ? at.kc : registers[at.c];
  const types = typeOf(value);
  at.seen |= types << C_SHIFT;
  const site = (at.site as FieldSite | undefined) ?? createSite(at, frame, at.kb);
  // A table can become weak through a metatable that it already has.
  if (at.kb === '__mode') frame.vm.collector.expectWeakTables();
  if (object instanceof LuaTable) {
    const old = ownField(site, object);
    if (old !== undefined || object.metatable?.handler(frame.vm.events.__newindex) === undefined) {
      if (old === undefined) site.noteMiss(object, undefined);
      else if (types === Type.Float && isFloat(old) && !object.shape.isDictionary)
        object.shape = object.shape.withCells();
      if (object.shape === site.shape) object.setSlot(site.slot, value);
      else object.setField(site.field, value);
      return at.next;
    }
    at.met = withMetatable(at.met, object);
  }
  at.flags |= Flag.SawMetamethod;
  return proceed(at, frame, setIndex(frame.vm, object, at.kb, value));
}
