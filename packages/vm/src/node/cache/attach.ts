import type { Machine } from '../../runtime/state/machine';
import { CachedChunks } from './chunks';
import { userCacheFolder } from './index';

/** Gives a state the user's cache of compiled Lua, unless that is off. Call the result before the process ends. */
export function useCache(vm: Machine): () => void {
  const folder = userCacheFolder();
  const chunks = (vm.chunks = folder === undefined ? undefined : new CachedChunks(folder));
  return () => chunks?.save();
}
