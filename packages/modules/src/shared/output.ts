import type { NativeApi } from '@perilune/vm/native';
import { allocateBytes, readBytes, writeBytes } from './bytes';

const FIRST_CAPACITY = 1024;
/** A buffer that is kept counts toward no limit, so all outputs share one, of at most this size. */
const LARGEST_KEPT = 1 << 22;
/** The bytes to write between looks at the limits. */
const BYTES_PER_LOOK = 1 << 15;
/** Up to this length, a loop copies a text sooner than a call into Node does. */
const SHORT_TEXT = 32;
const NO_BUFFER = allocateBytes(0);

let spare: Uint8Array | undefined;

/**
 * Builds a string in a buffer, which is much faster than joining small strings, and pays for it as it grows. No Lua
 * code may run meanwhile.
 */
export class Output {
  length = 0;
  private buffer: Uint8Array = NO_BUFFER;
  /** The lengths at which the limits were last looked at, and at which they next are. */
  private paid = 0;
  private nextLook = 0;

  constructor(protected readonly lua: NativeApi) {}

  /** The string of what `fill` writes. */
  build(fill: () => void, keepsBuffer = true): string {
    this.buffer = spare ?? allocateBytes(FIRST_CAPACITY);
    this.length = this.paid = 0;
    this.nextLook = Math.min(this.buffer.length, BYTES_PER_LOOK);
    try {
      fill();
      this.lua.reserveString(this.length);
      return this.lua.countString(readBytes(this.buffer, this.length));
    } finally {
      spare = keepsBuffer && this.buffer.length <= LARGEST_KEPT ? this.buffer : undefined;
      this.buffer = NO_BUFFER;
      this.pay();
    }
  }

  put(byte: number): void {
    if (this.length === this.nextLook) this.makeRoom();
    this.buffer[this.length++] = byte;
  }

  write(text: string): void {
    if (text.length > SHORT_TEXT) return this.copy(text);
    for (let index = 0; index < text.length; index++) this.put(text.charCodeAt(index));
  }

  private copy(text: string): void {
    for (let start = 0; start < text.length;) {
      if (this.length === this.nextLook) this.makeRoom();
      const piece = text.slice(start, start + this.nextLook - this.length);
      writeBytes(this.buffer, this.length, piece);
      this.length += piece.length;
      start += piece.length;
    }
  }

  private pay(): void {
    const work = (this.length - this.paid) >> 2;
    this.paid = this.length;
    this.lua.spend(work);
  }

  /** Shared tables can make a text exponentially long, so this is where limits apply. */
  private makeRoom(): void {
    this.pay();
    if (this.length === this.buffer.length) {
      this.lua.reserveString(this.length);
      const larger = allocateBytes(this.length * 2);
      larger.set(this.buffer);
      this.buffer = larger;
    }
    this.nextLook = Math.min(this.buffer.length, this.length + BYTES_PER_LOOK);
  }
}
