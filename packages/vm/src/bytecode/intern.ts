/**
 * How many of a chunk's strings are worth interning. A chunk with more is a data file: its strings are about as
 * large as the text that they keep alive, and few of them will be compared in hot code.
 */
export const INTERNED_PER_CHUNK = 1 << 16;
export const LONGEST_INTERNED = 256;

/** Chunks have many names in common, and to find one here takes a tenth of the time. */
const recent = new Map<string, string>();
const MOST_RECENT = 1 << 13;
const LONGEST_RECENT = 24;

/**
 * The engine's own copy of a string, got by using it as a property name. Such copies compare by identity, and unlike
 * a slice they do not keep alive the text that they came from.
 */
export function intern(text: string): string {
  let interned = recent.get(text);
  if (interned !== undefined) return interned;
  const holder: Record<string, boolean> = Object.create(null);
  holder[text] = true;
  interned = Object.keys(holder)[0];
  if (recent.size >= MOST_RECENT) recent.clear();
  if (text.length <= LONGEST_RECENT) recent.set(interned, interned);
  return interned;
}
