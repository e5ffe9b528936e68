/**
 * Compiled Lua in the cache folder. The files of one folder share a shelf, as a program tends to load many of them.
 * The first file, which is the script, has a shelf to itself, and so has a chunk that is large or is no file.
 */
import type { LuaVersion, Proto } from '../../bytecode/proto';
import type { ChunkStore, StoredChunk } from '../../runtime/state/archive';
import { Cache, runtimeStamp } from './index';
import { Shelf } from './shelf';

declare const VM_BUILD: string | undefined;

/** Anything shorter is compiled as quickly as it is found. */
const LEAST_FILE = 200;
const LEAST_ALONE = 500;
const MOST_SHARED = 128 << 10;
const MOST_SOURCE = 4 << 20;
/** A program that makes code without end must not have all of it kept. */
const MOST_SHELVES = 256;
const MOST_ADDED = 16 << 20;
const SAMPLES = 64;

/** Tells most texts apart, from a few of their bytes. */
function sample(text: string): string {
  let hash = 0;
  const stride = Math.ceil(text.length / SAMPLES);
  for (let index = text.length - 1; index >= 0; index -= stride)
    hash = (Math.imul(hash, 131) + text.charCodeAt(index)) | 0;
  return `${text.length}-${(hash >>> 0).toString(36)}`;
}

export class CachedChunks implements ChunkStore {
  private readonly shelves = new Map<string, Shelf>();
  private script: string | undefined = undefined;
  /** How much source this process has had to compile. */
  addedBytes = 0;
  private isChanged = false;

  private cache: Cache | undefined = undefined;

  /** @param onChange called when there is first something to save */
  constructor(
    private readonly folder: string,
    private readonly onChange?: () => void,
  ) {}

  find(source: string, chunkName: string, version: LuaVersion): StoredChunk | undefined {
    return this.shelfFor(source, chunkName, version)?.find(source, chunkName, version);
  }

  keep(source: string, chunkName: string, proto: Proto): StoredChunk {
    const shelf = this.shelfFor(source, chunkName, proto.version);
    if (shelf === undefined || (this.addedBytes += source.length) > MOST_ADDED) return { proto, archive: undefined };
    return shelf.add(source, chunkName, proto);
  }

  /** Writes what has been compiled since the last time. */
  save(): void {
    if (!this.isChanged) return;
    this.isChanged = false;
    const cache = this.cache?.isWritable() ? this.cache : undefined;
    for (const [name, shelf] of this.shelves) {
      if (!shelf.isChanged) continue;
      shelf.settle();
      cache?.write(name, shelf.toEntry());
    }
  }

  private readonly noteChange = (): void => {
    if (!this.isChanged) this.onChange?.();
    this.isChanged = true;
  };

  private open(): Cache | undefined {
    if (this.cache !== undefined) return this.cache;
    // Sources that have not been bundled have no name.
    const stamp = typeof VM_BUILD === 'string' ? runtimeStamp(VM_BUILD) : undefined;
    return (this.cache = stamp === undefined ? undefined : new Cache(this.folder, stamp));
  }

  private shelfFor(source: string, chunkName: string, version: LuaVersion): Shelf | undefined {
    const isFile = chunkName[0] === '@';
    if (isFile) this.script ??= chunkName;
    const isShared = isFile && chunkName !== this.script && source.length <= MOST_SHARED;
    if (source.length < (isShared ? LEAST_FILE : LEAST_ALONE) || source.length > MOST_SOURCE) return undefined;
    const folderEnd = Math.max(chunkName.lastIndexOf('/'), chunkName.lastIndexOf('\\'));
    const name = `lua${version.replace('.', '')}-${sample(isShared ? chunkName.slice(0, folderEnd + 1) : source)}`;
    let shelf = this.shelves.get(name);
    if (shelf === undefined && this.shelves.size < MOST_SHELVES)
      this.shelves.set(name, (shelf = new Shelf(this.open()?.read(name), this.noteChange)));
    return shelf;
  }
}
