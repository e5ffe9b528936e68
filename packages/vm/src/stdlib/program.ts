/** What a program that runs Lua needs at the two ends of a run: a handler for errors, and closing the state. */
import type { Host } from '../host/host';
import { call } from '../runtime/calls/calls';
import { native } from '../runtime/calls/natives';
import { exposeFrames, perform } from '../runtime/calls/tasks';
import { execute } from '../runtime/control/host-calls';
import type { Completion } from '../runtime/control/host-calls';
import { traceback } from '../runtime/errors/traceback';
import type { Task } from '../runtime/state/frames';
import type { NativeFunction } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import { metafield } from '../runtime/state/metatables';
import { toText } from '../values/convert';
import { typeName } from '../values/value';
import type { LuaValue } from '../values/value';
import { streamsOf } from './io/streams';
import { untilZero } from './system';

function* describeError(vm: Machine, error: LuaValue): Task {
  const text = toText(error);
  const describe = metafield(vm, error, '__tostring');
  if (text === undefined && describe !== undefined) {
    const description = yield call(vm, describe, error);
    if (typeof description === 'string') return description;
  }
  yield exposeFrames(vm);
  const message = text === undefined ? `(error object is a ${typeName(error)} value)` : untilZero(text);
  return `${message}\n${traceback(vm, vm.thread.top, 1)}`;
}

/** The standalone interpreter's message handler: it adds a traceback, unless the error describes itself. */
export function tracebackHandler(vm: Machine): NativeFunction {
  return native(vm, (error) => perform(vm, (vm.version.command.describeError ?? describeError)(vm, error)));
}

/** Runs every finalizer, and flushes the files that are still open. */
export function closeState(vm: Machine, host: Host): Completion {
  const completion = execute(vm, () => perform(vm, vm.collector.finalizeAll()));
  streamsOf(vm, host).flushAll();
  return completion;
}
