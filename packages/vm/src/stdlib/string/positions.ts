/** Lua counts positions in a string from 1, or from the end when they are negative. Offsets count from 0. */

/** The offset at which a range starts. It may be past the end. */
export function startOffset(position: number, length: number): number {
  if (position > 0) return position - 1;
  return position === 0 || position < -length ? 0 : length + position;
}

/** The offset just after a range. */
export function endOffset(position: number, length: number): number {
  if (position >= 0) return position > length ? length : position;
  return position < -length ? 0 : length + position + 1;
}

/** A position counted from the start. One before the start gives 0. */
export function absolutePosition(position: number, length: number): number {
  return position >= 0 ? position : endOffset(position, length);
}
