/**
 * The driver sits at the bottom of a thread's JavaScript stack. When an unwinding reaches it, it holds all of the
 * thread's frames as data, does what was asked, and resumes them one at a time.
 *
 * A coroutine's driver runs on top of its resumer's JavaScript frames, so a yield unwinds the coroutine alone.
 * Requests that concern every thread are passed down: the resumer unwinds too, behind a Resume frame.
 */
import type { LuaValue } from '../../values/value';
import { STACK_LIMIT, traceReturn } from '../calls/calls';
import { allResults, perform, resumeTask } from '../calls/tasks';
import { Fault, raise, raiseThrown, runtimeError } from '../errors/faults';
import type { Halt } from '../errors/faults';
import { NESTING_OVERFLOW, OUT_OF_MEMORY, YIELD_ACROSS_BARRIER, YIELD_OUTSIDE_COROUTINE } from '../errors/messages';
import { traceback } from '../errors/traceback';
import { Delivery, FrameKind, HostFrame, recycle, Role } from '../state/frames';
import type { Frame, NativeFrame, Task } from '../state/frames';
import type { Outcome } from '../state/functions';
import type { Machine } from '../state/machine';
import { Status } from '../state/thread';
import type { LuaThread } from '../state/thread';
import { Request } from '../state/unwinding';
import { closeAll, dropFrames, handleError, NESTING_LIMIT, overflow, protect } from './protect';
import { countFrames } from './weights';

/** Above this many slots, the frames that return are kept for the next deep recursion. */
const DEEP_STACK = 4000;

/** Why a driver stopped. */
export const enum Stop {
  /** The thread's frames are done, with the outcome in `vm.unwinding.transfer`. */
  Finished,
  /** It yielded the outcome in `vm.unwinding.transfer`. */
  Yielded,
  Failed,
  /** `vm.unwinding.request` is for a driver further down. */
  Deferred,
}

/** Moves the frames that have just unwound onto their thread. */
function link(vm: Machine, thread: LuaThread): void {
  const { innermost, outermost } = vm.unwinding;
  vm.count = 0;
  if (outermost === undefined) return;
  for (let frame = innermost; frame !== undefined; frame = frame.parent) {
    thread.slots += frame.slots;
    thread.barriers += frame.barrier;
  }
  outermost.parent = thread.top;
  thread.top = innermost;
  vm.unwinding.forgetFrames();
}

function resumeFrame(vm: Machine, frame: Frame, outcome: Outcome): Outcome {
  switch (frame.kind) {
    case FrameKind.Lua: {
      const result = vm.engine.resume(frame, outcome);
      if (vm.thread.slots > DEEP_STACK && !vm.isUnwinding(result)) recycle(frame);
      return result;
    }
    case FrameKind.Native: {
      const { callee, args, forHook } = frame as NativeFrame;
      return vm.tracing && !forHook ? perform(vm, traceReturn(vm, callee, args, outcome)) : outcome;
    }
    case FrameKind.Task:
      return resumeTask(vm, frame, outcome);
    case FrameKind.Protect:
      return protect(vm, outcome);
    case FrameKind.Resume:
      enterCoroutine(vm, frame.coroutine as LuaThread);
      return runCoroutine(vm, frame.coroutine as LuaThread, outcome, frame.delivery);
  }
}

function yieldError(thread: LuaThread): Fault {
  return runtimeError(thread.isRoot ? YIELD_OUTSIDE_COROUTINE : YIELD_ACROSS_BARRIER);
}

/**
 * Runs the running thread, starting from the outcome of a call just made on it, until only `base` is left.
 * @param isBottom whether the host called this driver, so that there is none further down
 */
export function drive(
  vm: Machine,
  thread: LuaThread,
  outcome: Outcome,
  base: Frame | undefined,
  isBottom: boolean,
): Stop {
  const depth = vm.depth;
  for (;;) {
    if (outcome !== null || vm.count >= 0) {
      if (thread.top === base) {
        vm.unwinding.transfer = outcome;
        return Stop.Finished;
      }
      try {
        outcome = resumeFrame(vm, thread.pop(), outcome);
      } catch (thrown) {
        vm.depth = depth;
        vm.switchTo(thread);
        outcome = raiseThrown(vm, thrown);
      }
      continue;
    }
    link(vm, thread);
    const request = vm.unwinding.request;
    if (request === Request.Deeper) countFrames(vm, thread);
    if (request === Request.Yield) {
      if (thread.barriers === 0 && !thread.isRoot && !isBottom) {
        vm.count = vm.unwinding.transferCount;
        return Stop.Yielded;
      }
      thread.revealYield();
      outcome = raise(vm, yieldError(thread));
    } else if (request === Request.Error) {
      outcome = handleError(vm, thread);
      if (thread.failure !== undefined) return Stop.Failed;
    } else if (request === Request.Halt) {
      (vm.unwinding.halt as Halt).traceback ??= traceback(vm, thread.top, 0);
      return Stop.Deferred;
    } else if (request !== Request.Wait && thread.slots > STACK_LIMIT) {
      outcome = overflow(vm, thread);
    } else if (request === Request.Wait || (!isBottom && (request === Request.Expose || depth > vm.depthLimit / 2))) {
      if (request === Request.Deeper) vm.unwinding.request = Request.Expose;
      return Stop.Deferred;
    } else {
      outcome = undefined;
    }
  }
}

