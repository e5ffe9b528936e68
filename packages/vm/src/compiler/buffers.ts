/** A copy of a full buffer, with room for as much again. */
export function doubled(buffer: Int32Array): Int32Array {
  const larger = new Int32Array(buffer.length * 2);
  larger.set(buffer);
  return larger;
}
