/** Decides which integer keys a table keeps in its array, and finds borders. Work here is amortised over insertions. */
import { doubles, emptyWithRoom, NO_VALUES, nils, resized } from './arrays';
import { HashPart } from './hash-part';
import { Size } from './heap';
import type { LuaTable } from './table';
import { float, integer, MAX_INTEGER } from './value';
import type { LuaInteger, LuaValue } from './value';

/** These keep arrays below the length at which V8 aborts. */
const MOST_ELEMENTS = 120000000;
export const MOST_FLOATS = 1 << 26;
const MOST_ENTRIES = 1 << 26;
const LARGE_ARRAY = 128;
const SMALL_HASH = 16;
const SPARSEST = 8;
/** Up to this many integer keys are laid out, and a border is searched for among them, just as in the reference. */
const FEW_KEYS = 64;
const POINTER_BYTES = 8;
const BOXED_FLOAT_BYTES = 48;
const MAP_ENTRY_BYTES = 28;

/** The least n with 2^n >= count. */
function ceilingLog2(count: number): number {
  return 32 - Math.clz32(count - 1);
}

/** V8's `fill` is a slow call for so few. */
function zeros(count: number): number[] {
  const array = new Array<number>(count);
  for (let index = 0; index < count; index++) array[index] = 0;
  return array;
}

function countValues(array: readonly LuaValue[], start: number, end: number): number {
  let count = 0;
  for (let index = start; index < end; index++) if (array[index] !== undefined) count++;
  return count;
}

/** Gives the array part a new size, moving entries between it and the hash part. */
export function resizeArray(table: LuaTable, size: number): void {
  if (table.floats.length > 0) unpackFloats(table);
  const old = table.array;
  const array = size === 0 ? NO_VALUES : resized(old, size);
  table.adoptArray(array);
  const hash = table.hash;
  if (size > old.length) {
    table.shape.heap.allocate((size - old.length) * Size.Element);
    if (hash === undefined || hash.integerCount === 0) return;
    for (let entry = 0; entry < hash.keys.length; entry++) {
      const key = hash.keys[entry] as number;
      if (!Number.isInteger(key) || key <= old.length || key > size) continue;
      array[key - 1] = hash.values[entry];
      hash.values[entry] = undefined;
    }
    return;
  }
  for (let index = size; index < old.length; index++) {
    if (old[index] === undefined) continue;
    const part = (table.hash ??= new HashPart(4));
    const entry = part.findInteger(index + 1);
    if (entry < 0) part.append(index + 1, old[index]);
    else part.values[entry] = old[index];
    part.firstLive = 0;
  }
}

/** Whether the host has the memory for an array part of this size. If not, the next safe point raises the error. */
export function canAfford({ shape: { heap }, floats }: LuaTable, size: number): boolean {
  if (heap.hasRoom(size * POINTER_BYTES + floats.length * BOXED_FLOAT_BYTES)) return true;
  heap.exhaust();
  return false;
}

/** Makes room for the key just past the array, if the array would then be more than half full. */
export function growArray(table: LuaTable): boolean {
  const array = table.array;
  const length = array.length;
  if (
    length <= 2 &&
    table.hash === undefined &&
    (length === 0 || (array[0] !== undefined && array[length - 1] !== undefined))
  ) {
    // Sizes go 1, 2, 4 as in the reference, within one allocation of four.
    const grown = length === 0 ? (table.array = emptyWithRoom()) : array;
    grown.push(undefined);
    if (length === 2) grown.push(undefined);
    table.border = table.array.length;
    table.shape.heap.bytes += Size.Element;
    return true;
  }
  if (table.hash !== undefined && hasFewIntegers(table) && !isFilledFromZero(table, table.hash)) return false;
  if (length >= MOST_ELEMENTS || (length > 0 && array[length - 1] === undefined)) return false;
  const size = Math.min(1 << ceilingLog2(length + 1), MOST_ELEMENTS);
  if (countValues(array, 0, length) + 1 <= size / 2) {
    // A queue has moved on: let go of what it left behind.
    const best = bestArraySize(table, length + 1);
    if (best > length && !canAfford(table, best)) return false;
    if (best !== length) resizeArray(table, best);
    return best > length;
  }
  if (!canAfford(table, size)) return false;
  resizeArray(table, size);
  return true;
}

/**
 * The largest power of two n such that enough of the keys 1 to n are in use, counting `newKey`. Enough is more than
 * half, as in the reference, but less will do for a large array: an element is far cheaper than an entry.
 */
