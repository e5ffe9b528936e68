import { intern, INTERNED_PER_CHUNK } from './intern';

/** Reads little-endian values from a byte string, never past its end. */
export class ChunkReader {
  private position = 0;
  private stringCount = 0;
  private readonly scratch = new DataView(new ArrayBuffer(8));

  constructor(
    private readonly chunk: string,
    readonly fail: (cause: string) => never,
  ) {}

  /** Stops unless `count` more bytes exist. This comes before any allocation by a size that the chunk states. */
  require(count: number): void {
    if (count < 0 || count > this.chunk.length - this.position) this.fail('truncated chunk');
  }

  /** Moves past `count` bytes, and returns where they start. */
  private take(count: number): number {
    this.require(count);
    this.position += count;
    return this.position - count;
  }

  byte(): number {
    return this.chunk.charCodeAt(this.take(1));
  }

  bytes(count: number): string {
    return this.chunk.slice(this.take(count), this.position);
  }

  /** Bytes that will outlive the chunk. */
  string(length: number): string {
    const text = this.bytes(length);
    return this.stringCount++ < INTERNED_PER_CHUNK ? intern(text) : text;
  }

  int32(): number {
    const { chunk } = this;
    const at = this.take(4);
    const low = chunk.charCodeAt(at) | (chunk.charCodeAt(at + 1) << 8);
    return low | (chunk.charCodeAt(at + 2) << 16) | (chunk.charCodeAt(at + 3) << 24);
  }

  words(count: number): Int32Array {
    this.require(count * 4);
    const words = new Int32Array(count);
    for (let i = 0; i < count; i++) words[i] = this.int32();
    return words;
  }

  private eightBytes(): DataView {
    this.scratch.setInt32(0, this.int32(), true);
    this.scratch.setInt32(4, this.int32(), true);
    return this.scratch;
  }

  int64(): bigint {
    return this.eightBytes().getBigInt64(0, true);
  }

  float64(): number {
    return this.eightBytes().getFloat64(0, true);
  }
}
