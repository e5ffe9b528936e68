import { MARK_BITS } from '../../values/value';

const FIRST_ADDRESS = 0x55d0c0a01000;
const DIGITS = 12;
const DIGIT_CODES = Array.from('0123456789abcdef', (digit) => digit.charCodeAt(0));
/** The labels that are worth a template. */
const COMMON_LABELS = ['', 'table: ', 'function: '];
const SPACING = 64;
/** The numbers that fit above an object's mark, while that stays a small integer on every engine. */
const MOST_INLINE = 1 << (30 - MARK_BITS);

/**
 * Made-up addresses, such as `0x55d0c0a01040`: distinct for each object, and the same in every run. An object that
 * has no hash yet takes its number, negated, for one. That spares it a WeakMap entry, which V8 is slow to drop.
 */
export class Addresses {
  private readonly numbers = new WeakMap<object, number>();
  private count = 0;
  private readonly templates = COMMON_LABELS.map((label) =>
    Array.from(`${label}0x${'0'.repeat(DIGITS)}`, (character) => character.charCodeAt(0)),
  );

  /** The address after a label. It is made in one piece, which `toString(16)` and concatenation are too slow for. */
  of(object: object, label: string): string {
    const codes = this.templates[COMMON_LABELS.indexOf(label)] as number[] | undefined;
    if (codes === undefined) return label + this.of(object, '');
    const address = FIRST_ADDRESS + this.numberOf(object) * SPACING;
    const high = (address / 2 ** 24) | 0;
    const low = address & 0xffffff;
    for (let digit = 0, last = codes.length - 1; digit < DIGITS / 2; digit++) {
      codes[last - digit] = DIGIT_CODES[(low >> (digit * 4)) & 15];
      codes[last - digit - DIGITS / 2] = DIGIT_CODES[(high >> (digit * 4)) & 15];
    }
    return String.fromCharCode.apply(null, codes);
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
