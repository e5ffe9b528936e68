/**
 * Modules on `package.cpath`. A JavaScript file stands where the reference has a C library: it exports a function
 * `luaopen_name(vm)` that gives the module's value.
 */
import type { Host } from '../../host/host';
import { SystemError } from '../../host/system-error';
import type { Task } from '../../runtime/frames';
import type { NativeFunction, Outcome } from '../../runtime/functions';
import type { Machine } from '../../runtime/machine';
import { native } from '../../runtime/natives';
import type { LuaTable } from '../../values/table';
import { findLastResort } from './last-resort';
import { findModule, loadingError, searcherMessage } from './paths';

/** `stage` says whether the file could not be loaded, or lacks the function. */
interface Refusal {
  readonly stage: 'open' | 'init';
  readonly message: string;
}

const isJavaScript = (file: string): boolean => /\.[cm]?js$/.test(file);

function loadExports(host: Host, file: string): { exports: Record<string, unknown> } | Refusal {
  if (!host.isReadable(file)) return { stage: 'open', message: `${file}: cannot open file` };
  if (!isJavaScript(file)) {
    return { stage: 'open', message: `${file}: C libraries cannot be loaded; use a Lua or JavaScript module instead` };
  }
  try {
    return { exports: Object(host.loadNativeModule(file)) as Record<string, unknown> };
  } catch (thrown) {
    const cause = thrown instanceof SystemError || thrown instanceof Error ? thrown.message : String(thrown);
    return { stage: 'open', message: `${file}: ${cause.replace(/[^\0-\x7f]/gu, '?')}` };
  }
}

/** The first of these functions that a file exports. */
function findFunction(vm: Machine, host: Host, file: string, symbols: string[]): NativeFunction | Refusal {
  const loaded = loadExports(host, file);
  if ('stage' in loaded) return loaded;
  const found = symbols.map((symbol) => loaded.exports[symbol]).find((value) => typeof value === 'function');
  if (found === undefined) return { stage: 'init', message: `${file}: undefined symbol: ${symbols.at(-1)}` };
  return native(vm, () => found(vm) as Outcome);
}

/** A name with a hyphen is tried by what comes before it, and then by what comes after. */
function openerNames(name: string): string[] {
  const hyphen = name.indexOf('-');
  const parts = hyphen < 0 ? [name] : [name.slice(0, hyphen), name.slice(hyphen + 1)];
  return parts.map((part) => `luaopen_${part.replaceAll('.', '_')}`);
}

/** `package.loadlib` */
export function loadLibrary(vm: Machine, host: Host, file: string, symbol: string): Outcome {
  const result = symbol === '*' ? loadExports(host, file) : findFunction(vm, host, file, [symbol]);
  if ('stage' in result) return vm.triple(undefined, result.message, result.stage);
  return 'exports' in result ? true : result;
}

/** Looks for the module `name` in the file for `fileName`: the module's own name, or its root package's. */
export function* searchNative(vm: Machine, host: Host, library: LuaTable, name: string, fileName: string): Task {
  const search = yield* findModule(vm, host, library, 'cpath', fileName);
  const { file } = search;
  if (file === undefined) return search.message;
  if (!isJavaScript(file) && findLastResort(vm, name) !== undefined) return vm.none();
  const loader = findFunction(vm, host, file, openerNames(name));
  if (!('stage' in loader)) return vm.pair(loader, file);
  if (loader.stage === 'open' || fileName === name) throw loadingError(name, file, loader.message);
  return searcherMessage(vm, [`no module '${name}' in file '${file}'`]);
}
