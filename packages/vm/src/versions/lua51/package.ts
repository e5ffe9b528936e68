/** `require` and the package library as 5.1 has them. */
import { call } from '../../runtime/calls/calls';
import { native, newString } from '../../runtime/calls/natives';
import { perform } from '../../runtime/calls/tasks';
import { libraryError } from '../../runtime/errors/faults';
import { index, setIndex } from '../../runtime/operators/indexing';
import type { Task } from '../../runtime/state/frames';
import type { Machine } from '../../runtime/state/machine';
import { defineLibrary, libraryNamed, removeFields } from '../../stdlib/library';
import { findLoader } from '../../stdlib/package/index';
import { searcherMessage } from '../../stdlib/package/paths';
import { checkName } from '../../stdlib/system';
import { LuaTable } from '../../values/table';
import { LightUserdata } from '../../values/userdata';
import { isTruthy } from '../../values/value';
import { openModule } from '../older/module';
import { setEnvironment } from './environments';

function* searchPreload(vm: Machine, library: LuaTable, name: string): Task {
  const preload = yield index(vm, library, 'preload');
  if (!(preload instanceof LuaTable)) throw libraryError("'package.preload' must be a table");
  const loader = yield index(vm, preload, name);
  return loader ?? newString(vm, searcherMessage(vm, [`no field package.preload['${name}']`]));
}

/** @param loading what stands for a module in `package.loaded` while it loads, and after that has failed */
function* loadModule(vm: Machine, library: LuaTable, loading: LightUserdata, name: string): Task {
  const loaded = yield index(vm, vm.loaded, name);
  if (loaded === loading) throw libraryError(`loop or previous error loading module '${name}'`);
  if (isTruthy(loaded)) return loaded;
  const [loader] = yield* findLoader(vm, library, name, 'loaders');
  yield setIndex(vm, vm.loaded, name, loading);
  const result = yield call(vm, loader, name);
  if (result !== undefined) yield setIndex(vm, vm.loaded, name, result);
  const module = yield index(vm, vm.loaded, name);
  if (module !== loading) return module;
  yield setIndex(vm, vm.loaded, name, true);
  return true;
}

export function openPackage51(vm: Machine): void {
  openModule(vm, {
    enter: (closure, module) => setEnvironment(vm, closure, module),
    isOption: () => true,
    givesModule: false,
  });
  const library = libraryNamed(vm, 'package');
  const loading = new LightUserdata();
  const preloader = native(vm, (name) => perform(vm, searchPreload(vm, library, checkName(name, 1))));
  const loader = native(vm, (name) => perform(vm, loadModule(vm, library, loading, checkName(name, 1))));
  preloader.upvalues = loader.upvalues = [library];
  (library.getString('loaders') as LuaTable).setInteger(1, preloader);
  library.setString('config', (library.getString('config') as string).trimEnd());
  removeFields(library, 'searchers', 'searchpath');
  defineLibrary(vm, '_G', { require: loader });
}
