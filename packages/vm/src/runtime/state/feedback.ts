/** What the interpreter learns at an instruction, beyond types and flags, for the JIT to speculate on. */
import type { HashPart } from '../../values/hash-part';
import type { Field, Shape } from '../../values/shape';
import { LuaTable } from '../../values/table';
import type { LuaValue } from '../../values/value';

const MOST_RECEIVERS = 5;

/** A kind of table that a constant key has been used on. */
export interface Receiver {
  readonly shape: Shape;
  /** The hash part of a dictionary. */
  readonly hash: HashPart | undefined;
  /** Whether the table had no value of its own for the key. */
  readonly missed: boolean;
  /** For a read that missed, the metatable. */
  readonly metatable: LuaTable | undefined;
}

/** The `site` of a GetField or SetField. */
export class FieldSite {
  /** The last shape that had a value for the key, and its slot. */
  shape: Shape | undefined = undefined;
  slot = 0;
  /** Absent once there have been too many. */
  receivers: Receiver[] | undefined = [];

  /** For a write that met `__newindex`: see `withMetatable`. */
  metatable: unknown = undefined;

  constructor(readonly field: Field) {}

  record(table: LuaTable, missed: boolean, metatable: LuaTable | undefined): void {
    const { shape } = table;
    const hash = table.isDictionary() ? table.hash : undefined;
    if (!missed && hash === undefined) {
      this.shape = shape;
      this.slot = this.field.slotIn(shape);
    }
    const receivers = this.receivers;
    if (receivers === undefined) return;
    for (let index = 0; index < receivers.length; index++) {
      const known = receivers[index];
      if (
        known.shape.base === shape.base &&
        known.hash === hash &&
        known.missed === missed &&
        known.metatable === metatable
      )
        return;
    }
    if (receivers.length === MOST_RECEIVERS) this.receivers = undefined;
    else receivers.push({ shape, hash, missed, metatable });
  }
}

/** The `site` of a call is the one native function that it has called, or this. */
export const VARIOUS = true;

/** The feedback of an instruction that takes a metamethod from `value`: the one metatable met so far, or VARIOUS. */
export function withMetatable(known: unknown, value: LuaValue): unknown {
  const metatable = value instanceof LuaTable ? value.metatable : undefined;
  return metatable !== undefined && (known === undefined || known === metatable) ? metatable : VARIOUS;
}
