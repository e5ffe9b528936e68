/**
 * The part of a table that holds whatever is in neither its array nor its slots.
 *
 * Entries stand in `keys` and `values` in order of insertion and never move. Clearing one leaves its key in place,
 * so `next` survives it; the table drops such entries by building a new part when this one is full. Compiled code
 * holds on to `values` and an index, so a part that has been replaced is emptied.
 *
 * A few entries are searched in order. Beyond that, numbers and objects are found by chaining, and the rest by Map,
 * since only V8 can hash a string.
 *
 * A part with only integer keys may instead be *seated*: see `Seating`. Its entries move when a key is added.
 */
import { emptyWithRoom } from './arrays';
import { LONGEST_HASHED, LongKeys } from './long-keys';
import { Seating } from './seating';
import type { TableRules } from './table-rules';
import { isObject, LuaFloat, MARK_BITS, TWO_TO_32 } from './value';
import type { LuaObject, LuaValue } from './value';

const LINEAR_SEARCH = 8;
/** V8's limit is 2^24 entries. */
const MAP_CAPACITY = 16000000;
const NO_LINKS = new Int32Array(0);

/** Runs of 16 integers stay together, so that neighbouring keys share cache lines. */
function hashInteger(key: number): number {
  const folded = (key | 0) === key ? key : key ^ Math.imul((key / TWO_TO_32) | 0, 0x85ebca6b);
  const mixed = Math.imul(folded >> 4, 0x9e3779b1);
  return ((mixed ^ (mixed >>> 15)) + (folded & 15)) | 0;
}

const fraction = new Float64Array(1);
const fractionWords = new Int32Array(fraction.buffer);

function hashFraction(key: number): number {
  fraction[0] = key;
  return hashWords();
}

