import type { LuaFunction } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import { perState } from '../per-state';

/** Gives the loader of a module, if it has one of that name. It should do the loading only when that is called. */
export type LastResort = (name: string) => LuaFunction | undefined;

const lastResortsOf = perState((): LastResort[] => []);

/** Adds a source of modules that `require` turns to when none of `package.searchers` has found one. */
export function addLastResort(vm: Machine, find: LastResort): void {
  lastResortsOf(vm).push(find);
}

export function findLastResort(vm: Machine, name: string): LuaFunction | undefined {
  for (const find of lastResortsOf(vm)) {
    const loader = find(name);
    if (loader !== undefined) return loader;
  }
  return undefined;
}
