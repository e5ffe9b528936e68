import type { ChunkFormat } from './chunk-format';
import { intern, INTERNED_PER_CHUNK } from './intern';
import type { LuaVersion, Proto } from './proto';

/** Deeper than any compiler nests functions, and shallow enough for recursion over them. */
const MAX_NESTING = 250;
const NO_WORDS = new Int32Array(0);

/** Reads a chunk's little-endian values, never past its end. */
export class ChunkReader {
  position = 0;
  /** How many upvalues the main function has, if the format says so ahead. */
  closureSize: number | undefined = undefined;
  /** For a format that has each string only once: those read so far. */
  readonly strings: string[] = [];
  private depth = 0;
  private stringCount = 0;
  private readonly scratch = new DataView(new ArrayBuffer(8));

  constructor(
    private readonly chunk: string,
    private readonly version: LuaVersion,
    private readonly format: ChunkFormat,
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
  lastingBytes(length: number): string {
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

  int(): number {
    return this.format.readInt(this);
  }

  string(): string | undefined {
    return this.format.readString(this);
  }

  list<Item>(read: () => Item): Item[] {
    const count = this.int();
    this.require(count);
    const items: Item[] = [];
    while (items.length < count) items.push(read());
    return items;
  }

  function(outer: Proto | undefined): Proto {
    if (this.depth++ > MAX_NESTING) this.fail('functions nested too deeply');
    const proto: Proto = {
      version: this.version,
      source: undefined,
      lineDefined: 0,
      lastLineDefined: 0,
      parameterCount: 0,
      isVararg: false,
      maxStackSize: 0,
      code: NO_WORDS,
      constants: [],
      upvalues: [],
      protos: [],
      lines: NO_WORDS,
      locals: [],
    };
    for (const part of this.format.parts) part.read(this, proto, outer);
    this.depth--;
    return proto;
  }
}
