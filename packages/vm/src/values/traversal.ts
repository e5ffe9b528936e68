/**
 * Walks a table: its array, then its slots, then its hash part. A position is a small integer that stays valid
 * while fields are changed or cleared: 0 is before the first entry, 1 to n are the array's keys, and the rest
 * count down from -2.
 */
import { NO_FLOATS } from './arrays';
import type { HashPart } from './hash-part';
import { LITTLE_WORK, meter } from './meter';
import { MOST_SLOTS } from './shape';
import { normaliseKey } from './table';
import type { LuaTable } from './table';
import { float } from './value';
import type { LuaValue } from './value';

export const START = 0;
export const END = -1;
const FIRST_SLOT = -2;
const FIRST_ENTRY = FIRST_SLOT - MOST_SLOTS;

/** The position of the next entry that has a value, or END. */
export function advance(table: LuaTable, position: number): number {
  if (position >= 0) {
    const array = table.array;
    let index = position;
    while (index < array.length && array[index] === undefined) index++;
    if (index - position > LITTLE_WORK) meter.charge(index - position);
    if (index < array.length) return index + 1;
    if (position < table.floats.length) return position + 1;
    position = END;
  }
  if (position > FIRST_ENTRY) {
    const slots = table.shape.keys.length;
    for (let slot = FIRST_SLOT - position + 1; slot < slots; slot++) {
      if (table.rawSlot(slot) !== undefined) return FIRST_SLOT - slot;
    }
  }
  const hash = table.hash;
  if (hash === undefined) return END;
  const values = hash.values;
  const fromStart = position > FIRST_ENTRY;
  if (fromStart) hash.end = values.length;
  const { end } = hash;
  let entry = fromStart ? hash.firstLive : FIRST_ENTRY - position + 1;
  const first = entry;
  while (entry < end && values[entry] === undefined) entry++;
  if (entry - first > LITTLE_WORK) meter.charge(entry - first);
  if (fromStart) hash.firstLive = entry;
  return entry < end ? FIRST_ENTRY - (hash.visited = entry) : END;
}

/** The key at a position that `advance` has just given. */
export function keyAt(table: LuaTable, position: number): LuaValue {
  if (position > 0) return position;
  if (position > FIRST_ENTRY) return table.shape.keys[FIRST_SLOT - position];
  return (table.hash as HashPart).keys[FIRST_ENTRY - position];
}

/** The value at a position that `advance` has just given. */
export function valueAt(table: LuaTable, position: number): LuaValue {
  if (position > 0)
    return position <= table.array.length ? table.array[position - 1] : float(table.floats[position - 1]);
  if (position > FIRST_ENTRY) return table.slot(FIRST_SLOT - position);
  return (table.hash as HashPart).values[FIRST_ENTRY - position];
}

/** The position of a key, cleared or not; START for nil; END for a key that the table does not know. */
export function positionOf(table: LuaTable, key: LuaValue): number {
  if (key === undefined) return START;
  const normal = normaliseKey(key);
  const isIndex = Number.isInteger(normal) && (normal as number) > 0;
  if (isIndex && (normal as number) <= table.array.length + table.floats.length) return normal as number;
  if (typeof normal === 'string' && table.shape.keys.length > 0) {
    const slot = table.shape.slotOf(normal);
    return slot < 0 ? END : FIRST_SLOT - slot;
  }
  const hash = table.hash;
  if (hash !== undefined) {
    hash.end = hash.keys.length;
    const entry =
      hash.visited < hash.keys.length && hash.keys[hash.visited] === normal ? hash.visited : hash.find(normal);
    if (entry >= 0) return FIRST_ENTRY - entry;
  }
  // Clearing the last unboxed float shortens the array under a traversal.
  return isIndex && table.floats !== NO_FLOATS ? (normal as number) : END;
}

/** Calls `visit` for each entry, in the order of `next`. */
export function forEachEntry(table: LuaTable, visit: (key: LuaValue, value: LuaValue) => void): void {
  for (let position = advance(table, START); position !== END; position = advance(table, position)) {
    visit(keyAt(table, position), valueAt(table, position));
  }
}
