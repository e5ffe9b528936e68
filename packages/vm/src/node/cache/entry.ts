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

/** The contents, if the entry is whole and has this label. It spoils the second half of `entry`. */
export function unpackEntry(label: string, entry: Buffer): Buffer | undefined {
  const labelEnd = LABEL_AT + Buffer.byteLength(label);
  const start = inWords(labelEnd);
  if (entry.length < start || entry.toString('utf8', LABEL_AT, labelEnd) !== label) return undefined;
  const length = entry.readUInt32LE(0);
  const half = start + inWords(length);
  const isWhole = entry.length === 2 * half && entry.subarray(half).swap64().equals(entry.subarray(0, half));
  return isWhole ? entry.subarray(start, start + length) : undefined;
}