function bestArraySize(table: LuaTable, newKey: number, mayShrink = false): number {
  const { array, floats, hash } = table;
  const length = array.length + floats.length;
  const most = length + (hash?.integerCount ?? 0) + 1;
  const reach = Math.min(most * (most * SPARSEST < LARGE_ARRAY ? 2 : SPARSEST), MOST_FLOATS);
  let byLog2: number[] | undefined;
  for (let entry = hash !== undefined && hash.integerCount > 0 ? hash.keys.length : 0, key: LuaValue = newKey; ;) {
    if (typeof key === 'number' && key >= 1 && key <= reach && (key | 0) === key) {
      (byLog2 ??= zeros(ceilingLog2(Math.max(reach, length)) + 1))[ceilingLog2(key)]++;
    }
    if (--entry < 0) break;
    key = hash?.values[entry] === undefined ? undefined : hash.keys[entry];
  }
  if (byLog2 === undefined && (!mayShrink || length === 0)) return length;
  byLog2 ??= zeros(ceilingLog2(length) + 1);
  let best = 0;
  let used = 0;
  for (let log2 = 0; log2 < byLog2.length; log2++) {
    const size = 1 << log2;
    const end = Math.min(size, length);
    const added =
      byLog2[log2] + (floats.length > 0 ? Math.max(0, end - (size >> 1)) : countValues(array, size >> 1, end));
    used += added;
    if (added > 0 && used > size / (size < LARGE_ARRAY ? 2 : SPARSEST)) best = size;
  }
  return Math.min(best, MOST_ELEMENTS);
}

function hasFewIntegers({ shape, array, floats, hash }: LuaTable): boolean {
  if (shape !== shape.heap.emptyShape || array.length + floats.length >= FEW_KEYS) return false;
  return hash === undefined || (hash.seating !== undefined && hash.capacity < FEW_KEYS);
}

/** Whether a table has keys 0 to n and no others. To lay it out afresh would then only lengthen its array. */
function isFilledFromZero({ array, floats }: LuaTable, { capacity, keys, values }: HashPart): boolean {
  const hasOnlyZero = capacity === 1 && keys[0] === 0 && values[0] !== undefined;
  return hasOnlyZero && floats.length === 0 && countValues(array, 0, array.length) === array.length;
}

/** Lays a table out afresh to take a new key, if it has only a few keys and all are integers. */
export function reseat(table: LuaTable, newKey: number, value: LuaValue): boolean {
  if (!hasFewIntegers(table)) return false;
  const { array, floats, hash, shape } = table;
  const { heap } = shape;
  const best = bestArraySize(table, newKey, true);
  // Unboxed floats have no room to spare, and stay as they are if they can.
  const size = floats.length > 0 && best < floats.length * 2 && (newKey < 1 || newKey > best) ? floats.length : best;
  const moving: LuaValue[] = [];
  for (let index = size; index < array.length; index++)
    if (array[index] !== undefined) moving.push(index + 1, array[index]);
  for (let count = 0; hash !== undefined && count < hash.capacity; count++) {
    const place = heap.tableRules.movesFrom === 'first' ? count : hash.capacity - 1 - count;
    if (hash.values[place] !== undefined) moving.push(hash.keys[place], hash.values[place]);
  }
  moving.push(newKey, value);
  if (size !== array.length + floats.length) {
    if (floats.length > 0) unpackFloats(table);
    table.adoptArray(size === 0 ? NO_VALUES : resized(table.array, size));
  }
  let outside = 0;
  for (let at = 0; at < moving.length; at += 2)
    if ((moving[at] as number) < 1 || (moving[at] as number) > size) outside++;
  table.hash = undefined;
  if (outside > 0) expectComputedKeys(table, outside);
  for (let at = 0; at < moving.length; at += 2) table.setInteger(moving[at] as number, moving[at + 1]);
  heap.allocate(Math.max(0, size - array.length) * Size.Element);
  return true;
}

/** Gives a table with no hash part one for this many keys. If they turn out to be integers, they are seated. */
export function expectComputedKeys(table: LuaTable, count: number): void {
  table.hash = new HashPart(1 << ceilingLog2(count));
  table.shape.heap.allocate(count * Size.Entry);
}

