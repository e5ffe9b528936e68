/**
 * Lets JavaScript call Lua and survive an unwinding. A task is a generator that yields each outcome, and is given
 * back the outcome's first value, at once or when the driver resumes it:
 *
 *     function* twice(vm, f): Task { return yield call(vm, f, yield call(vm, f, 1)); }
 *     native(vm, (f) => perform(vm, twice(vm, f)));
 *
 * A task may return an outcome of any kind. If an error passes through it, its `finally` blocks run, and must not
 * yield. The collector cannot see its locals: what it holds must be among the native function's arguments, or
 * reachable from them.
 */
import type { LuaValue } from '../../values/value';
import { libraryError, raiseThrown } from '../errors/faults';
import { CANNOT_WAIT } from '../errors/messages';
import { FrameKind, HostFrame, Role } from '../state/frames';
import type { Task } from '../state/frames';
import type { Outcome } from '../state/functions';
import type { Machine } from '../state/machine';
import { Request } from '../state/unwinding';

function advance(vm: Machine, task: Task, value: LuaValue, role: Role, frame: HostFrame | undefined): Outcome {
  const depth = vm.depth;
  try {
    for (;;) {
      const step = task.next(value);
      if (step.done) return step.value;
      if (vm.isUnwinding(step.value)) break;
      value = vm.first(step.value);
    }
  } catch (thrown) {
    vm.depth = depth;
    return raiseThrown(vm, thrown);
  }
  if (frame === undefined) {
    frame = new HostFrame(FrameKind.Task, 0, role === Role.Plain ? 0 : 1);
    frame.task = task;
    frame.role = role;
  }
  return vm.unwinding.save(frame);
}

/** Runs a task as far as it goes. Return the outcome, or yield it. */
export function perform(vm: Machine, task: Task, role = Role.Plain): Outcome {
  return advance(vm, task, undefined, role, undefined);
}

/** @internal */
export function resumeTask(vm: Machine, frame: HostFrame, outcome: Outcome): Outcome {
  if (outcome !== null) {
    vm.results[0] = outcome;
    vm.count = 1;
  }
  return advance(vm, frame.task as Task, vm.first(outcome), frame.role, frame);
}

/** Waits for an outcome, and gives all of its values. */
export function* allResults(vm: Machine, outcome: Outcome): Task<LuaValue[]> {
  if (outcome === null) yield outcome;
  return vm.all(outcome);
}

/** Yield this to have every frame of every running thread on the heap. The native function is then at level 0. */
export function exposeFrames(vm: Machine): Outcome {
  return vm.unwind(Request.Expose);
}

/** Waits for a promise while the event loop turns, and gives its value or throws its reason. */
export function* waitFor<Value>(vm: Machine, promise: PromiseLike<Value>): Task<Value> {
  let settle: (() => Value) | undefined;
  const awaited = Promise.resolve(promise).then(
    (value) => void (settle = () => value),
    (reason: unknown) =>
      void (settle = () => {
        throw reason;
      }),
  );
  if (!vm.hostCalls.canWait) throw libraryError(CANNOT_WAIT);
  vm.unwinding.awaited = awaited;
  yield vm.unwind(Request.Wait);
  return (settle as () => Value)();
}
