/** The package library, and `require`. */
import type { Host } from '../../host/host';
import { call, callForAll } from '../../runtime/calls/calls';
import { native, newString } from '../../runtime/calls/natives';
import { perform } from '../../runtime/calls/tasks';
import { libraryError } from '../../runtime/errors/faults';
import { index, setIndex } from '../../runtime/operators/indexing';
import type { Task } from '../../runtime/state/frames';
import { isFunction } from '../../runtime/state/functions';
import type { LuaFunction, NativeFunction, Outcome } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import { toText } from '../../values/convert';
import { LuaTable } from '../../values/table';
import { isTruthy } from '../../values/value';
import type { LuaValue } from '../../values/value';
import { defineLibrary } from '../library';
import { loadFile } from '../load-file';
import { checkName } from '../system';
import { findLastResort } from './last-resort';
import { loadLibrary, searchNative } from './native-modules';
import { findModule, initialPath, loadingError, searcherMessage, searchPath } from './paths';

const PRELOAD = '_PRELOAD';

function* searchPreload(vm: Machine, name: string): Task {
  const loader = yield index(vm, vm.registry.getString(PRELOAD), name);
  if (loader === undefined) return newString(vm, searcherMessage(vm, [`no field package.preload['${name}']`]));
  return vm.version.package.returnsLoaderData ? vm.pair(loader, ':preload:') : loader;
}

function* searchLua(vm: Machine, host: Host, library: LuaTable, name: string): Task {
  const search = yield* findModule(vm, host, library, 'path', name);
  if (search.file === undefined) return search.message;
  const chunk = yield* loadFile(vm, host, search.file);
  if (typeof chunk === 'string') throw loadingError(name, search.file, chunk);
  return vm.pair(chunk, search.file);
}

function* searchpath(vm: Machine, host: Host, args: readonly LuaValue[]): Task {
  const [name, path, dot, separator] = args.map((argument, place) => checkName(argument, place + 1));
  const search = yield* searchPath(vm, host, name, path, dot, separator);
  return search.file ?? vm.pair(undefined, search.message);
}

export function* findLoader(
  vm: Machine,
  library: LuaTable,
  name: string,
  field = 'searchers',
): Task<[LuaFunction, LuaValue]> {
  const searchers = yield index(vm, library, field);
  if (!(searchers instanceof LuaTable)) throw libraryError(`'package.${field}' must be a table`);
  let tried = '';
  for (let position = 1; searchers.getInteger(position) !== undefined; position++) {
    const [result, data] = yield* callForAll(vm, searchers.getInteger(position), [name]);
    if (isFunction(result)) return [result, data];
    const message = toText(result);
    if (message !== undefined) tried += vm.version.package.linesStartedBy === 'require' ? `\n\t${message}` : message;
  }
  const loader = findLastResort(vm, name);
  if (loader === undefined) throw libraryError(`module '${name}' not found:${tried}`);
  return [loader, ':bundled:'];
}

function* loadModule(vm: Machine, library: LuaTable, name: string): Task {
  const loaded = yield index(vm, vm.loaded, name);
  if (isTruthy(loaded)) return loaded;
  const [loader, data] = yield* findLoader(vm, library, name);
  const held = (): LuaValue[] => [data];
  vm.collector.roots.add(held);
  try {
    const result = yield call(vm, loader, name, data);
    if (result !== undefined) yield setIndex(vm, vm.loaded, name, result);
    const module = yield index(vm, vm.loaded, name);
    if (module === undefined) yield setIndex(vm, vm.loaded, name, true);
    return vm.version.package.returnsLoaderData ? vm.pair(module ?? true, data) : (module ?? true);
  } finally {
    vm.collector.roots.delete(held);
  }
}

export function openPackage(vm: Machine, host: Host): void {
  if (!(vm.registry.getString(PRELOAD) instanceof LuaTable)) vm.registry.setString(PRELOAD, vm.newDictionary());
  const library = defineLibrary(vm, 'package', {
    config: `${host.separator}\n;\n?\n!\n-\n`,
    path: initialPath(vm, host, 'path'),
    cpath: initialPath(vm, host, 'cpath'),
    loaded: vm.loaded,
    preload: vm.registry.getString(PRELOAD),
    loadlib: (file, symbol) => loadLibrary(vm, host, checkName(file, 1), checkName(symbol, 2)),
    searchpath: (name, path, dot = '.', separator = host.separator) =>
      perform(vm, searchpath(vm, host, [name, path, dot, separator])),
  });

  /** A function of a module's name. It keeps the library alive, whatever becomes of the global. */
  function byName(body: (name: string) => Outcome): NativeFunction {
    const made = native(vm, (name) => body(checkName(name, 1)));
    made.upvalues = [library];
    return made;
  }

  function searchRoot(name: string): Outcome {
    const dot = name.indexOf('.');
    return dot < 0 ? vm.none() : perform(vm, searchNative(vm, host, library, name, name.slice(0, dot)));
  }

  const searchers = [
    byName((name) => perform(vm, searchPreload(vm, name))),
    byName((name) => perform(vm, searchLua(vm, host, library, name))),
    byName((name) => perform(vm, searchNative(vm, host, library, name, name))),
    byName(searchRoot),
  ];
  library.setString('searchers', vm.newList(searchers));
  defineLibrary(vm, '_G', {
    require: byName((name) => vm.loaded.getString(name) || perform(vm, loadModule(vm, library, name))),
  });
}