function hashWords(): number {
  const folded = fractionWords[0] ^ Math.imul(fractionWords[1], 0x85ebca6b);
  const mixed = Math.imul(folded ^ (folded >>> 16), 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

const wide = new BigInt64Array(fraction.buffer);

function hashWide(key: bigint): number {
  wide[0] = key;
  return hashWords();
}

let hashedObjects = 0;

/** An object gets its hash when it is first needed, and keeps it above its mark. */
function hashObject(object: LuaObject): number {
  if (object.mark >> MARK_BITS === 0) {
    hashedObjects = (hashedObjects + 1) & 0xfffffff;
    object.mark |= (hashInteger(hashedObjects) & 0x1fffff || 1) << MARK_BITS;
  }
  return object.mark >> MARK_BITS;
}

function isLong(key: LuaValue): key is string {
  return typeof key === 'string' && key.length > LONGEST_HASHED;
}

export class HashPart {
  readonly keys: LuaValue[] = emptyWithRoom();
  readonly values: LuaValue[] = emptyWithRoom();
  /** How many keys are safe integers, those of cleared entries too. */
  integerCount = 0;
  /** The entry that a traversal reached last. */
  visited = 0;
  /** No entry before this one has a value. */
  firstLive = 0;
  /** Where traversals stop: entries that were added after the latest one came to this part are not its concern. */
  end = 0;
  seating: Seating | undefined = undefined;
  private indexed = false;
  /** The first entry of each chain, and in the second half the next after each entry: entry numbers plus one. */
  private links = NO_LINKS;
  private map: Map<LuaValue, number> | undefined = undefined;
  private longKeys: LongKeys | undefined = undefined;
  private fullMaps: Map<LuaValue, number>[] | undefined = undefined;

  /** @param capacity how many entries the part takes before the table reconsiders its layout */
  constructor(public capacity: number) {}

  /** The entry of a normalised key, or -1. */
  find(key: LuaValue): number {
    if (typeof key === 'number')
      return Number.isInteger(key) ? this.findInteger(key) : this.findChained(key, hashFraction(key));
    if (typeof key === 'bigint') return this.findChained(key, hashWide(key));
    if (typeof key !== 'object') return this.findOther(key);
    return key instanceof LuaFloat ? this.findOther(key.value) : this.findObject(key);
  }

  findInteger(key: number): number {
    const { keys, links } = this;
    if (this.seating !== undefined) return this.seating.find(key);
    if (this.integerCount === 0) return -1;
    const size = links.length >> 1;
    let entry = size === 0 ? keys.length - 1 : links[hashInteger(key) & (size - 1)] - 1;
    for (; entry >= 0; entry = size === 0 ? entry - 1 : links[size + entry] - 1) {
      const other = keys[entry];
      if (typeof other === 'number' && other === key) break;
    }
    return entry;
  }

  private findChained(key: number | bigint, hash: number): number {
    const { keys, links } = this;
    const size = links.length >> 1;
    if (size === 0) return this.indexed ? -1 : keys.indexOf(key);
    let entry = links[hash & (size - 1)] - 1;
    while (entry >= 0 && keys[entry] !== key) entry = links[size + entry] - 1;
    return entry;
  }

  findObject(key: LuaObject): number {
    const { keys, links } = this;
    const size = links.length >> 1;
    if (size === 0) return this.indexed ? -1 : keys.indexOf(key);
    // One that has no hash yet is in no chain.
    if (key.mark >> MARK_BITS === 0) return -1;
    let entry = links[hashObject(key) & (size - 1)] - 1;
    for (; entry >= 0; entry = links[size + entry] - 1) {
      const other = keys[entry];
      if (typeof other === 'object' && other === key) break;
    }
    return entry;
  }

  /** Finds a key that is neither an unboxed number nor an object. */
  findOther(key: LuaValue): number {
    if (this.longKeys !== undefined && isLong(key)) return this.longKeys.find(key);
    const map = this.map;
    if (map === undefined) return this.indexed ? -1 : this.keys.indexOf(key);
    const entry = map.get(key);
    if (entry !== undefined) return entry;
    return this.fullMaps === undefined ? -1 : (this.fullMaps.find((full) => full.has(key))?.get(key) ?? -1);
  }

  /** Adds a key that is not there. */
  append(key: LuaValue, value: LuaValue): void {
    if (this.seating !== undefined) this.unseat();
    const entry = this.keys.length;
    this.keys.push(key);
    this.values.push(value);
    if (Number.isInteger(key)) this.integerCount++;
    if (!this.indexed) {
      if (entry < LINEAR_SEARCH && !(key instanceof LuaFloat)) return;
      this.indexed = true;
      for (let earlier = 0; earlier < entry; earlier++) this.index(earlier);
    }
    this.index(entry);
  }

  /** Seats an integer key that is not there, if this part is seated or still empty, and has a place for it. */
  seat(key: number, value: LuaValue, rules: TableRules): boolean {
    if (this.keys.length === 0) {
      this.seating = new Seating(this.keys, this.values, this.capacity, rules);
      this.indexed = true;
    }
    if (this.seating === undefined || !this.seating.seat(key, value)) return false;
    this.integerCount++;
    this.firstLive = 0;
    return true;
  }

  /** Makes a seated part an ordinary one, with its entries in the same order. */
  unseat(): void {
    const keys = this.keys.splice(0);
    const values = this.values.splice(0);
    this.seating = undefined;
    this.indexed = false;
    this.integerCount = this.firstLive = 0;
    for (let place = 0; place < keys.length; place++)
      if (values[place] !== undefined) this.append(keys[place], values[place]);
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

  /** Makes an entry findable. Those before it already are. */
  private index(entry: number): void {
    const key = this.keys[entry];
    if (isLong(key)) return (this.longKeys ??= new LongKeys(this.keys)).add(entry);
    if (typeof key !== 'number' && !isObject(key) && typeof key !== 'bigint') {
      if ((this.map ??= new Map()).size >= MAP_CAPACITY) this.startNewMap();
      this.map.set(key instanceof LuaFloat ? key.value : key, entry);
      return;
    }
    if (entry * 2 >= this.links.length) {
      const size = Math.max(this.keys.length, this.capacity, entry < 256 ? entry * 4 : 0);
      this.links = new Int32Array(2 << (32 - Math.clz32(size - 1)));
      for (let earlier = 0; earlier < entry; earlier++) this.link(earlier);
    }
    this.link(entry);
  }

  private link(entry: number): void {
    const { links } = this;
    const key = this.keys[entry];
    const size = links.length >> 1;
    let chain: number;
    if (typeof key === 'number') chain = (Number.isInteger(key) ? hashInteger(key) : hashFraction(key)) & (size - 1);
    else if (isObject(key)) chain = hashObject(key) & (size - 1);
    else if (typeof key === 'bigint') chain = hashWide(key) & (size - 1);
    else return;
    links[size + entry] = links[chain];
    links[chain] = entry + 1;
  }
}
