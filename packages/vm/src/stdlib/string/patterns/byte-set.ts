import { meter } from '../../../values/meter';

/** Sets of bytes, as tables that hold 1 for each member. A further entry stands for the end of the subject. */
export type ByteSet = Uint8Array;

export const END = 256;

/** The members of each class in the C locale, as pairs of first and last byte. */
const CLASS_RANGES: Readonly<Record<string, string | undefined>> = {
  a: 'AZaz',
  c: '\0\x1f\x7f\x7f',
  d: '09',
  g: '!~',
  l: 'az',
  p: '!/:@[`{~',
  s: '\t\r  ',
  u: 'AZ',
  w: '09AZaz',
  x: '09AFaf',
  z: '\0\0',
};

export function emptySet(): ByteSet {
  return new Uint8Array(END + 1);
}

/** Whether a character names a class when it follows `%`. */
export function isClassLetter(letter: string): boolean {
  return letter <= 'z' && CLASS_RANGES[letter.toLowerCase()] !== undefined;
}

/** Adds what `%` and a character stand for. */
function addEscape(set: ByteSet, letter: string): void {
  if (!isClassLetter(letter)) return void (set[letter.charCodeAt(0)] = 1);
  const ranges = CLASS_RANGES[letter.toLowerCase()] as string;
  let gap = 0;
  for (let index = 0; index < ranges.length; index += 2) {
    const start = ranges.charCodeAt(index);
    const end = ranges.charCodeAt(index + 1) + 1;
    if (letter >= 'a') set.fill(1, start, end);
    else set.fill(1, gap, start);
    gap = end;
  }
  if (letter < 'a') set.fill(1, gap, END);
}

/** Adds what stands between square brackets. */
function addBracketed(set: ByteSet, source: string): void {
  const negated = source[1] === '^';
  const close = source.length - 1;
  for (let index = negated ? 2 : 1; index < close; index++) {
    meter.spend(1);
    if (source[index] === '%') {
      addEscape(set, source[++index]);
    } else if (source[index + 1] === '-' && index + 2 < close) {
      set.fill(1, source.charCodeAt(index), source.charCodeAt(index + 2) + 1);
      index += 2;
    } else {
      set[source.charCodeAt(index)] = 1;
    }
  }
  if (negated) for (let byte = 0; byte < END; byte++) set[byte] ^= 1;
}

/** The bytes that a well-formed single-character pattern matches: `x`, `.`, `%x` or `[...]`. */
export function parseSet(source: string): ByteSet {
  const set = emptySet();
  if (source === '.') set.fill(1, 0, END);
  else if (source.length === 1) set[source.charCodeAt(0)] = 1;
  else if (source[0] === '%') addEscape(set, source[1]);
  else addBracketed(set, source);
  return set;
}

export function setOf(member: number): ByteSet {
  const set = emptySet();
  set[member] = 1;
  return set;
}

export function union(left: ByteSet, right: ByteSet): ByteSet {
  const set = left.slice();
  for (let byte = 0; byte <= END; byte++) set[byte] |= right[byte];
  return set;
}

export function overlap(left: ByteSet, right: ByteSet): boolean {
  for (let byte = 0; byte < END; byte++) if ((left[byte] & right[byte]) !== 0) return true;
  return false;
}

/** The set's member, as a character, if it has just one and that is a byte. */
export function onlyMember(set: ByteSet): string | undefined {
  const first = set.indexOf(1);
  return first >= 0 && first < END && first === set.lastIndexOf(1) ? String.fromCharCode(first) : undefined;
}
