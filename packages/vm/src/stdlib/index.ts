/** The standard libraries. */
import type { Host } from '../host/host';
import type { Machine } from '../runtime/machine';
import { openBase } from './base';
import { openBit32 } from './bit32';
import { openCoroutine } from './coroutine';
import { openDebug } from './debug/index';
import { openIo } from './io/index';
import { openMath } from './math/index';
import { openOs } from './os/index';
import { openOutput } from './output';
import { openPackage } from './package/index';
import { openString } from './string/index';
import { openTable } from './table/index';
import { openUtf8 } from './utf8';

const LIBRARIES = {
  base(vm, host) {
    openBase(vm);
    openOutput(vm, host);
  },
  package: openPackage,
  coroutine: openCoroutine,
  table: openTable,
  io: openIo,
  os: openOs,
  string: openString,
  math: openMath,
  utf8: openUtf8,
  debug: openDebug,
  bit32: openBit32,
} satisfies Record<string, (vm: Machine, host: Host) => unknown>;

export type LibraryName = keyof typeof LIBRARIES;

export const LIBRARY_NAMES = Object.keys(LIBRARIES) as readonly LibraryName[];

/** Opens the libraries named, or all of them. One that the state's version of Lua lacks is left out. */
export function openLibraries(vm: Machine, host: Host, names: readonly LibraryName[] = LIBRARY_NAMES): void {
  for (const name of LIBRARY_NAMES) {
    if (names.includes(name) && (name !== 'bit32' || vm.dialect.version === '5.3')) LIBRARIES[name](vm, host);
  }
}
