import { variadic } from '../../runtime/calls/natives';
import { exposeFrames, perform } from '../../runtime/calls/tasks';
import type { Task } from '../../runtime/state/frames';
import { isFunction } from '../../runtime/state/functions';
import type { NativeFunction, Outcome } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import { LuaThread, Status } from '../../runtime/state/thread';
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

/** Any other thread has all its frames on the heap already. */
function isActive({ thread: { status } }: Target): boolean {
  return status === Status.Running || status === Status.Normal;
}

/** For a function that is asked about a level of the stack, or else about a function. */
export function namesActiveLevel(target: Target): boolean {
  return isActive(target) && !isFunction(target.args[0]);
}

/**
 * A debug function that takes an optional thread, and sees its frames.
 * @param needsUnwinding whether a call must have every frame of the running threads on the heap
 */
export function threadFunction(
  vm: Machine,
  body: (target: Target) => Outcome,
  needsUnwinding = isActive,
): NativeFunction {
  return variadic(vm, (args) => {
    const first = args[0];
    const target =
      first instanceof LuaThread
        ? { thread: first, args: args.slice(1), shift: 1 }
        : { thread: vm.thread, args, shift: 0 };
    target.thread.revealYield();
    return needsUnwinding(target) ? withFrames(vm, () => body(target)) : body(target);
  });
}
