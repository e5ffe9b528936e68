import { MARK_BITS } from '../../values/value';

/** Addresses are this, followed by eight hexadecimal digits. */
const PREFIX = 0x55d0;
const FIRST_OFFSET = 0xc0a01000;
const SPACING = 64;
/** The numbers that fit above an object's mark, while that stays a small integer on every engine. */
const MOST_INLINE = 1 << (30 - MARK_BITS);

let hexadecimalBytes: string[] | undefined;

/** Several times as fast as `toString(16)` is on a number this large. */
function hexadecimal(offset: number): string {
  const pairs = (hexadecimalBytes ??= Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0')));
  const high = PREFIX + Math.floor(offset / 2 ** 32);
  const upper = pairs[high >> 8] + pairs[high & 255] + pairs[offset >>> 24] + pairs[(offset >> 16) & 255];
  return upper + pairs[(offset >> 8) & 255] + pairs[offset & 255];
}

/**
 * Made-up addresses, such as `0x55d0c0a01040`: distinct for each object, and the same in every run. An object that
 * has no hash yet takes its number, negated, for one. That spares it a WeakMap entry, which V8 is slow to drop.
 */
export class Addresses {
  private readonly numbers = new WeakMap<object, number>();
  private count = 0;

  of(object: object): string {
    return `0x${hexadecimal(FIRST_OFFSET + this.numberOf(object) * SPACING)}`;
  }

  private numberOf(object: { mark?: number }): number {
    const { mark } = object;
    if (mark !== undefined && mark < 0) return -(mark >> MARK_BITS);
    if (mark !== undefined && mark >> MARK_BITS === 0 && this.count < MOST_INLINE) {
      object.mark = mark | (-++this.count << MARK_BITS);
      return this.count;
    }
    let number = this.numbers.get(object);
    if (number === undefined) this.numbers.set(object, (number = ++this.count));
    return number;
  }
}
