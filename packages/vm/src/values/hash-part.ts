/**
 * The part of a table that holds whatever is in neither its array nor its slots.
 *
 * Entries stand in `keys` and `values` in order of insertion and never move. Clearing one leaves its key in place,
 * so `next` survives it; the table drops such entries by building a new part when this one is full. Compiled code
 * holds on to `values` and an index, so a part that has been replaced is emptied.
 *
 * A few entries are searched in order. Beyond that, integers are found by open addressing and the rest by Map.
 */
import { nils } from './arrays';
import { LuaFloat } from './value';
import type { LuaValue } from './value';

const LINEAR_SEARCH = 8;
/** V8's limit is 2^24 entries. */
const MAP_CAPACITY = 16000000;
const NO_BUCKETS = new Int32Array(0);

function bucketOf(key: number, mask: number): number {
  const mixed = Math.imul((key | 0) === key ? key : key ^ Math.imul((key / 4294967296) | 0, 0x85ebca6b), 0x9e3779b1);
  return (mixed ^ (mixed >>> 15)) & mask;
}

export class HashPart {
  readonly keys: LuaValue[] = nils(0);
  readonly values: LuaValue[] = nils(0);
  /** How many keys are safe integers, those of cleared entries too. */
  integerCount = 0;
  /** The entry that a traversal reached last. */
  visited = 0;
  /** No entry before this one has a value. */
  firstLive = 0;
  private indexed = false;
  /** Entry numbers plus one; at most half full. */
  private buckets = NO_BUCKETS;
  private map: Map<LuaValue, number> | undefined = undefined;
  private fullMaps: Map<LuaValue, number>[] | undefined = undefined;

  /** @param capacity how many entries the part takes before the table reconsiders its layout */
  constructor(public capacity: number) {}

  /** The entry of a normalised key, or -1. */
  find(key: LuaValue): number {
    if (Number.isInteger(key)) return this.findInteger(key as number);
    return this.findOther(key instanceof LuaFloat ? key.value : key);
  }

  findInteger(key: number): number {
    if (this.integerCount === 0) return -1;
    if (!this.indexed) return this.scan(key);
    const buckets = this.buckets;
    const mask = buckets.length - 1;
    for (let bucket = bucketOf(key, mask); ; bucket = (bucket + 1) & mask) {
      const entry = buckets[bucket] - 1;
      if (entry < 0 || (this.keys[entry] as number) === key) return entry;
    }
  }

  /** Finds a key that is neither a safe integer nor a boxed float. */
  findOther(key: LuaValue): number {
    const map = this.map;
    if (map === undefined) return this.indexed ? -1 : this.scan(key);
    const entry = map.get(key);
    if (entry !== undefined) return entry;
    return this.fullMaps === undefined ? -1 : (this.fullMaps.find((full) => full.has(key))?.get(key) ?? -1);
  }

  /** Adds a key that is not there. */
  append(key: LuaValue, value: LuaValue): void {
    const entry = this.keys.length;
    if (!this.indexed && (entry >= LINEAR_SEARCH || key instanceof LuaFloat)) {
      this.indexed = true;
      for (let earlier = 0; earlier < entry; earlier++) {
        if (!Number.isInteger(this.keys[earlier])) this.indexOther(earlier);
      }
      if (this.integerCount > 0) this.rebuildBuckets();
    }
    this.keys.push(key);
    this.values.push(value);
    if (Number.isInteger(key)) {
      this.integerCount++;
      if (!this.indexed) return;
      if (this.integerCount * 2 > this.buckets.length) this.rebuildBuckets();
      else this.indexInteger(entry);
    } else if (this.indexed) {
      this.indexOther(entry);
    }
  }

  liveCount(): number {
    const values = this.values;
    let count = 0;
    for (let entry = 0; entry < values.length; entry++) if (values[entry] !== undefined) count++;
    return count;
  }

  /** Lets the Map grow no further. Later keys go to another. */
  startNewMap(): void {
    if (this.map === undefined) return;
    (this.fullMaps ??= []).push(this.map);
    this.map = new Map();
  }

  /** Empties a part that its table no longer uses. */
  retire(): void {
    this.keys.length = 0;
    this.values.length = 0;
  }

  private scan(key: LuaValue): number {
    return this.keys.indexOf(key);
  }

  private indexOther(entry: number): void {
    if ((this.map ??= new Map()).size >= MAP_CAPACITY) this.startNewMap();
    const key = this.keys[entry];
    this.map.set(key instanceof LuaFloat ? key.value : key, entry);
  }

  private indexInteger(entry: number): void {
    const buckets = this.buckets;
    const mask = buckets.length - 1;
    let bucket = bucketOf(this.keys[entry] as number, mask);
    while (buckets[bucket] !== 0) bucket = (bucket + 1) & mask;
    buckets[bucket] = entry + 1;
  }

  private rebuildBuckets(): void {
    const expected = Math.max(this.integerCount * 2, this.integerCount === this.keys.length ? this.capacity * 2 : 0);
    this.buckets = new Int32Array(1 << (32 - Math.clz32(expected - 1)));
    const keys = this.keys;
    for (let entry = 0; entry < keys.length; entry++) if (Number.isInteger(keys[entry])) this.indexInteger(entry);
  }
}
