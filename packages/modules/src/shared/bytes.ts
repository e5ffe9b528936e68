/** Byte strings in and out of arrays: through Node's Buffer, which is faster, wherever there is one. */

const NodeBuffer = globalThis.Buffer as typeof Buffer | undefined;
/** How many bytes go into one call of `String.fromCharCode`. */
const PIECE = 8192;

/** An array whose contents are arbitrary. */
export function allocateBytes(length: number): Uint8Array {
  return NodeBuffer?.allocUnsafeSlow(length) ?? new Uint8Array(length);
}

export function writeBytes(bytes: Uint8Array, offset: number, text: string): void {
  if (NodeBuffer?.isBuffer(bytes)) bytes.write(text, offset, 'latin1');
  else for (let index = 0; index < text.length; index++) bytes[offset + index] = text.charCodeAt(index);
}

/** The string of the first bytes. */
export function readBytes(bytes: Uint8Array, length: number): string {
  if (NodeBuffer?.isBuffer(bytes)) return bytes.toString('latin1', 0, length);
  let text = '';
  for (let start = 0; start < length; start += PIECE) {
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(start, Math.min(start + PIECE, length)));
  }
  return text;
}
