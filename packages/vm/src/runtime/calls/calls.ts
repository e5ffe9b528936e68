/** Calls any Lua value from JavaScript. None of these throws: errors are outcomes. */
import { LITTLE_WORK } from '../../values/meter';
import type { LuaValue } from '../../values/value';
import { operandError, raise, runtimeError } from '../errors/faults';
import { STACK_OVERFLOW } from '../errors/messages';
import { nativeFrame, Role } from '../state/frames';
import type { Task } from '../state/frames';
import { isFunction, LuaClosure } from '../state/functions';
import type { LuaFunction, NativeFunction, Outcome } from '../state/functions';
import type { Machine } from '../state/machine';
import { metamethod } from '../state/metatables';
import { showsCalls } from '../state/thread';
import type { Hook, Transfer } from '../state/thread';
import { Request } from '../state/unwinding';
import { allResults, perform } from './tasks';

/** What a trip through the runtime or a native function takes of the JavaScript stack, in words. */
export const NESTED_DEPTH = 100;
/** More arguments than this are passed as a list. */
export const MOST_DIRECT_ARGUMENTS = 60;
/** The reference's stack size: the most values in a call or return, and the most slots in a thread. */
export const STACK_LIMIT = 1000000;
const LONGEST_CALL_CHAIN = 20000;

/** Calls with up to three arguments. */
export function call(vm: Machine, callee: LuaValue, a?: LuaValue, b?: LuaValue, c?: LuaValue): Outcome {
  const count = arguments.length - 2;
  const depth = vm.depth;
  if (!isFunction(callee) || vm.tracing || depth > vm.depthLimit || --vm.fuel < 0) {
    return apply(vm, callee, [a, b, c].slice(0, count));
  }
  vm.depth = depth + NESTED_DEPTH;
  let outcome: Outcome;
  if (count < 2) outcome = count === 0 ? callee.code() : callee.code(a);
  else outcome = count === 2 ? callee.code(a, b) : callee.code(a, b, c);
  vm.depth = depth;
  return outcome;
}

/** Calls with any number of arguments. The callee does not change the list. */
export function apply(vm: Machine, callee: LuaValue, args: readonly LuaValue[]): Outcome {
  if (!isFunction(callee)) return applyObject(vm, callee, args);
  const depth = vm.depth;
  if (depth > vm.depthLimit && !(callee instanceof LuaClosure)) return perform(vm, applyDeeper(vm, callee, args));
  if (args.length > LITTLE_WORK) vm.charge(args.length);
  if (args.length > STACK_LIMIT) return raise(vm, runtimeError(STACK_OVERFLOW));
  const staysListed = args.length > MOST_DIRECT_ARGUMENTS && callee instanceof LuaClosure;
  vm.depth = depth + NESTED_DEPTH + (staysListed ? 0 : Math.min(args.length, MOST_DIRECT_ARGUMENTS) * 2);
  let outcome: Outcome;
  if (!(callee instanceof LuaClosure)) {
    outcome =
      vm.tracing && showsCalls(vm.thread.hook) ? perform(vm, traceNative(vm, callee, args)) : applyNative(callee, args);
  } else {
    // Compiled code that makes no calls of its own checks neither depth nor fuel. The interpreter checks both.
    const interprets = vm.tracing || staysListed || depth > vm.depthLimit || vm.fuel < 0;
    outcome = interprets ? vm.engine.interpret(callee, args) : spread(callee, args);
  }
  vm.depth = depth;
  return outcome;
}

/** Calls what is no function, through its `__call`. */
function applyObject(vm: Machine, callee: LuaValue, args: readonly LuaValue[]): Outcome {
  const { callChains, longestCallChain } = vm.version.language;
  let links = 0;
  for (; !isFunction(callee); links++) {
    const handler = metamethod(vm, callee, vm.events.__call);
    if (callChains ? handler === undefined : !isFunction(handler)) return raise(vm, operandError('call', callee));
    if (links === longestCallChain) return raise(vm, runtimeError("'__call' chain too long"));
    if (links > LONGEST_CALL_CHAIN) return raise(vm, runtimeError(STACK_OVERFLOW));
    args = [callee, ...args];
    callee = handler;
  }
  const outcome = apply(vm, callee, args);
  const { outermost } = vm.unwinding;
  if (longestCallChain !== undefined && vm.isUnwinding(outcome) && outermost !== undefined)
    outermost.extraArguments = links;
  return outcome;
}

