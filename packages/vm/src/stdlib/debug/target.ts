import { variadic } from '../../runtime/calls/natives';
import { exposeFrames, perform } from '../../runtime/calls/tasks';
import type { Task } from '../../runtime/state/frames';
import type { NativeFunction, Outcome } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import { LuaThread } from '../../runtime/state/thread';
import type { LuaValue } from '../../values/value';

/** The arguments of a debug function that may name a thread first. */
export interface Target {
  readonly thread: LuaThread;
  /** The arguments after the thread. */
  readonly args: readonly LuaValue[];
  /** What to add to a place among `args`, from 1, to get the argument's position. */
  readonly shift: number;
}

function* afterExposing(vm: Machine, action: () => Outcome): Task {
  yield exposeFrames(vm);
  return action();
}

/** Does something with every frame on the heap. */
export function withFrames(vm: Machine, action: () => Outcome): Outcome {
  return perform(vm, afterExposing(vm, action));
}

/** A debug function that takes an optional thread, and sees every frame. */
export function threadFunction(vm: Machine, body: (target: Target) => Outcome): NativeFunction {
  return variadic(vm, (args) => {
    const first = args[0];
    const target =
      first instanceof LuaThread
        ? { thread: first, args: args.slice(1), shift: 1 }
        : { thread: vm.thread, args, shift: 0 };
    target.thread.revealYield();
    return withFrames(vm, () => body(target));
  });
}