export function enterCoroutine(vm: Machine, coroutine: LuaThread): void {
  const resumer = vm.thread;
  resumer.status = Status.Normal;
  coroutine.yieldedIn = undefined;
  coroutine.resumer = resumer;
  coroutine.nesting = resumer.nesting + 1;
  coroutine.status = Status.Running;
  vm.switchTo(coroutine);
}

/** Drives a coroutine that has been entered, returns to its resumer, and gives the outcome for that. */
export function runCoroutine(vm: Machine, coroutine: LuaThread, outcome: Outcome, delivery: Delivery): Outcome {
  // Drivers add nothing to the depth: there are few, and after an unwinding all must fit on the stack again.
  const stop = drive(vm, coroutine, outcome, undefined, false);
  const resumer = coroutine.resumer as LuaThread;
  coroutine.resumer = undefined;
  resumer.status = Status.Running;
  vm.switchTo(resumer);
  if (coroutine.slots !== coroutine.countedSlots) countFrames(vm, coroutine);
  if (stop === Stop.Deferred) return defer(vm, coroutine, delivery);
  coroutine.status = stop === Stop.Yielded ? Status.Suspended : Status.Dead;
  if (stop !== Stop.Failed)
    return delivery === Delivery.Status ? vm.prepend(true, vm.unwinding.transfer) : vm.unwinding.transfer;
  const error = coroutine.failure?.value;
  return delivery === Delivery.Status ? vm.pair(false, error) : perform(vm, closeAndRaise(vm, coroutine));
}

function defer(vm: Machine, coroutine: LuaThread, delivery: Delivery): Outcome {
  if (vm.unwinding.request === Request.Halt) {
    dropFrames(coroutine, undefined);
    coroutine.status = Status.Dead;
    const halt = vm.unwinding.halt as Halt;
    return halt.coroutine === coroutine ? refuse(vm, halt.message, delivery) : vm.unwind(Request.Halt);
  }
  coroutine.status = Status.Normal;
  const frame = new HostFrame(FrameKind.Resume, 0, 0);
  frame.coroutine = coroutine;
  frame.delivery = delivery;
  vm.unwind(vm.unwinding.request);
  return vm.unwinding.save(frame);
}

/** An error from a wrapped coroutine gains the position of the call to it. */
function propagate(vm: Machine, error: LuaValue): Outcome {
  return raise(vm, typeof error === 'string' && error !== OUT_OF_MEMORY ? new Fault(error, 1) : new Fault(error));
}

/** The outcome of a resumption that cannot happen. */
export function refuse(vm: Machine, message: string, delivery: Delivery): Outcome {
  return delivery === Delivery.Status ? vm.pair(false, message) : propagate(vm, message);
}

function* closeAndRaise(vm: Machine, coroutine: LuaThread): Task {
  const [, error] = yield* allResults(vm, closeCoroutine(vm, coroutine));
  return propagate(vm, error);
}

/** Closes a coroutine that is suspended or dead. The outcome is `true`, or `false` and an error. */
export function closeCoroutine(vm: Machine, coroutine: LuaThread): Outcome {
  const { failure } = coroutine;
  vm.charge(coroutine.slots);
  const values = dropFrames(coroutine, undefined);
  coroutine.failure = coroutine.body = coroutine.yieldedIn = undefined;
  coroutine.status = Status.Dead;
  if (values.length === 0) return failure === undefined ? true : vm.pair(false, failure.value);
  if (vm.thread.nesting >= NESTING_LIMIT - 5) return vm.pair(false, NESTING_OVERFLOW);
  coroutine.onResume?.();
  enterCoroutine(vm, coroutine);
  return runCoroutine(vm, coroutine, perform(vm, closeAll(vm, values, failure), Role.Barrier), Delivery.Direct);
}
