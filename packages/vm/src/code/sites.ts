/** What the interpreter caches and learns at an instruction, beyond types and flags. The JIT speculates on it. */
import type { HashPart } from '../values/hash-part';
import type { Field, Shape } from '../values/shape';
import { LuaTable } from '../values/table';
import type { LuaValue } from '../values/value';

export type Site = FieldSite | ConstructorSite | ConcatSite | HelperSite;

/** The site of a Helper, which its decoder makes. It is given the machine, and gives an outcome. */
export interface HelperSite {
  run(vm: object, operand: LuaValue, varargs: readonly LuaValue[]): LuaValue | null;
}

export const VARIOUS = true;

/** The one object that an instruction has met so far, or VARIOUS. */
export type Met = object | typeof VARIOUS | undefined;

export function withObject(known: Met, object: object): Met {
  return known === undefined || known === object ? object : VARIOUS;
}

/** What has been met, once an instruction has taken a metamethod from `value`. */
export function withMetatable(known: Met, value: LuaValue): Met {
  const metatable = value instanceof LuaTable ? value.metatable : undefined;
  return metatable === undefined ? VARIOUS : withObject(known, metatable);
}

const MOST_RECEIVERS = 5;
const MOST_PORTABLE_RECEIVERS = 2;
const NO_RECEIVERS: readonly Receiver[] = [];

/** A kind of table that a constant key has been used on. */
export interface Receiver {
  readonly shape: Shape;
  /** The hash part of a dictionary. */
  readonly hash: HashPart | undefined;
  /** Whether the table had no value of its own for the key. */
  readonly missed: boolean;
  /** For a read that missed, the metatable. */
  readonly metatable: LuaTable | undefined;
  /** Whether there have been, or are likely to be, other metatables with the same shape and the same table for `__index`. */
  hasLookalikes: boolean;
}

/** `setmetatable(object, { __index = Class })` gives each object a metatable of its own, and all are alike. */
function areAlike(known: LuaTable | undefined, other: LuaTable | undefined): boolean {
  if (known === undefined || other === undefined || known.shape !== other.shape) return false;
  const slot = known.shape.indexSlot;
  return slot >= 0 && known.rawSlot(slot) === other.rawSlot(slot) && known.rawSlot(slot) instanceof LuaTable;
}

/** Whether a metatable does nothing but name a class. Code that waited for a second one would be compiled twice. */
function isWrapper(metatable: LuaTable | undefined): boolean {
  return metatable?.shape.keys.length === 1 && areAlike(metatable, metatable);
}

/** The site of a GetField or SetField. */
export class FieldSite {
  /** The last shape that had a value for the key, and its slot. It has no cells. */
  shape: Shape | undefined = undefined;
  slot = 0;
  /** Absent once there have been too many. */
  receivers: readonly Receiver[] | undefined = NO_RECEIVERS;

  constructor(readonly field: Field) {}

  noteSlot(shape: Shape, slot: number): void {
    if (shape === this.shape) return;
    if (!shape.hasCells) {
      this.shape = shape;
      this.slot = slot;
    }
    if (this.receivers !== undefined) this.record(this.receivers, shape, undefined, false, undefined);
  }

  /** Takes note of a dictionary that has a value for the key. */
  noteEntry(table: LuaTable): void {
    if (this.receivers !== undefined) this.record(this.receivers, table.shape, table.hash, false, undefined);
  }

  /** Takes note of a table that has no value of its own for the key. */
  noteMiss(table: LuaTable, metatable: LuaTable | undefined): void {
    const { shape, hash } = table;
    if (this.receivers !== undefined)
      this.record(this.receivers, shape, shape.isDictionary ? hash : undefined, true, metatable);
  }

  /** The receivers, if they are few and can be told by their shapes alone, as code that outlives a run must. */
  portableReceivers(): readonly Receiver[] | undefined {
    const { receivers } = this;
    const isPlain = ({ hash, metatable }: Receiver): boolean => hash === undefined && metatable === undefined;
    return receivers !== undefined && receivers.length <= MOST_PORTABLE_RECEIVERS && receivers.every(isPlain)
      ? receivers
      : undefined;
  }

  /** Takes note of a receiver that an earlier run met. */
  recall(shape: Shape, missed: boolean): void {
    if (this.receivers !== undefined) this.record(this.receivers, shape, undefined, missed, undefined);
  }

  private record(
    receivers: readonly Receiver[],
    shape: Shape,
    hash: HashPart | undefined,
    missed: boolean,
    metatable: LuaTable | undefined,
  ): void {
    const { base } = shape;
    for (let index = 0; index < receivers.length; index++) {
      const known = receivers[index];
      if (known.shape !== base || known.hash !== hash || known.missed !== missed) continue;
      if (known.metatable === metatable) return;
      if (areAlike(known.metatable, metatable)) return void (known.hasLookalikes = true);
    }
    if (receivers.length === MOST_RECEIVERS) this.receivers = undefined;
    else this.receivers = [...receivers, { shape: base, hash, missed, metatable, hasLookalikes: isWrapper(metatable) }];
  }
}

/** The site of a NewTable: what its constructor is going to put in the table. */
export class ConstructorSite {
  /** @param computedKeys how many other keys there are, if there are no names */
  constructor(
    readonly shape: Shape,
    readonly computedKeys: number,
  ) {}
}

/** The site of a Concat. */
export class ConcatSite {
  /** @param types those that each piece has had */
  constructor(readonly types: number[]) {}
}
