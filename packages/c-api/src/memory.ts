/**
 * Memory that C may point into. It belongs to JavaScript buffers, which never move, so V8 frees it once nothing refers
 * to its Block. Small blocks share a slab, since a buffer is slow to make.
 */
import { addon } from './addon';
import { Limit } from './layout';

const SLAB_BYTES = 4096;
const LARGEST_SHARED = 512;
/** As `malloc` gives. */
const ALIGNMENT = 16;
/** Below this, a loop is quicker than a call into Node. */
const SHORT_TEXT = 40;

interface Bytes extends Buffer {
  latin1Slice(start: number, end: number): string;
  latin1Write(text: string, offset: number, length: number): number;
}

export class Slab {
  readonly bytes: Bytes;
  readonly address: number;

  constructor(size: number) {
    this.bytes = Buffer.from(new ArrayBuffer(size)) as Buffer as Bytes;
    this.address = addon.addressOf(this.bytes);
  }

  words(offset: number, count: number): Int32Array {
    return new Int32Array(this.bytes.buffer, offset, count);
  }
}

export class Block {
  readonly address: number;

  constructor(
    readonly slab: Slab,
    readonly offset: number,
    readonly size: number,
  ) {
    this.address = slab.address + offset;
  }

  words(): Int32Array {
    return this.slab.words(this.offset, this.size >> 2);
  }

  write(text: string): void {
    const { offset } = this;
    const { bytes } = this.slab;
    if (text.length > SHORT_TEXT) bytes.latin1Write(text, offset, text.length);
    else for (let index = 0; index < text.length; index++) bytes[offset + index] = text.charCodeAt(index);
  }
}

/** Gives blocks of zeros. Those of one arena should live about as long as one another. */
export class Arena {
  private slab: Slab | undefined = undefined;
  private used = SLAB_BYTES;

  allocate(size: number): Block {
    if (size > LARGEST_SHARED) return new Block(new Slab(size), 0, size);
    const room = (Math.max(size, 1) + ALIGNMENT - 1) & -ALIGNMENT;
    if (this.used + room > SLAB_BYTES) {
      this.slab = new Slab(SLAB_BYTES);
      this.used = 0;
    }
    this.used += room;
    return new Block(this.slab as Slab, this.used - room, size);
  }
}

const recentTexts = new Array<string>(Limit.RecentTexts).fill('');
const recentSerials = new Int32Array(Limit.RecentTexts);

/** The string that was made for the short text to which C has given this place and serial, if it is still known. */
export function recentText(place: number, serial: number): string | undefined {
  return serial !== 0 && recentSerials[place] === serial ? recentTexts[place] : undefined;
}

export function rememberText(place: number, serial: number, text: string): void {
  if (serial === 0) return;
  recentSerials[place] = serial;
  recentTexts[place] = text;
}
