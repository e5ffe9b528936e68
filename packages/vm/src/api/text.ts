/** Strings on their way between a state and its host. A loop is done with a short one before a `TextDecoder` has begun. */
import { decode, encode } from '../host/text';

const SHORT = 48;

/** What converts the other strings. Node puts its own, faster ways here. */
export const longText = { encode, decode };

function asciiLength(text: string): number {
  let length = 0;
  while (length < text.length && text.charCodeAt(length) < 0x80) length++;
  return length;
}

/** As `encode`. */
export function encodeText(text: string): string {
  if (text.length > SHORT) return longText.encode(text);
  if (asciiLength(text) === text.length) return text;
  const bytes: number[] = [];
  for (let index = 0; index < text.length; index++) {
    const point = text.codePointAt(index) as number;
    if (point >= 0xd800 && point <= 0xdfff) return encode(text);
    const following = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
    bytes.push(following === 0 ? point : ((0xff80 >> following) & 0xff) | (point >> (6 * following)));
    for (let left = following - 1; left >= 0; left--) bytes.push(0x80 | ((point >> (6 * left)) & 0x3f));
    if (following === 3) index++;
  }
  return String.fromCharCode(...bytes);
}

/** As `decode`, to which it leaves whatever is not valid. */
export function decodeText(bytes: string): string | Uint8Array {
  if (bytes.length > SHORT * 2) return longText.decode(bytes);
  if (asciiLength(bytes) === bytes.length) return bytes;
  const units: number[] = [];
  for (let index = 0; index < bytes.length;) {
    let point = bytes.charCodeAt(index++);
    if (point >= 0x80) {
      if (point < 0xc2 || point > 0xf4) return decode(bytes);
      const following = point < 0xe0 ? 1 : point < 0xf0 ? 2 : 3;
      point &= 0x3f >> following;
      for (let left = following; left > 0; left--) {
        const byte = bytes.charCodeAt(index++);
        if ((byte & 0xc0) !== 0x80) return decode(bytes);
        point = (point << 6) | (byte & 0x3f);
      }
      const isOverlong = following > 1 && point < (following === 2 ? 0x800 : 0x10000);
      if (isOverlong || point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff)) return decode(bytes);
    }
    if (point > 0xffff) units.push(0xd7c0 + (point >> 10));
    units.push(point > 0xffff ? 0xdc00 | (point & 0x3ff) : point);
  }
  return String.fromCharCode(...units);
}
