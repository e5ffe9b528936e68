/**
 * Modules on `package.cpath`. A JavaScript file stands where the reference has a C library. It exports a NativeModule,
 * as its default or, like a C library, under a name such as `luaopen_socket_core`.
 */
import type { Host } from '../../host/host';
import { SystemError } from '../../host/system-error';
import { encode } from '../../host/text';
import type { Task } from '../../runtime/state/frames';
import type { Outcome } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import type { LuaTable } from '../../values/table';
import { findLastResort } from './last-resort';
import type { NativeModule } from './native-api';
import { nativeLoader } from './native-binding';
import { findModule, loadingError, searcherMessage } from './paths';

/** `stage` says whether the file could not be loaded, or lacks the function. */
interface Refusal {
  readonly stage: 'open' | 'init';
  readonly message: string;
}

const DEFAULT = 'default';
const C_LIBRARY =
  'is a C library, which Perilune cannot load; install a Lua or JavaScript version of the module, ' +
  "or write one as Perilune's docs/modules.md describes";

const isJavaScript = (file: string): boolean => /\.[cm]?js$/.test(file);

function loadExports(host: Host, file: string): { exports: Record<string, unknown> } | Refusal {
  if (!host.isReadable(file)) return { stage: 'open', message: `${file}: cannot open file` };
  if (!isJavaScript(file)) return { stage: 'open', message: `${file} ${C_LIBRARY}` };
  try {
    const exports = host.loadNativeModule(file);
    return { exports: { ...(typeof exports === 'function' && { [DEFAULT]: exports }), ...Object(exports) } };
  } catch (thrown) {
    const cause = thrown instanceof SystemError || thrown instanceof Error ? thrown.message : String(thrown);
    return { stage: 'open', message: `${file}: ${encode(cause)}` };
  }
}

/** The first of these functions that a file exports. */
function findOpener(host: Host, file: string, symbols: string[]): NativeModule | Refusal {
  const loaded = loadExports(host, file);
  if ('stage' in loaded) return loaded;
  const { exports } = loaded;
  const found = symbols.find((symbol) => Object.hasOwn(exports, symbol) && typeof exports[symbol] === 'function');
  if (found !== undefined) return exports[found] as NativeModule;
  return { stage: 'init', message: `${file}: undefined symbol: ${symbols[0]}` };
}

/** A name with a hyphen is tried by what comes before it, and then by what comes after. */
function openerNames(name: string): string[] {
  const hyphen = name.indexOf('-');
  const parts = hyphen < 0 ? [name] : [name.slice(0, hyphen), name.slice(hyphen + 1)];
  return parts.map((part) => `luaopen_${part.replaceAll('.', '_')}`);
}

/** `package.loadlib` */
export function loadLibrary(vm: Machine, host: Host, file: string, symbol: string): Outcome {
  const result = symbol === '*' ? loadExports(host, file) : findOpener(host, file, [symbol]);
  if (typeof result === 'function') return nativeLoader(vm, host, result);
  if ('exports' in result) return true;
  vm.heap.allocateString(result.message.length);
  return vm.triple(undefined, result.message, result.stage);
}

/** Looks for the module `name` in the file for `fileName`: the module's own name, or its root package's. */
export function* searchNative(vm: Machine, host: Host, library: LuaTable, name: string, fileName: string): Task {
  const search = yield* findModule(vm, host, library, 'cpath', fileName);
  if (search.file === undefined) return search.message;
  let file = search.file;
  if (!isJavaScript(file)) {
    // A C library hides neither a JavaScript file further along the path nor a bundled module.
    const isReadable = (path: string): boolean => isJavaScript(path) && host.isReadable(path);
    file = (yield* findModule(vm, { ...host, isReadable }, library, 'cpath', fileName)).file ?? file;
    if (!isJavaScript(file) && findLastResort(vm, name) !== undefined) return vm.none();
  }
  const isOwnFile = fileName === name;
  const opener = findOpener(host, file, [...openerNames(name), ...(isOwnFile ? [DEFAULT] : [])]);
  if (typeof opener === 'function') return vm.pair(nativeLoader(vm, host, opener), file);
  if (opener.stage === 'open' || isOwnFile) throw loadingError(name, file, opener.message);
  return searcherMessage(vm, [`no module '${name}' in file '${file}'`]);
}