/** Reorganises a table whose hash part is full or missing, so that either it or the array can take `newKey`. */
export function makeRoom(table: LuaTable, newKey: LuaValue): void {
  const heap = table.shape.heap;
  if (table.hash?.seating !== undefined) table.hash.unseat();
  const length = table.array.length + table.floats.length;
  // The reference has the string keys in its hash part too, and looks at the integer keys only when that is full.
  const used = table.shape.keys.length + (table.hash?.keys.length ?? 0);
  const isSmall = used < SMALL_HASH;
  const wouldBeFull = (used & (used - 1)) === 0 || !isSmall;
  if (wouldBeFull && Number.isInteger(newKey) && (newKey as number) > 0) {
    const size = bestArraySize(table, newKey as number);
    if (size > length ? canAfford(table, size) : size < length && table.floats.length === 0) resizeArray(table, size);
    if ((newKey as number) <= table.array.length) return;
  }
  const hash = table.hash;
  if (hash === undefined) {
    table.hash = new HashPart(1);
    return heap.allocate(Size.Entry);
  }
  const live = hash.liveCount();
  if (live >= MOST_ENTRIES) heap.exhaust();
  if (live * 4 >= hash.keys.length * 3) {
    const capacity = isSmall
      ? (1 << ceilingLog2(used + 1)) - table.shape.keys.length
      : Math.max(2, hash.keys.length * 2);
    heap.allocate(Math.max(0, capacity - hash.capacity) * Size.Entry);
    hash.capacity = capacity;
    // A Map doubles in one piece, which a heap that is nearly full would not survive.
    if (!heap.hasRoom(capacity * MAP_ENTRY_BYTES)) hash.startNewMap();
    return;
  }
  // Next to a large array, leave enough room that churn does not have it counted again and again.
  const compact = new HashPart(Math.max(8, live * (live < 4096 ? 4 : 2), table.array.length >> 4));
  for (let entry = 0; entry < hash.keys.length; entry++) {
    if (hash.values[entry] !== undefined) compact.append(hash.keys[entry], hash.values[entry]);
  }
  heap.allocate(Math.max(0, live * 2 - hash.capacity) * Size.Entry);
  hash.retire();
  table.hash = compact;
}

/** Moves unboxed floats to an ordinary array of the same length, so that no other key moves. */
export function unpackFloats(table: LuaTable): void {
  const floats = table.floats;
  const array = nils(floats.length);
  for (let index = 0; index < floats.length; index++) array[index] = float(floats[index]);
  table.floats = doubles();
  table.adoptArray(array);
}

/** A border between `low`, which is 0 or has a value, and `high`, which has none. */
export function bisectArray(array: readonly LuaValue[], low: number, high: number): number {
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (array[middle - 1] === undefined) high = middle;
    else low = middle;
  }
  return low;
}

/**
 * A border at or after `start`, which is 0 or has a value, among the keys of the hash part.
 * @param nudge what is added each time that the key to try is doubled
 */
export function borderInHash(table: LuaTable, start: number, nudge = 0): LuaInteger {
  if (table.hash === undefined || table.getInteger(start + 1) === undefined) return start;
  let low = start + 1;
  let high = Math.max(start, 1) * 2;
  for (; table.getInteger(high) !== undefined; high = high * 2 + nudge) {
    low = high;
    if (high > 2 ** 50) return hugeBorder(table, BigInt(low));
  }
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (table.getInteger(middle) === undefined) high = middle;
    else low = middle;
  }
  return low;
}

function hugeBorder(table: LuaTable, low: bigint): LuaInteger {
  let high = MAX_INTEGER;
  if (table.get(high) !== undefined) return high;
  while (high - low > 1n) {
    const middle = (low + high) / 2n;
    if (table.get(integer(middle)) === undefined) high = middle;
    else low = middle;
  }
  return integer(low);
}

/** Finds a border when the table's hint is none. */
export function findBorder(table: LuaTable): LuaInteger {
  const array = table.array;
  const size = array.length;
  const hint = table.border;
  if (size <= FEW_KEYS && size > 0 && array[size - 1] === undefined && !table.shape.heap.tableRules.remembersBorder) {
    return bisectArray(array, 0, size);
  }
  if (hint > 0 && array[hint - 1] === undefined) {
    return (table.border = hint > 1 && array[hint - 2] !== undefined ? hint - 1 : bisectArray(array, 0, hint));
  }
  if (size > 0 && array[size - 1] === undefined) return (table.border = bisectArray(array, hint, size));
  table.border = size;
  return borderInHash(table, size + table.floats.length);
}
