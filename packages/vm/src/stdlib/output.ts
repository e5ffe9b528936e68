/** The base functions that need the host: `print`, `loadfile` and `dofile`. */
import type { Host } from '../host/host';
import { orSystemError } from '../host/system-error';
import { optionalString } from '../runtime/calls/arguments';
import { call } from '../runtime/calls/calls';
import { native, variadic, yieldable } from '../runtime/calls/natives';
import { perform } from '../runtime/calls/tasks';
import { Fault, libraryError } from '../runtime/errors/faults';
import { index } from '../runtime/operators/indexing';
import { plainToString, toDisplayString } from '../runtime/operators/tostring';
import type { Task } from '../runtime/state/frames';
import { NativeFunction } from '../runtime/state/functions';
import type { Outcome } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import { toText } from '../values/convert';
import type { LuaValue } from '../values/value';
import type { Stream } from './io/stream';
import { streamsOf } from './io/streams';
import { defineLibrary } from './library';
import { loadContents, loadFile, readFile } from './load-file';
import { checkName } from './system';

/** Lines are gathered up to this length, well short of the longest string. */
const LONGEST_GATHERED = 1 << 20;

/** Writes each value as soon as it is converted, since a conversion may write too. */
function* printWithCalls(vm: Machine, stdout: Stream, values: readonly LuaValue[]): Task {
  const { printCallsToString, printed } = vm.version.base;
  const converter = printCallsToString ? yield index(vm, vm.environment, 'tostring') : undefined;
  for (const [position, value] of values.entries()) {
    const text = toText(yield printCallsToString ? call(vm, converter, value) : toDisplayString(vm, value));
    if (text === undefined) throw libraryError("'tostring' must return a string to 'print'");
    vm.checkpoint();
    orSystemError(() => stdout.write((position > 0 ? '\t' : '') + (printed?.(text) ?? text)));
  }
  stdout.post('\n');
  return vm.none();
}

function convertsPlainly(vm: Machine): boolean {
  if (!vm.version.base.printCallsToString) return true;
  const converter = vm.environment.getString('tostring');
  return converter instanceof NativeFunction && converter.intrinsic === 'tostring' && !vm.tracing;
}

function print(vm: Machine, stdout: Stream, values: readonly LuaValue[]): Outcome {
  if (!convertsPlainly(vm)) return perform(vm, printWithCalls(vm, stdout, values));
  let line = '';
  for (let position = 0; position < values.length; position++) {
    const text = plainToString(vm, values[position]);
    if (text === undefined || line.length > LONGEST_GATHERED) return perform(vm, printWithCalls(vm, stdout, values));
    line = position === 0 ? text : `${line}\t${text}`;
  }
  vm.beforeScanning(line);
  const { printed } = vm.version.base;
  if (printed !== undefined && printed(line) !== line) return perform(vm, printWithCalls(vm, stdout, values));
  stdout.post(`${line}\n`);
  return vm.none();
}

const optionalPath = (name: LuaValue): string | undefined => (name === undefined ? undefined : checkName(name, 1));

function* loadfile(vm: Machine, host: Host, args: readonly LuaValue[]): Task {
  const path = optionalPath(args[0]);
  const mode = optionalString(args[1], 2, 'bt');
  const chunk = loadContents(
    vm,
    yield* readFile(vm, host, path),
    path,
    mode,
    args.length > 2 ? args[2] : vm.environment,
  );
  if (typeof chunk !== 'string') return chunk;
  vm.heap.allocateString(chunk.length);
  return vm.pair(undefined, chunk);
}

function* dofile(vm: Machine, host: Host, name: LuaValue): Task {
  const chunk = yield* loadFile(vm, host, optionalPath(name));
  if (typeof chunk === 'string') throw new Fault(chunk);
  return call(vm, chunk);
}

export function openOutput(vm: Machine, host: Host): void {
  const { stdout } = streamsOf(vm, host);
  defineLibrary(vm, '_G', {
    print: variadic(vm, (values) => print(vm, stdout, values)),
    loadfile: variadic(vm, (args) => perform(vm, loadfile(vm, host, args))),
    dofile: yieldable(native(vm, (name) => perform(vm, dofile(vm, host, name)))),
  });
}
