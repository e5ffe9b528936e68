/** The standard libraries. Which there are, and what is in them, is for each version to say. */
import type { Host } from '../host/host';
import type { LibraryName } from '../runtime/state/library-rules';
import type { Machine } from '../runtime/state/machine';

/** In the order in which they are opened. */
export const LIBRARY_NAMES: readonly LibraryName[] = [
  'base',
  'package',
  'coroutine',
  'table',
  'io',
  'os',
  'string',
  'math',
  'utf8',
  'debug',
  'bit32',
];

/** Opens the libraries named, or all of them. One that the state's version of Lua lacks is left out. */
export function openLibraries(vm: Machine, host: Host, names: readonly LibraryName[] = LIBRARY_NAMES): void {
  for (const name of LIBRARY_NAMES) {
    if (names.includes(name)) for (const open of vm.version.libraries[name] ?? []) open(vm, host);
  }
}
