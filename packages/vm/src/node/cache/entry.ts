/**
 * The form of a cache's file: a label that says what it is, and the contents twice, the second time with the bytes of
 * each word reversed. V8 does not check a code cache, and crashes on a damaged one. A checksum would take milliseconds
 * of each start, to load node:crypto or to run as cold JavaScript, where comparing two copies is a native call.
 */

/** V8 copies a code cache that is not aligned to this. */
const WORD = 8;
/** The length of the contents comes first. */
const LABEL_AT = 4;

const inWords = (length: number): number => Math.ceil(length / WORD) * WORD;

export function packEntry(label: string, contents: Uint8Array): Buffer {
  const copy = Buffer.alloc(inWords(LABEL_AT + Buffer.byteLength(label)) + inWords(contents.length));
  copy.writeUInt32LE(contents.length);
  copy.write(label, LABEL_AT);
  copy.set(contents, copy.length - inWords(contents.length));
  const entry = Buffer.concat([copy, copy]);
  entry.subarray(copy.length).swap64();
  return entry;
}

/** Fills a buffer from a place in the file, and says whether there was that much. */
export type ReadAt = (buffer: Buffer, position: number) => boolean;

/** The second copy passes through a buffer of this size. Fresh memory takes longer to touch than a file to read. */
const PIECE = 1 << 16;
let piece: Buffer | undefined;

/** The contents, if the entry is whole and has this label. */
export function readEntry(label: string, size: number, read: ReadAt): Buffer | undefined {
  const labelEnd = LABEL_AT + Buffer.byteLength(label);
  const start = inWords(labelEnd);
  const half = size / 2;
  if (half < start || half % WORD !== 0) return undefined;
  const first = Buffer.allocUnsafeSlow(half);
  if (!read(first, 0) || first.toString('utf8', LABEL_AT, labelEnd) !== label) return undefined;
  const length = first.readUInt32LE(0);
  if (half !== start + inWords(length)) return undefined;
  piece ??= Buffer.allocUnsafeSlow(PIECE);
  for (let from = 0; from < half; from += PIECE) {
    const second = piece.subarray(0, Math.min(PIECE, half - from));
    if (!read(second, half + from) || !second.swap64().equals(first.subarray(from, from + PIECE))) return undefined;
  }
  return first.subarray(start, start + length);
}
