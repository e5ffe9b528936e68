/** The compiled Lua that the states of a program share, by folder. */
import { resolve } from 'node:path';
import type { ChunkStore } from '../../runtime/state/archive';
import { CachedChunks } from './chunks';
import { userCacheFolder } from './index';

/** Writing waits until a burst of loading is over. */
const SAVE_DELAY_MS = 1000;

const stores = new Map<string, CachedChunks>();

function saveAll(): void {
  for (const store of stores.values()) store.save();
}

/** @param option as `LuaOptions.cache` */
export function sharedChunks(option: boolean | string): ChunkStore | undefined {
  if (typeof option !== 'boolean' && (typeof option !== 'string' || option === ''))
    throw new TypeError('cache must be a boolean or the path of a folder');
  const folder = typeof option === 'string' ? resolve(option) : option ? userCacheFolder() : undefined;
  if (folder === undefined) return undefined;
  if (stores.size === 0) process.once('exit', saveAll);
  if (!stores.has(folder))
    stores.set(folder, new CachedChunks(folder, () => setTimeout(saveAll, SAVE_DELAY_MS).unref()));
  return stores.get(folder);
}
