export type SlotKey = number | bigint | boolean | undefined;

/** From this size on, a table of our own is worth its allocation. */
const LARGE = 1024;

const FLOAT = new Float64Array(1);
const HALVES = new Int32Array(FLOAT.buffer);

/**
 * A map to slots of constants. A data file has millions of numbers, on which a `Map` would spend half of the time to
 * compile and much of the memory. So once there are many, numbers go to typed arrays, with linear probing.
 */
export class SlotMap {
  private readonly map = new Map<SlotKey, number>();
  private keys: Float64Array | undefined = undefined;
  /** One more than the slot; 0 in a free entry. */
  private slots: Int32Array | undefined = undefined;
  private count = 0;

  get(key: SlotKey): number | undefined {
    const { keys, slots } = this;
    if (keys === undefined || slots === undefined || typeof key !== 'number') return this.map.get(key);
    const slot = slots[entryFor(keys, slots, key)];
    return slot === 0 ? undefined : slot - 1;
  }

  set(key: SlotKey, slot: number): void {
    const { keys, slots, map } = this;
    if (keys === undefined || slots === undefined || typeof key !== 'number') {
      if (map.set(key, slot).size !== LARGE || keys !== undefined) return;
      this.allocate(4 * LARGE);
      return map.forEach((value, earlier) => this.set(earlier, value));
    }
    const entry = entryFor(keys, slots, key);
    if (slots[entry] === 0) this.count++;
    keys[entry] = key;
    slots[entry] = slot + 1;
    if (this.count * 4 <= keys.length * 3) return;
    this.allocate(keys.length * 2);
    for (let old = 0; old < keys.length; old++) if (slots[old] !== 0) this.set(keys[old], slots[old] - 1);
  }

  private allocate(capacity: number): void {
    this.keys = new Float64Array(capacity);
    this.slots = new Int32Array(capacity);
    this.count = 0;
  }
}

/** The entry that has a key, or the free one where it would go. The top bits of the hash keep their order on growth. */
function entryFor(keys: Float64Array, slots: Int32Array, key: number): number {
  FLOAT[0] = key;
  const mixed = Math.imul(HALVES[0], 0x85ebca6b) ^ HALVES[1];
  const mask = keys.length - 1;
  let entry = Math.imul(mixed ^ (mixed >>> 15), 0x9e3779b1) >>> Math.clz32(mask);
  while (slots[entry] !== 0 && keys[entry] !== key) entry = (entry + 1) & mask;
  return entry;
}
