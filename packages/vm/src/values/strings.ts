/**
 * Keeps a string from taking much more of the JavaScript heap than its length.
 *
 * V8 makes a substring as a view that keeps all of its source alive. Here lengths fall into classes, by powers of two,
 * and a piece is copied if it is in a lower class than its source. So a view, or a view of a view, is more than half
 * of what it keeps, and a loop of `s = s:sub(n)` copies less than twice the text in all.
 *
 * V8 makes a concatenation as a rope, whose every node outweighs a short piece. Flattening drops the nodes.
 */

/** V8 copies anything shorter by itself. */
export const SHORTEST_VIEW = 13;
/** All lengths up to this are one class. */
const SMALL_SOURCE = 255;
const ANYTHING = /(?:)/;

/** Whether a piece of this length must be copied out of a source of that one. */
export function needsCopy(length: number, sourceLength: number): boolean {
  return length >= SHORTEST_VIEW && length < sourceLength && (length ^ sourceLength) > (length | SMALL_SOURCE);
}

/** An equal string that shares nothing with this one. Cutting a rope flattens it first. */
export function copyOfString(text: string): string {
  return `${text} `.slice(0, -1);
}

/** A string that may be a view of a source of some length, or a rope of such views, as one that is safe to keep. */
export function detached(piece: string, sourceLength: number): string {
  return needsCopy(piece.length, sourceLength) ? copyOfString(piece) : piece;
}

/** The same string, in one piece. */
export function flattened(text: string): string {
  // Matching flattens a string in place.
  ANYTHING.test(text);
  return text;
}
