import type { Machine } from '../../runtime/state/machine';
import { CachedChunks } from './chunks';
import { userCacheFolder } from './index';

/** Gives a state the user's cache of compiled Lua, unless that is off. Save it before the process ends. */
export function useCache(vm: Machine): CachedChunks | undefined {
  const folder = userCacheFolder();
  return (vm.chunks = folder === undefined ? undefined : new CachedChunks(folder));
}
