import { checkFunction } from '../runtime/calls/arguments';
import { variadic, yieldable } from '../runtime/calls/natives';
import { exposeFrames, perform } from '../runtime/calls/tasks';
import type { VariadicBody } from '../runtime/calls/natives';
import {
  canContinue,
  continueCoroutine,
  createCoroutine,
  resumeCoroutine,
  yieldCoroutine,
} from '../runtime/control/coroutines';
import { closeCoroutine } from '../runtime/control/frame-driver';
import { libraryError, raiseThrown } from '../runtime/errors/faults';
import { Delivery, nativeFrame } from '../runtime/state/frames';
import type { Task } from '../runtime/state/frames';
import type { Code, NativeFunction, Outcome } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import { LuaThread, Status, statusName } from '../runtime/state/thread';
import { Size } from '../values/heap';
import type { LuaValue } from '../values/value';
import { defineLibrary } from './library';

function checkThread(vm: Machine, value: LuaValue): LuaThread {
  if (value instanceof LuaThread) return value;
  throw vm.version.messages.unexpectedArgument(1, 'thread');
}

/** The code of `resume`, or of every function that `wrap` makes. All that most calls do is to pass on one value, or none. */
function switching(vm: Machine, delivery: Delivery): Code {
  const isWrapped = delivery === Delivery.Direct;
  return function (this: NativeFunction, ...args: LuaValue[]): Outcome {
    const count = isWrapped ? args.length : args.length - 1;
    const coroutine = isWrapped ? this.upvalues[0] : args[0];
    if (count > 1 || !(coroutine instanceof LuaThread) || !canContinue(vm, coroutine))
      return (this.codeForList as VariadicBody)(args);
    try {
      const outcome = continueCoroutine(vm, coroutine, count === 0 ? vm.none() : args[args.length - 1], delivery);
      if (!vm.isUnwinding(outcome)) return outcome;
    } catch (thrown) {
      raiseThrown(vm, thrown);
    }
    return vm.unwinding.save(nativeFrame(this, args));
  };
}

function wrap(vm: Machine, body: LuaValue, code: Code): NativeFunction {
  const coroutine = createCoroutine(vm, checkFunction(body, 1));
  const resume = variadic(vm, (args) => resumeCoroutine(vm, coroutine, args, 0, Delivery.Direct), code);
  vm.heap.allocate(Size.Native);
  resume.upvalues = [coroutine];
  return yieldable(resume);
}

function* canYield(vm: Machine, thread: LuaThread): Task {
  yield exposeFrames(vm);
  return thread.barriers === 0;
}

export function openCoroutine(vm: Machine): void {
  const wrapped = switching(vm, Delivery.Direct);
  // The functions that run other threads are no barrier to the threads that they run, nor to asking about barriers.
  defineLibrary(vm, 'coroutine', {
    create: (body) => createCoroutine(vm, checkFunction(body, 1)),
    resume: yieldable(
      variadic(
        vm,
        (args) => resumeCoroutine(vm, checkThread(vm, args[0]), args, 1, Delivery.Status),
        switching(vm, Delivery.Status),
      ),
    ),
    wrap: (body) => wrap(vm, body, wrapped),
    yield: yieldable(variadic(vm, (args) => yieldCoroutine(vm, vm.list(args)))),
    status: (thread) => statusName(checkThread(vm, thread)),
    running: () => vm.pair(vm.thread, vm.thread.isRoot),
    isyieldable: yieldable(
      variadic(vm, (args) => {
        const thread =
          args.length > 0 && vm.version.coroutine.isyieldableTakesThread ? checkThread(vm, args[0]) : vm.thread;
        return thread.isRoot ? false : perform(vm, canYield(vm, thread));
      }),
    ),
  });
}

export function openCoroutineClose(vm: Machine): void {
  defineLibrary(vm, 'coroutine', {
    close: (value) => {
      const thread = checkThread(vm, value);
      const isActive = thread.status === Status.Running || thread.status === Status.Normal;
      if (isActive) throw libraryError(`cannot close a ${statusName(thread)} coroutine`);
      return closeCoroutine(vm, thread);
    },
  });
}
