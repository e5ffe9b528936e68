/** The auxiliary library: messages, named metatables, references and modules. */
import type { LuaTable, LuaValue, Machine, Outcome, Task } from '@perilune/vm/vocabulary';
import { runtime } from '../runtime';
import type { Stack } from '../stack';
import { realLevel, withFrames } from './debug';
import type { Handlers } from './handler';

const NO_REFERENCE_TO_NIL = -1;

function refuseArgument({ vm }: Stack, position: number, problem: string): Outcome {
  return runtime.raise(vm, new runtime.Fault(problem, 1, { kind: 'argument', position }));
}

function reference(stack: Stack, index: number): Outcome {
  const { freeList } = stack.bridge.interface;
  const table = stack.tableAt(index);
  const value = stack.pop();
  if (value === undefined) return NO_REFERENCE_TO_NIL;
  const free = table.getInteger(freeList);
  const isReused = typeof free === 'number' && free > 0;
  // Where the list's key is a positive one, it is set from the start, so that no reference takes it.
  if (isReused || freeList > 0) table.setInteger(freeList, isReused ? table.getInteger(free) : 0);
  const key = isReused ? free : Number(table.length()) + 1;
  table.setInteger(key, value);
  return key;
}

function* subtable(vm: Machine, owner: LuaValue, name: LuaValue): Task {
  const known = yield runtime.index(vm, owner, name);
  if (known instanceof runtime.LuaTable) return vm.pair(known, true);
  const table = vm.newTable();
  yield runtime.setIndex(vm, owner, name, table);
  return vm.pair(table, false);
}

/** The table at a dotted path, made if need be, or the offset of the part that holds something else. */
function* findTable(vm: Machine, root: LuaTable, path: string): Task<LuaTable | number> {
  let table = root;
  let offset = 0;
  for (const part of path.split('.')) {
    let inner = table.getString(part);
    if (inner === undefined) yield runtime.setIndex(vm, table, part, (inner = vm.newTable()));
    if (!(inner instanceof runtime.LuaTable)) return offset;
    table = inner;
    offset += part.length + 1;
  }
  return table;
}

function* findModule({ vm, globals }: Stack, name: string): Task {
  const known = yield runtime.index(vm, vm.loaded, name);
  if (known instanceof runtime.LuaTable) return known;
  const module = yield* findTable(vm, globals as LuaTable, name);
  if (typeof module === 'number') throw new runtime.Fault(`name conflict for module '${name}'`, 1);
  yield runtime.setIndex(vm, vm.loaded, name, module);
  return module;
}

function* requireModule(stack: Stack, isGlobal: number): Task {
  const { bridge, vm } = stack;
  const [name, open] = stack.take(2);
  let module = bridge.interface.number < 503 ? undefined : yield runtime.index(vm, vm.loaded, name);
  if (!runtime.isTruthy(module)) {
    module = yield runtime.apply(vm, open, [name]);
    yield runtime.setIndex(vm, vm.loaded, name, module);
  }
  if (isGlobal) yield runtime.setIndex(vm, stack.globals, name, module);
  return module;
}

export const auxiliary = {
  raiseWithPosition: (stack) =>
    runtime.raise(stack.vm, new runtime.Fault(runtime.toText(stack.pop()), realLevel(stack, 1))),
  refuseArgument: (stack, position) => refuseArgument(stack, position, stack.pop() as string),

  refuseType(stack, position, isAbsent) {
    const [value, expected] = stack.take(2);
    const isLight = value instanceof runtime.LightUserdata && stack.bridge.interface.number >= 503;
    const found = isAbsent ? 'no value' : isLight ? 'light userdata' : runtime.displayTypeName(stack.vm, value);
    return refuseArgument(stack, position, `${expected as string} expected, got ${found}`);
  },

  where: (stack, level) =>
    withFrames(stack, (thread) => runtime.position(runtime.frameAt(thread.top, realLevel(stack, level)))),

  traceback(stack, id, level) {
    const message = stack.pop();
    const subject = stack.bridge.threadWithId(id);
    const start = subject === stack.thread ? realLevel(stack, level) : level;
    const heading = typeof message === 'string' ? `${message}\n` : '';
    return withFrames(stack, ({ top }) => heading + runtime.traceback(subject.bridge.vm, top, start), subject);
  },

  namedMetatable(stack) {
    const { bridge, vm } = stack;
    const name = stack.pop();
    const known = vm.registry.get(name);
    if (known !== undefined) return vm.pair(known, false);
    const metatable = vm.newTable();
    if (bridge.interface.number >= 503) metatable.setString('__name', name);
    vm.registry.set(name, metatable);
    return vm.pair(metatable, true);
  },

  hasMetatable(stack, index) {
    const { vm } = stack;
    const metatable = runtime.getMetatable(vm, stack.at(index));
    return vm.registry.get(stack.pop()) === metatable && metatable !== undefined;
  },

  metafield(stack, index) {
    const metatable = runtime.getMetatable(stack.vm, stack.at(index));
    const name = stack.pop();
    return metatable?.get(name);
  },

  reference,

  unreference(stack, index, key) {
    if (key < 0) return undefined;
    const { freeList } = stack.bridge.interface;
    const table = stack.tableAt(index);
    table.setInteger(key, table.getInteger(freeList));
    return void table.setInteger(freeList, key);
  },

  replaceAll(stack) {
    const [text, old, replacement] = stack.take(3) as string[];
    return text.split(old).join(replacement);
  },

  subtable: (stack, index) => runtime.perform(stack.vm, subtable(stack.vm, stack.at(index), stack.pop())),
  findTable: (stack, index) =>
    runtime.perform(stack.vm, findTable(stack.vm, stack.tableAt(index), stack.pop() as string)),
  findModule: (stack) => runtime.perform(stack.vm, findModule(stack, stack.pop() as string)),
  require: (stack, isGlobal) => runtime.perform(stack.vm, requireModule(stack, isGlobal)),
} satisfies Handlers;
