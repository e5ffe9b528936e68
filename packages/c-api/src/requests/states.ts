/** Whole states: making and closing them, their libraries, the collector and warnings. */
import type { LibraryName, LuaTable, LuaValue, Task } from '@perilune/vm/vocabulary';
import { runtime } from '../runtime';
import type { Stack } from '../stack';
import { callStandard, openStandard } from '../standard-library';
import type { Handlers } from './handler';

/** In the order of their bits in `luaL_openselectedlibs`. */
const LIBRARIES = [
  'base',
  'package',
  'coroutine',
  'debug',
  'io',
  'math',
  'os',
  'string',
  'table',
  'utf8',
  'bit32',
] as const;
const PARAMETERS = ['minormul', 'majorminor', 'minormajor', 'pause', 'stepmul', 'stepsize'];
const KILOBYTE = 1024;

function* collect(stack: Stack, code: number): Task {
  const { bridge, vm } = stack;
  const { collectorOptions } = bridge.interface;
  const operands = stack.take(3);
  const option = collectorOptions[code];
  if (!option) return -1;
  if (option === 'param') operands[0] = PARAMETERS[Number(operands[0])];
  const result = yield callStandard(bridge, 'collectgarbage', [option === 'bytes' ? 'count' : option, ...operands]);
  if (option === 'count' || option === 'bytes') {
    const bytes = Math.floor(vm.heap.bytes);
    return result === undefined ? -1 : option === 'count' ? Math.floor(bytes / KILOBYTE) : bytes % KILOBYTE;
  }
  if (typeof result === 'string') return collectorOptions.indexOf(result);
  return typeof result === 'object' && result.type === 'number' ? result.value : Number(result ?? -1);
}

/** From 5.2 on, it is for the caller to make a global of it. */
function openLibrary({ bridge, vm }: Stack, name: LibraryName): LuaValue {
  const global = vm.globals.getString(name);
  const library = openStandard(bridge, name);
  if (bridge.interface.number > 501) vm.globals.setString(name, global);
  // The base library of 5.1 has the coroutines in it.
  else if (name === 'base') openStandard(bridge, 'coroutine');
  return library;
}

export const states = {
  newState: ({ bridge }) => bridge.newState().main.address,
  finalize: ({ vm }) => runtime.perform(vm, vm.collector.finalizeAll()),

  forgetState({ bridge }, id) {
    const closed = bridge.threadWithId(id).bridge;
    closed.streams.flushAll();
    if (closed !== bridge)
      for (const thread of closed.holdings.threads.values()) closed.holdings.family.delete(thread.id);
    return undefined;
  },

  openLibrary: (stack) => openLibrary(stack, stack.pop() as LibraryName),

  openLibraries(stack, opened, preloaded) {
    const { bridge, vm } = stack;
    LIBRARIES.forEach((name, bit) => {
      if (opened & (1 << bit)) return void openStandard(bridge, name);
      if ((preloaded & (1 << bit)) === 0 || vm.version.libraries[name] === undefined) return;
      if (vm.registry.getString('_PRELOAD') === undefined) vm.registry.setString('_PRELOAD', vm.newDictionary());
      const loader = runtime.variadic(vm, () => openLibrary(stack, name));
      (vm.registry.getString('_PRELOAD') as LuaTable).setString(name === 'base' ? '_G' : name, loader);
    });
    return undefined;
  },

  collect: (stack, code) => runtime.perform(stack.vm, collect(stack, code)),
  nestingLimit: () => runtime.NESTING_LIMIT,
  warn: (stack, isContinued) => void stack.vm.warn(stack.pop() as string, isContinued !== 0),

  setWarner(stack) {
    const { vm } = stack;
    const warner = stack.pop();
    vm.warn = (text, isContinued) => void runtime.execute(vm, () => runtime.apply(vm, warner, [text, isContinued]));
    return undefined;
  },
} satisfies Handlers;
