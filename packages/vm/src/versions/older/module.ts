/** `module` and `package.seeall`, which 5.2 keeps for compatibility. */
import { call } from '../../runtime/calls/calls';
import { variadic } from '../../runtime/calls/natives';
import { exposeFrames, perform } from '../../runtime/calls/tasks';
import { libraryError } from '../../runtime/errors/faults';
import { frameAt } from '../../runtime/errors/levels';
import { index, setIndex } from '../../runtime/operators/indexing';
import { FrameKind } from '../../runtime/state/frames';
import type { Task } from '../../runtime/state/frames';
import type { LuaClosure } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import { defineLibrary } from '../../stdlib/library';
import { checkName } from '../../stdlib/system';
import { LuaTable } from '../../values/table';
import type { LuaValue } from '../../values/value';
import { checkWritable } from './table';

export interface ModuleRules {
  /** Gives a function the module for its globals. All frames are exposed. */
  enter(closure: LuaClosure, module: LuaTable): void;
  /** Whether `module` calls one of its further arguments. */
  isOption(value: LuaValue): boolean;
  readonly givesModule: boolean;
}

/** The table with a dotted name among the globals, made if need be. */
function* tableNamed(vm: Machine, name: string): Task<LuaTable> {
  let table = vm.environment;
  for (const [part] of name.matchAll(/(?<=^|\.)[^.]*/g)) {
    vm.spend(1);
    let inner = table.getString(part);
    if (inner === undefined) yield setIndex(vm, table, part, (inner = vm.newTable()));
    if (!(inner instanceof LuaTable)) throw libraryError(`name conflict for module '${name}'`);
    table = inner;
  }
  return table;
}

function* declare(vm: Machine, rules: ModuleRules, name: string, options: readonly LuaValue[]): Task {
  const loaded = yield index(vm, vm.loaded, name);
  const module = loaded instanceof LuaTable ? loaded : yield* tableNamed(vm, name);
  if (module !== loaded) yield setIndex(vm, vm.loaded, name, module);
  if ((yield index(vm, module, '_NAME')) === undefined) {
    const fields = { _M: module, _NAME: name, _PACKAGE: name.slice(0, name.lastIndexOf('.') + 1) };
    for (const [key, value] of Object.entries(fields)) yield setIndex(vm, module, key, value);
  }
  yield exposeFrames(vm);
  const caller = frameAt(vm.thread.top, 1);
  if (caller?.kind !== FrameKind.Lua) throw libraryError("'module' not called from a Lua function");
  rules.enter(caller.closure, module);
  for (const option of options) if (rules.isOption(option)) yield call(vm, option, module);
  return rules.givesModule ? module : vm.none();
}

function* seeAll(vm: Machine, module: LuaTable): Task {
  yield setIndex(vm, (module.metatable ??= vm.newTable()), '__index', vm.environment);
  return vm.none();
}

export function openModule(vm: Machine, rules: ModuleRules): void {
  const library = defineLibrary(vm, 'package', {
    seeall: (module) => perform(vm, seeAll(vm, checkWritable(vm, module))),
  });
  library.setString('loaders', library.getString('searchers'));
  defineLibrary(vm, '_G', {
    module: variadic(vm, (args) => perform(vm, declare(vm, rules, checkName(args[0], 1), args.slice(1)))),
  });
}
