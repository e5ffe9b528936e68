import type { ChunkFormat } from './chunk-format';
import type { Proto } from './proto';

/** How many bytes are turned into characters at a time: they travel as arguments. */
const CONVERSION_STEP = 8192;

/** A chunk as it is written: a growing run of little-endian bytes. */
export class ChunkWriter {
  private buffer = new Uint8Array(1024);
  private view = new DataView(this.buffer.buffer);
  length = 0;
  /** For a format that has each string only once: those written so far. */
  readonly stringNumbers = new Map<string, number>();

  constructor(
    private readonly format: ChunkFormat,
    readonly strips: boolean,
  ) {}

  /** Makes room for `count` more bytes, and returns where they go. */
  private extend(count: number): number {
    const start = this.length;
    this.length += count;
    if (this.length > this.buffer.length) {
      const larger = new Uint8Array(this.length * 2);
      larger.set(this.buffer);
      this.buffer = larger;
      this.view = new DataView(larger.buffer);
    }
    return start;
  }

  byte(value: number): void {
    const at = this.extend(1);
    this.buffer[at] = value;
  }

  bytes(text: string): void {
    const at = this.extend(text.length);
    for (let i = 0; i < text.length; i++) this.buffer[at + i] = text.charCodeAt(i);
  }

  int32(value: number): void {
    const at = this.extend(4);
    this.view.setInt32(at, value, true);
  }

  words(values: Int32Array): void {
    for (let i = 0; i < values.length; i++) this.int32(values[i]);
  }

  int64(value: bigint): void {
    const at = this.extend(8);
    this.view.setBigInt64(at, value, true);
  }

  float64(value: number): void {
    const at = this.extend(8);
    this.view.setFloat64(at, value, true);
  }

  int(value: number): void {
    this.format.writeInt(this, value);
  }

  string(text: string | undefined): void {
    this.format.writeString(this, text);
  }

  list<Item>(items: readonly Item[], write: (item: Item) => void): void {
    this.int(items.length);
    for (const item of items) write(item);
  }

  function(proto: Proto, outer: Proto | undefined): void {
    for (const part of this.format.parts) part.write(this, proto, outer);
  }

  /** All that was written, as a byte string. */
  toString(): string {
    const pieces: string[] = [];
    for (let at = 0; at < this.length; at += CONVERSION_STEP) {
      const piece = this.buffer.subarray(at, Math.min(at + CONVERSION_STEP, this.length));
      pieces.push(Reflect.apply(String.fromCharCode, undefined, piece));
    }
    return pieces.join('');
  }
}
