import { meter, workOfBytes } from './meter';
import type { LuaValue } from './value';

/** V8 hashes a string longer than this by its length alone, so in a Map all keys of one length would collide. */
export const LONGEST_HASHED = 16383;
/** Comparing with a few keys is faster than reading all of one. */
const FEW = 8;

function hashOf(text: string): number {
  let even = text.length;
  let odd = 0;
  for (let index = text.length - 1; index > 0; index -= 2) {
    even = (Math.imul(even, 31) + text.charCodeAt(index)) | 0;
    odd = (Math.imul(odd, 131) + text.charCodeAt(index - 1)) | 0;
  }
  return (even ^ odd) >> 2;
}

/** Finds the entries of a hash part whose keys are very long strings. */
export class LongKeys {
  /** By the hash of the key, or all under 0 while there are few. */
  private readonly entries = new Map<number, number[]>();
  private count = 0;
  /** A store looks for its key before it adds it, and a loop may use one key many times. */
  private lastKey = '';
  private lastHash = 0;

  constructor(private readonly keys: readonly LuaValue[]) {}

  find(key: string): number {
    return this.entries.get(this.hash(key))?.find((entry) => this.keys[entry] === key) ?? -1;
  }

  add(entry: number): void {
    const earlier = ++this.count === FEW + 1 ? (this.entries.get(0) as number[]).splice(0) : [];
    for (const each of [...earlier, entry]) {
      const hash = this.hash(this.keys[each] as string);
      const alike = this.entries.get(hash);
      if (alike === undefined) this.entries.set(hash, [each]);
      else alike.push(each);
    }
  }

  private hash(key: string): number {
    meter.charge(workOfBytes(key.length));
    if (this.count <= FEW) return 0;
    if (key === this.lastKey) return this.lastHash;
    return (this.lastHash = hashOf((this.lastKey = key)));
  }
}
