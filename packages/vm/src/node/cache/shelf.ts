/**
 * Some compiled chunks that share one entry of the cache, since opening a file costs as much as compiling a short
 * module. Each is found by its whole source, so that no name, time or hash is trusted.
 *
 * In the entry each chunk is four lengths, and then its image's words, its image's text, its name and its source.
 */
import { makeImage, protoOfImage } from '../../bytecode/image';
import type { Image } from '../../bytecode/image';
import type { LuaVersion, Proto } from '../../bytecode/proto';
import { codeWeight } from '../../runtime/control/weights';

const LENGTHS = 4;
const WORD = Int32Array.BYTES_PER_ELEMENT;
/** Chunks that this process has not used are dropped beyond this size. */
const MOST_BYTES = 2 << 20;

const aligned = (length: number): number => Math.ceil(length / WORD) * WORD;

function pack(source: string, name: string, proto: Proto): Buffer {
  const { words, text } = makeImage(proto, codeWeight);
  const textAt = (LENGTHS + words.length) * WORD;
  const bytes = Buffer.alloc(aligned(textAt + text.length + name.length + source.length));
  const view = new Int32Array(bytes.buffer, bytes.byteOffset, LENGTHS + words.length);
  view.set([words.length, text.length, name.length, source.length]);
  view.set(words, LENGTHS);
  bytes.write(text + name + source, textAt, 'latin1');
  return bytes;
}

/** A chunk as it is in an entry. */
class Packed {
  readonly size: number;
  readonly sourceLength: number;
  isUsed = false;
  private readonly textAt: number;
  private readonly nameAt: number;
  private readonly sourceAt: number;
  private image: Image | undefined = undefined;

  /** @param words a view of all of `bytes` */
  constructor(
    private readonly bytes: Buffer,
    private readonly words: Int32Array,
    private readonly start: number,
  ) {
    const at = start / WORD;
    this.textAt = start + (LENGTHS + words[at]) * WORD;
    this.nameAt = this.textAt + words[at + 1];
    this.sourceAt = this.nameAt + words[at + 2];
    this.sourceLength = words[at + 3];
    this.size = aligned(this.sourceAt + this.sourceLength) - start;
  }

  get name(): string {
    return this.bytes.toString('latin1', this.nameAt, this.sourceAt);
  }

  get contents(): Buffer {
    return this.bytes.subarray(this.start, this.start + this.size);
  }

  imageOf(source: string): Image | undefined {
    const { bytes, sourceAt, textAt } = this;
    if (bytes.toString('latin1', sourceAt, sourceAt + this.sourceLength) !== source) return undefined;
    this.isUsed = true;
    return (this.image ??= {
      words: this.words.subarray(this.start / WORD + LENGTHS, textAt / WORD),
      text: bytes.toString('latin1', textAt, this.nameAt),
    });
  }
}

function unpack(bytes: Buffer): Packed[] {
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / WORD);
  const chunks: Packed[] = [];
  for (let start = 0; start < bytes.length; start += chunks[chunks.length - 1].size)
    chunks.push(new Packed(bytes, words, start));
  return chunks;
}

export class Shelf {
  private chunks: Packed[];
  /** By name: what has been compiled since the entry was read or written. */
  private readonly added = new Map<string, { source: string; proto: Proto }>();

  constructor(entry: Buffer | undefined) {
    this.chunks = entry === undefined ? [] : unpack(entry);
  }

  get isChanged(): boolean {
    return this.added.size > 0;
  }

  find(source: string, chunkName: string, version: LuaVersion): Proto | undefined {
    const { chunks } = this;
    for (let index = 0; index < chunks.length; index++) {
      const image = chunks[index].sourceLength === source.length ? chunks[index].imageOf(source) : undefined;
      if (image !== undefined) return protoOfImage(image, version, chunkName);
    }
    const added = this.added.get(chunkName);
    return added?.source === source ? added.proto : undefined;
  }

  add(source: string, chunkName: string, proto: Proto): void {
    this.added.set(chunkName, { source, proto });
  }

  /** The entry as it should now be. A chunk replaces the one of its name, which is its file before an edit. */
  toEntry(): Buffer {
    const parts = [...this.added].map(([name, { source, proto }]) => pack(source, name, proto));
    for (const chunk of this.chunks) if (chunk.isUsed && !this.added.has(chunk.name)) parts.push(chunk.contents);
    let size = parts.reduce((sum, { length }) => sum + length, 0);
    for (const chunk of this.chunks) {
      if (!chunk.isUsed && !this.added.has(chunk.name) && (size += chunk.size) <= MOST_BYTES)
        parts.push(chunk.contents);
    }
    const entry = Buffer.concat(parts);
    this.chunks = unpack(entry);
    this.added.clear();
    return entry;
  }
}
