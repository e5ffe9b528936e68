/**
 * Modules on `package.cpath`: C libraries, where the state has been given a way to them, and JavaScript files. Such a
 * file exports a NativeModule, as its default or, like a C library, under a name such as `luaopen_socket_core`.
 */
import type { Host } from '../../host/host';
import { SystemError } from '../../host/system-error';
import { encode } from '../../host/text';
import type { Task } from '../../runtime/state/frames';
import { NativeFunction } from '../../runtime/state/functions';
import type { Outcome } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import type { LuaTable } from '../../values/table';
import { perState } from '../per-state';
import { findLastResort } from './last-resort';
import type { NativeModule } from './native-api';
import { nativeLoader } from './native-binding';
import { findModule, loadingError, searcherMessage } from './paths';

/** `stage` says whether the file could not be loaded, or lacks the function. */
export interface Refusal {
  readonly stage: 'open' | 'init';
  readonly message: string;
}

/** A state's way to C libraries. */
export interface CLibraries {
  /** The first of these functions that a library has. Given none, it makes the library's symbols global. */
  load(file: string, symbols: readonly string[]): Loaded;
}

type Loaded = NativeFunction | true | Refusal;

const DEFAULT = 'default';

const isJavaScript = (file: string): boolean => /\.[cm]?js$/.test(file);

const cLibrariesOf = perState((): { connect?: () => CLibraries; libraries?: CLibraries } => ({}));

export function provideCLibraries(vm: Machine, connect: () => CLibraries): void {
  cLibrariesOf(vm).connect = connect;
}

function loadC(vm: Machine, host: Host, file: string, symbols: readonly string[]): Loaded {
  const known = cLibrariesOf(vm);
  known.libraries ??= known.connect?.();
  if (known.libraries !== undefined) return known.libraries.load(file, symbols);
  const problem = host.isReadable(file) ? ' is a C library, which this state may not load' : ': cannot open file';
  return { stage: 'open', message: file + problem };
}

function loadJavaScript(vm: Machine, host: Host, file: string, symbols: readonly string[]): Loaded {
  if (!host.isReadable(file)) return { stage: 'open', message: `${file}: cannot open file` };
  let exports: Record<string, unknown>;
  try {
    const whole = host.loadNativeModule(file);
    exports = { ...(typeof whole === 'function' && { [DEFAULT]: whole }), ...Object(whole) };
  } catch (thrown) {
    const cause = thrown instanceof SystemError || thrown instanceof Error ? thrown.message : String(thrown);
    return { stage: 'open', message: `${file}: ${encode(cause)}` };
  }
  if (symbols.length === 0) return true;
  const found = symbols.find((symbol) => Object.hasOwn(exports, symbol) && typeof exports[symbol] === 'function');
  if (found !== undefined) return nativeLoader(vm, host, exports[found] as NativeModule);
  return { stage: 'init', message: `${file}: undefined symbol: ${symbols[0]}` };
}

/** A name with a hyphen is tried by what comes before it, but for 5.1, and then by what comes after. */
function openerNames(vm: Machine, name: string): string[] {
  const hyphen = name.indexOf('-');
  const parts = [...(hyphen < 0 || vm.version.name === '5.1' ? [] : [name.slice(0, hyphen)]), name.slice(hyphen + 1)];
  return parts.map((part) => `luaopen_${part.replaceAll('.', '_')}`);
}

/** `package.loadlib` */
export function loadLibrary(vm: Machine, host: Host, file: string, symbol: string): Outcome {
  const isLinkOnly = symbol === '*' && vm.version.name !== '5.1';
  const result = (isJavaScript(file) ? loadJavaScript : loadC)(vm, host, file, isLinkOnly ? [] : [symbol]);
  if (result === true || result instanceof NativeFunction) return result;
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
  const symbols = openerNames(vm, name);
  const opener = isJavaScript(file)
    ? loadJavaScript(vm, host, file, isOwnFile ? [...symbols, DEFAULT] : symbols)
    : loadC(vm, host, file, symbols);
  if (opener === true || opener instanceof NativeFunction) return vm.pair(opener, file);
  if (opener.stage === 'open' || isOwnFile) throw loadingError(name, file, opener.message);
  return searcherMessage(vm, [`no module '${name}' in file '${file}'`]);
}
