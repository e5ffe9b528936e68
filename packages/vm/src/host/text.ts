/** The edge between JavaScript's text and bytes and Lua's byte strings. */

const NOT_ASCII = /[^\0-\x7f]/;
/** How many bytes go into one call of `String.fromCharCode`. */
const PIECE = 8192;

export function stringOfBytes(bytes: Uint8Array): string {
  let string = '';
  for (let start = 0; start < bytes.length; start += PIECE) {
    string += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(start, start + PIECE)) as string;
  }
  return string;
}

export function bytesOfString(string: string): Uint8Array {
  const bytes = new Uint8Array(string.length);
  for (let index = 0; index < string.length; index++) bytes[index] = string.charCodeAt(index);
  return bytes;
}

/** The Lua string for text, in UTF-8, or for bytes. */
export function encode(content: string | Uint8Array): string {
  if (typeof content !== 'string') return stringOfBytes(content);
  return NOT_ASCII.test(content) ? stringOfBytes(new TextEncoder().encode(content)) : content;
}

/** A Lua string as text if it is valid UTF-8, and otherwise as bytes. Nothing is lost either way. */
export function decode(string: string): string | Uint8Array {
  if (!NOT_ASCII.test(string)) return string;
  const bytes = bytesOfString(string);
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return bytes;
  }
}

/** A Lua string as text to show, with U+FFFD for what is not UTF-8. */
export function display(string: string): string {
  const content = decode(string);
  return typeof content === 'string' ? content : new TextDecoder().decode(content);
}

/** The exact bytes of a string that came from Lua, in whichever form it arrived. */
export function bytes(content: string | Uint8Array): Uint8Array {
  return typeof content === 'string' ? new TextEncoder().encode(content) : content;
}
