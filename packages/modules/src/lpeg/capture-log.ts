/**
 * The captures of a match, as the machine notes them: an entry is a capture's index in the program, its start and its
 * end. A capture with others inside has OPEN for its end, and is followed by theirs and by a CLOSE entry, which has
 * the end. Entries are addressed by the offset of their first word.
 */
export const ENTRY = 3;
export const OPEN = -1;
export const CLOSE = -1;

/** The last entry of the capture at `entry`: itself, or the one that closes it. */
export function lastEntryOf(log: Int32Array, entry: number): number {
  for (let depth = 0; ; entry += ENTRY) {
    if (log[entry] === CLOSE) depth--;
    else if (log[entry + 2] === OPEN) depth++;
    if (depth === 0) return entry;
  }
}

/** The first entry of the capture whose last is `entry`. */
export function firstEntryOf(log: Int32Array, entry: number): number {
  for (let depth = 0; ; entry -= ENTRY) {
    if (log[entry] === CLOSE) depth++;
    else if (log[entry + 2] === OPEN) depth--;
    if (depth <= 0) return entry;
  }
}
