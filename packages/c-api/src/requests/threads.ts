/** Coroutines. */
import { Delivery, FrameKind, Role, Status } from '@perilune/vm/vocabulary';
import type { Machine, Task } from '@perilune/vm/vocabulary';
import { runtime } from '../runtime';
import type { Stack } from '../stack';
import { callStandard } from '../standard-library';
import { Code } from '../versions';
import { statusOfError } from './calls';
import { isInHook } from './debug';
import type { Handlers } from './handler';

function* resume(stack: Stack, count: number): Task {
  const { vm, thread: view } = stack;
  const { thread } = view;
  const args = stack.take(count);
  view.settleStatus();
  const isStarting = thread.status === Status.Fresh;
  const isRefused = !isStarting && thread.status !== Status.Suspended;
  // What is left of the values that it yielded.
  if (!isRefused && !isStarting && stack.callee === undefined) stack.take(stack.top);
  const outcome = runtime.resumeCoroutine(vm, thread, args, 0, Delivery.Status);
  const [succeeded, ...results] = yield* runtime.allResults(vm, outcome);
  const own = isRefused ? stack : view.rest();
  const hasYielded = thread.status === Status.Suspended;
  if (succeeded && !hasYielded) own.pushAll(own.beneath.splice(0));
  own.pushAll(results);
  return !succeeded ? statusOfError(own, results[0]) : hasYielded ? Code.Yielded : Code.Ok;
}

function* close(stack: Stack): Task {
  const { bridge, vm, thread: view } = stack;
  if (view.isActive) return callStandard(bridge, 'coroutine.close', [view.thread]);
  const [succeeded, error] = yield* runtime.allResults(vm, runtime.closeCoroutine(vm, view.thread));
  const own = view.rest();
  let failure = succeeded ? undefined : { error };
  while (own.marks.length > 0) {
    const closing = runtime.protect(vm, runtime.closeValue(vm, own.unmark(), failure?.error));
    const [isClosed, later] = yield* runtime.allResults(vm, closing);
    if (!isClosed) failure = { error: later };
  }
  own.clear();
  own.beneath = [];
  if (failure === undefined) return Code.Ok;
  own.push(failure.error);
  return statusOfError(own, failure.error);
}

/** No Lua function may yield from a hook, but a C hook may, with no values. */
function* yieldFromHook(vm: Machine): Task {
  yield runtime.exposeFrames(vm);
  let frame = vm.thread.top;
  while (frame !== undefined && (frame.kind === FrameKind.Lua || frame.role !== Role.Hook)) frame = frame.parent;
  vm.thread.barriers -= frame?.barrier ?? 0;
  if (frame !== undefined) Object.assign(frame, { barrier: 0 });
  yield runtime.yieldCoroutine(vm, vm.none());
  return vm.none();
}

function* isYieldable(stack: Stack): Task {
  const { vm } = stack;
  const { thread } = stack.thread;
  if (thread.isRoot) return false;
  yield runtime.exposeFrames(vm);
  // The wait for this very answer is a barrier.
  return thread.barriers <= (thread !== vm.thread ? 0 : isInHook(stack) ? 2 : 1);
}

export const threads = {
  thread: ({ thread }) => thread.thread,

  newThread({ bridge, vm, thread: maker }) {
    const thread = runtime.createCoroutine(vm, undefined);
    thread.environment = maker.thread.environment;
    bridge.threadOf(thread).inheritHook(maker);
    return thread;
  },

  toState(stack, index) {
    const thread = stack.at(index);
    if (!(thread instanceof runtime.LuaThread)) return 0;
    const view = stack.bridge.threadOf(thread);
    view.describeHook();
    if (!view.isActive) view.rest();
    stack.bridge.touch(view);
    return view.address;
  },

  status(stack) {
    const { status, failure } = stack.thread.thread;
    if (failure !== undefined) return statusOfError(stack, failure.value);
    return status === Status.Suspended ? Code.Yielded : Code.Ok;
  },

  resume: (stack, count) => runtime.perform(stack.vm, resume(stack, count)),
  closeThread: (stack) => runtime.perform(stack.vm, close(stack)),
  isYieldable: (stack) => runtime.perform(stack.vm, isYieldable(stack)),

  yield(stack, count) {
    const { vm } = stack;
    return isInHook(stack)
      ? runtime.perform(vm, yieldFromHook(vm))
      : runtime.yieldCoroutine(vm, stack.takeResults(count));
  },
} satisfies Handlers;
