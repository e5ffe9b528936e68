/** Changes of case and of order, done on bytes in bulk. JavaScript's own would change accented letters too. */
import { stringOfBytes } from '../../host/text';
import type { Machine } from '../../runtime/state/machine';
import { BLOCK_BYTES, workOfBytes } from '../../values/meter';

/** A block of bytes, seen also as words, and its ways to and from a string. */
interface Scratch {
  readonly bytes: Uint8Array;
  readonly words: Int32Array;
  write(text: string): void;
  read(start: number, end: number): string;
}

/** Up to this length, a string is not worth the trip through a block. */
const SHORT_TEXT = 12;
const EACH_BYTE = 0x01010101;

let scratch: Scratch | undefined;

/** Where there is a Buffer, it converts many times as fast as JavaScript can. */
function createScratch(): Scratch {
  const words = new Int32Array(BLOCK_BYTES / 4);
  const bytes = new Uint8Array(words.buffer);
  const buffer = (globalThis as Partial<typeof globalThis>).Buffer?.from(words.buffer);
  if (buffer !== undefined) {
    return {
      bytes,
      words,
      write: (text) => buffer.write(text, 'latin1'),
      read: (start, end) => buffer.toString('latin1', start, end),
    };
  }
  return {
    bytes,
    words,
    write(text) {
      for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
    },
    read: (start, end) => stringOfBytes(bytes.subarray(start, end)),
  };
}

function load(vm: Machine, text: string): Scratch {
  vm.spend(workOfBytes(text.length));
  (scratch ??= createScratch()).write(text);
  return scratch;
}

/** Switches four bytes at a time. Adding to the low seven bits of a byte carries into the eighth from a bound on. */
function switchWords(words: Int32Array, count: number, firstLetter: number): void {
  const toFirst = Math.imul(0x80 - firstLetter, EACH_BYTE);
  const pastLast = Math.imul(0x80 - firstLetter - 26, EACH_BYTE);
  for (let index = 0; index < count; index++) {
    const word = words[index];
    const low = word & 0x7f7f7f7f;
    const isLetter = ((low + toFirst) | 0) & ~((low + pastLast) | 0) & ~word;
    words[index] = word ^ ((isLetter >> 2) & 0x20202020);
  }
}

/** Switches the case of the 26 letters from `firstLetter` on. */
export function switchCase(vm: Machine, text: string, firstLetter: number): string {
  let result = '';
  if (text.length <= SHORT_TEXT) {
    for (let index = 0; index < text.length; index++) {
      const byte = text.charCodeAt(index);
      result += String.fromCharCode(byte >= firstLetter && byte < firstLetter + 26 ? byte ^ 32 : byte);
    }
    return result;
  }
  for (let start = 0; start < text.length; start += BLOCK_BYTES) {
    const piece = text.slice(start, start + BLOCK_BYTES);
    const block = load(vm, piece);
    switchWords(block.words, (piece.length + 3) >> 2, firstLetter);
    result += block.read(0, piece.length);
  }
  return result;
}

export function reversed(vm: Machine, text: string): string {
  let result = '';
  if (text.length <= SHORT_TEXT) {
    for (let index = text.length - 1; index >= 0; index--) result += text[index];
    return result;
  }
  for (let end = text.length; end > 0; end -= BLOCK_BYTES) {
    const piece = text.slice(Math.max(end - BLOCK_BYTES, 0), end);
    const block = load(vm, piece);
    block.bytes.subarray(0, piece.length).reverse();
    result += block.read(0, piece.length);
  }
  return result;
}
