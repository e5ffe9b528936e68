/** A set of what can come next in a subject: bits 0 to 255 are bytes, and bit 256 is the end of the subject. */
export type ByteSet = bigint;

export const END_OF_SUBJECT = 256;
/** The number of things that can come next. */
export const LOOKAHEADS = 257;

export const NOTHING: ByteSet = 0n;
export const ANY_BYTE: ByteSet = (1n << 256n) - 1n;
export const ANYTHING: ByteSet = (1n << 257n) - 1n;

export function byteSet(byte: number): ByteSet {
  return 1n << BigInt(byte);
}

export function rangeSet(first: number, last: number): ByteSet {
  return first > last ? NOTHING : byteSet(last + 1) - byteSet(first);
}

export function textSet(text: string): ByteSet {
  const isMember = new Uint8Array(256);
  let set = NOTHING;
  for (let index = 0; index < text.length; index++) {
    const byte = text.charCodeAt(index);
    if (isMember[byte] === 0) set |= byteSet(byte);
    isMember[byte] = 1;
  }
  return set;
}

export function isSubset(set: ByteSet, other: ByteSet): boolean {
  return (set & other) === set;
}

export function forEachMember(set: ByteSet, visit: (lookahead: number) => void): void {
  const bits = set.toString(2);
  for (let at = bits.indexOf('1'); at >= 0; at = bits.indexOf('1', at + 1)) visit(bits.length - 1 - at);
}
