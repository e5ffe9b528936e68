/** Where a library function already does what the C API asks for, in each version's way, it is called. */
import type { LibraryName, LuaTable, LuaValue, NativeFunction, Outcome } from '@perilune/vm/vocabulary';
import type { Bridge } from './bridge';
import { runtime } from './runtime';

/** Does something, and then gives some tables the entries that they had before. */
function withoutTrace(tables: readonly LuaTable[], action: () => void): void {
  const before = tables.map((table) => {
    const entries = new Map<LuaValue, LuaValue>();
    runtime.forEachEntry(table, (key, value) => entries.set(key, value));
    return entries;
  });
  action();
  tables.forEach((table, place) => runtime.forEachEntry(table, (key) => table.set(key, before[place].get(key))));
}

/**
 * Calls a function such as `debug.getinfo`, whatever scripts have done to its table, and even if its library is not
 * open. No hook sees the call.
 */
export function callStandard({ vm, host }: Bridge, name: string, args: readonly LuaValue[]): Outcome {
  if (!vm.intrinsics.has(name)) {
    const library = (name.includes('.') ? name.split('.')[0] : 'base') as LibraryName;
    withoutTrace([vm.globals, vm.loaded], () => runtime.openLibraries(vm, host, [library]));
  }
  return (vm.intrinsics.get(name) as NativeFunction).code(...args);
}

/** Opens a library unless it is open, and gives its table. */
export function openStandard({ vm, host }: Bridge, library: LibraryName): LuaValue {
  const name = library === 'base' ? '_G' : library;
  if (vm.loaded.getString(name) === undefined) runtime.openLibraries(vm, host, [library]);
  return vm.loaded.getString(name);
}