function* applyDeeper(vm: Machine, callee: LuaFunction, args: readonly LuaValue[]): Task {
  yield vm.unwind(Request.Deeper);
  return apply(vm, callee, args);
}

function applyNative(callee: NativeFunction, args: readonly LuaValue[]): Outcome {
  if (callee.codeForList !== undefined) return callee.codeForList(args);
  return spread(callee, args.length > MOST_DIRECT_ARGUMENTS ? args.slice(0, MOST_DIRECT_ARGUMENTS) : args);
}

/** V8's own spreading is slow next to a call, and most lists are short. */
function spread(callee: LuaFunction, args: readonly LuaValue[]): Outcome {
  if (args.length === 1) return callee.code(args[0]);
  if (args.length === 2) return callee.code(args[0], args[1]);
  return args.length === 3 ? callee.code(args[0], args[1], args[2]) : callee.code(...args);
}

/** Runs a task with hooks off. */
export function* withoutHooks<Result>(vm: Machine, task: Task<Result>, transfer?: Transfer): Task<Result> {
  const thread = vm.thread;
  const { hooksPaused, transfer: outerTransfer } = thread;
  thread.hooksPaused = true;
  thread.transfer = transfer;
  vm.switchTo(thread);
  try {
    return yield* task;
  } finally {
    thread.hooksPaused = hooksPaused;
    thread.transfer = outerTransfer;
    vm.switchTo(vm.thread);
  }
}

function* awaitHook(): Task {
  yield null;
  return undefined;
}

/** @internal Calls the running thread's hook. The outcome is nil, or an unwinding. */
export function callHook(vm: Machine, event: string, line?: number, transfer?: Transfer): Outcome {
  const { thread } = vm;
  let outcome: Outcome;
  thread.hooksPaused = true;
  vm.tracing = false;
  try {
    outcome = call(vm, (thread.hook as Hook).callback, event, line);
  } finally {
    thread.hooksPaused = false;
    vm.switchTo(vm.thread);
  }
  // Only after an unwinding can the hook see the transfer, or that it is a hook.
  return vm.isUnwinding(outcome) ? perform(vm, withoutHooks(vm, awaitHook(), transfer), Role.Hook) : undefined;
}

/** Calls the hook with a native function at the level below it. */
function callNativeHook(
  vm: Machine,
  event: string,
  callee: NativeFunction,
  args: readonly LuaValue[],
  transfer: Transfer,
): Outcome {
  const outcome = callHook(vm, event, undefined, transfer);
  if (!vm.isUnwinding(outcome)) return outcome;
  const frame = nativeFrame(callee, args);
  frame.forHook = true;
  return vm.unwinding.save(frame);
}

function* traceNative(vm: Machine, callee: NativeFunction, args: readonly LuaValue[]): Task {
  if (vm.thread.hook?.onCall) yield callNativeHook(vm, 'call', callee, args, { first: 1, values: args });
  const outcome = applyNative(callee, args);
  // After an unwinding, the function's own frame reports its return.
  return vm.isUnwinding(outcome) ? outcome : yield* traceReturn(vm, callee, args, outcome);
}

/** @internal Shows the hook a native function's return, and passes its outcome on. */
export function* traceReturn(vm: Machine, callee: NativeFunction, args: readonly LuaValue[], outcome: Outcome): Task {
  if (!vm.tracing || !vm.thread.hook?.onReturn) return outcome;
  const values = vm.all(outcome);
  yield callNativeHook(vm, 'return', callee, [...args, ...values], { first: args.length + 1, values });
  return vm.list(values);
}

/** Calls a value from a task, and gives all of its results. */
export function callForAll(vm: Machine, callee: LuaValue, args: readonly LuaValue[]): Task<LuaValue[]> {
  return allResults(vm, apply(vm, callee, args));
}
