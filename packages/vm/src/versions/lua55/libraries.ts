/** The library functions that are 5.5's own. */
import { checkIndex, checkOption, checkString, optionalIndex } from '../../runtime/calls/arguments';
import { variadic } from '../../runtime/calls/natives';
import { allResults, exposeFrames, perform } from '../../runtime/calls/tasks';
import { closeAll, dropFrames } from '../../runtime/control/protect';
import { argumentError, Fault, libraryError, memoryError, raise } from '../../runtime/errors/faults';
import { frameAt } from '../../runtime/errors/levels';
import { FrameKind, Role } from '../../runtime/state/frames';
import type { Frame, Task } from '../../runtime/state/frames';
import { isFunction } from '../../runtime/state/functions';
import type { Outcome } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import { getInfo } from '../../stdlib/debug/getinfo';
import { namesActiveLevel, threadFunction } from '../../stdlib/debug/target';
import { bodyOf, defineLibrary, libraryNamed, removeFields, variadicBodyOf } from '../../stdlib/library';
import { Size } from '../../values/heap';
import { LuaTable } from '../../values/table';
import { expectComputedKeys } from '../../values/table-layout';
import type { LuaValue } from '../../values/value';

const OPTIONS = ['stop', 'restart', 'collect', 'count', 'step', 'isrunning', 'generational', 'incremental', 'param'];
const GREATEST_INT = 0x7fffffff;
/** A larger array gets its room as it fills. */
const MOST_PREALLOCATED = 1 << 24;
const ELEMENT_BYTES = 9;

/** The collector keeps a percentage in a byte: a binary fraction of five bits, rounded down, and an exponent. */
function storedPercentage(percent: number): number {
  const parts = Math.ceil((Math.min(percent, 396800) * 128) / 100);
  const unit = 2 ** Math.max(32 - Math.clz32(parts) - 5, 0);
  return Math.floor((Math.floor(parts / unit) * unit * 100) / 128);
}

function checkMode(mode: LuaValue, position: number): void {
  if (typeof mode === 'string' && mode.includes('B')) throw argumentError(position, 'invalid mode');
}

export function openBase55(vm: Machine): void {
  const { globals, collector } = vm;
  const collect = bodyOf(globals, 'collectgarbage');
  const [load, loadfile] = [variadicBodyOf(globals, 'load'), variadicBodyOf(globals, 'loadfile')];
  const parameters = { minormul: 20, majorminor: 50, minormajor: 68, pause: 250, stepmul: 200, stepsize: 9600 };

  function parameter(name: LuaValue, value: LuaValue): Outcome {
    const key = checkOption(name, 2, Object.keys(parameters) as (keyof typeof parameters)[]);
    const percent = optionalIndex(value, 3, -1) | 0;
    const previous = parameters[key];
    if (collector.finalizing) return -1;
    if (percent >= 0) parameters[key] = storedPercentage(percent);
    collector.pause = parameters.pause;
    return previous;
  }

  collector.pause = parameters.pause;
  defineLibrary(vm, '_G', {
    collectgarbage: (name, first, second) => {
      const option = checkOption(name, 1, OPTIONS, 'collect');
      if (option === 'param') return parameter(first, second);
      // A step's size is in bytes.
      return option === 'step' ? collect(option, Math.ceil(optionalIndex(first, 2, 0) / 1024)) : collect(option);
    },
    load: variadic(vm, (args) => (checkMode(args[2], 3), load(args))),
    loadfile: variadic(vm, (args) => (checkMode(args[1], 2), loadfile(args))),
  });
}

function checkSize(size: number, position: number): number {
  if (size < 0 || size > GREATEST_INT) throw argumentError(position, 'out of range');
  return size;
}

function create(vm: Machine, elements: number, entries: number): Outcome {
  checkSize(elements, 1);
  if (checkSize(entries, 2) > 1 << 30) throw new Fault('table overflow', 0);
  const bytes = elements * ELEMENT_BYTES + entries * Size.Entry;
  vm.reserve(bytes);
  if (!vm.heap.hasRoom(elements * Size.Element)) throw memoryError();
  vm.spend(Math.min(elements, MOST_PREALLOCATED) >> 4);
  const table = vm.newTable(Math.min(elements, MOST_PREALLOCATED));
  if (entries > 0) expectComputedKeys(table, Math.min(entries, MOST_PREALLOCATED));
  return table;
}

export function openTable55(vm: Machine): void {
  defineLibrary(vm, 'table', {
    create: (elements, entries) => create(vm, checkIndex(elements, 1), optionalIndex(entries, 2, 0)),
  });
}

export function openMath55(vm: Machine): void {
  removeFields(libraryNamed(vm, 'math'), 'atan2', 'cosh', 'log10', 'pow', 'sinh', 'tanh');
}

export function openUtf855(vm: Machine): void {
  const offset = bodyOf(libraryNamed(vm, 'utf8'), 'offset');
  const continues = (text: string, index: number): boolean => (text.charCodeAt(index) & 0xc0) === 0x80;
  defineLibrary(vm, 'utf8', {
    offset: (subject, count, from) => {
      const start = offset(subject, count, from);
      if (typeof start !== 'number') return start;
      const text = checkString(subject, 1);
      if (continues(text, start - 1)) throw libraryError('initial position is a continuation byte');
      let end = start;
      if (text.charCodeAt(start - 1) >= 0x80) for (; continues(text, end); end++) vm.spend(1);
      return vm.pair(start, end);
    },
  });
}

/** Ends the running coroutine, as a return with no values would, once its variables are closed. */
function* closeRunning(vm: Machine): Task {
  yield exposeFrames(vm);
  let outermostProtection: Frame | undefined;
  let bottom = vm.thread.top as Frame;
  for (; bottom.parent !== undefined; bottom = bottom.parent)
    if (bottom.kind === FrameKind.Protect) outermostProtection = bottom;
  // In one that is being closed already, it is only the current `__close` that ends.
  const values = dropFrames(vm.thread, bottom.kind === FrameKind.Task ? outermostProtection : undefined);
  const [succeeded, error] = yield* allResults(vm, perform(vm, closeAll(vm, values, undefined), Role.Barrier));
  return succeeded ? vm.none() : raise(vm, new Fault(error));
}

export function openCoroutine55(vm: Machine): void {
  const close = bodyOf(libraryNamed(vm, 'coroutine'), 'close');
  defineLibrary(vm, 'coroutine', {
    close: variadic(vm, (args) => {
      if (args.length > 0 && args[0] !== vm.thread) return close(args[0]);
      if (vm.thread.isRoot) throw libraryError('cannot close main thread');
      return perform(vm, closeRunning(vm));
    }),
  });
}

export function openDebug55(vm: Machine): void {
  defineLibrary(vm, 'debug', {
    getinfo: threadFunction(
      vm,
      (target) => {
        const info = getInfo(vm, target);
        if (!(info instanceof LuaTable) || info.getString('istailcall') === undefined) return info;
        const [subject] = target.args;
        const frame = isFunction(subject) ? undefined : frameAt(target.thread.top, checkIndex(subject, 1));
        info.setString('extraargs', frame?.extraArguments ?? 0);
        return info;
      },
      namesActiveLevel,
    ),
  });
}
