/** Protected calls, and what happens between an error and the call that catches it. */
import { registersOf } from '../../code/masks';
import type { LuaValue } from '../../values/value';
import { apply, call, STACK_LIMIT } from '../calls/calls';
import { allResults, perform } from '../calls/tasks';
import { faultValue } from '../errors/fault-message';
import { handledError, NO_POSITION, raise, runtimeError } from '../errors/faults';
import type { Fault } from '../errors/faults';
import { HANDLER_FAILED, NESTING_OVERFLOW, STACK_OVERFLOW } from '../errors/messages';
import { FrameKind, HostFrame, isVisible, NESTED_SLOTS, Role } from '../state/frames';
import type { Frame, Protection, Task } from '../state/frames';
import { LuaClosure } from '../state/functions';
import type { Outcome } from '../state/functions';
import type { Machine } from '../state/machine';
import { metamethod } from '../state/metatables';
import type { LuaThread } from '../state/thread';
import { Request } from '../state/unwinding';

/** The reference's limit on nested C calls. Here it limits coroutines, and errors inside a message handler. */
export const NESTING_LIMIT = 200;
/** The stack that a message handler gets after an overflow. */
const HANDLER_SLOTS = 20000;

/** The Lua value of a fault. A message that had to be worded is a new string, and may quote a long one. */
function errorValue(vm: Machine, fault: Fault, top: Frame | undefined): LuaValue {
  const value = faultValue(vm, fault, top);
  if (typeof value === 'string' && fault.level !== NO_POSITION) vm.heap.allocateString(value.length);
  return value;
}

/** Calls a value and catches its errors. The outcome is `true` and its results, or `false` and the error. */
export function protectedCall(vm: Machine, callee: LuaValue, args: readonly LuaValue[], handler?: LuaValue): Outcome {
  return protect(vm, apply(vm, callee, args), handler);
}

/** Like `protectedCall`, given the outcome of a call that has just been made. */
export function protect(vm: Machine, outcome: Outcome, handler?: LuaValue): Outcome {
  if (!vm.isUnwinding(outcome)) return vm.prepend(true, outcome);
  const { fault, innermost } = vm.unwinding;
  const { supervisor } = vm.observers;
  const needsDriver =
    handler === undefined ? supervisor?.seesAllErrors : supervisor !== undefined || !(handler instanceof LuaClosure);
  if (vm.unwinding.request !== Request.Error || needsDriver || !isSimple(innermost, fault as Fault))
    return vm.unwinding.save(protectFrame(handler, 0));
  vm.unwinding.forgetFrames();
  vm.unwinding.fault = undefined;
  vm.count = 0;
  const value = errorValue(vm, fault as Fault, innermost);
  if (handler === undefined || (fault as Fault).handled) return failed(vm, value);
  // Most handlers never look at the stack. For one that does, the frames are put back beneath its own.
  const answer = call(vm, handler, value);
  if (!vm.isUnwinding(answer)) return failed(vm, vm.first(answer));
  perform(vm, passOn(vm, answer), Role.Barrier);
  for (let frame = innermost; frame !== undefined; frame = frame.parent) vm.unwinding.save(frame);
  return vm.unwinding.save(protectFrame(handler, 1));
}

function failed(vm: Machine, value: LuaValue): Outcome {
  return vm.pair(false, value ?? vm.version.language.nilError);
}

function protectFrame(handler: LuaValue, errors: number): HostFrame {
  const frame = new HostFrame(FrameKind.Protect, 0, 0);
  frame.protection = { handler, errors, overflowed: false };
  return frame;
}

/** Raises what a message handler gives. */
function* passOn(vm: Machine, answer: Outcome): Task {
  return raise(vm, handledError(yield answer));
}

/** Whether a fault can be worded from these frames alone, and they can be dropped with nothing to close. */
function isSimple(top: Frame | undefined, fault: Fault): boolean {
  let levels = 0;
  for (let frame = top; frame !== undefined; frame = frame.parent) {
    if (isVisible(frame)) levels++;
    else return false;
    if (frame.kind === FrameKind.Lua && valuesToClose(frame).length > 0) return false;
  }
  return fault.level < levels || (fault.level === levels && levels > 0);
}

const NOTHING: readonly LuaValue[] = [];

function valuesToClose(frame: Frame): readonly LuaValue[] {
  if (frame.kind !== FrameKind.Lua) return frame.closing ?? NOTHING;
  const mask = frame.body.closing[frame.at.index];
  if (mask === undefined) return NOTHING;
  return registersOf(mask)
    .reverse()
    .map((register) => frame.registers[register])
    .filter((value) => value !== undefined && value !== false);
}

/** Drops a thread's frames down to `base`, and gives the values that they had yet to close, innermost first. */
export function dropFrames(thread: LuaThread, base: Frame | undefined): LuaValue[] {
  const values: LuaValue[] = [];
  while (thread.top !== base) {
    const frame = thread.pop();
    if (frame.kind === FrameKind.Task) frame.task?.return(undefined);
    for (const value of valuesToClose(frame)) values.push(value);
  }
  return values;
}

/** Calls a value's `__close`. */
export function closeValue(vm: Machine, value: LuaValue, error: LuaValue): Outcome {
  const handler = metamethod(vm, value, vm.events.__close);
  const isPlain = error === undefined && vm.version.language.closesWithOneArgument;
  return isPlain ? call(vm, handler, value) : call(vm, handler, value, error);
}

/** Closes values in turn. Each error replaces the one before. Gives `true`, or `false` and the last error. */
export function* closeAll(
  vm: Machine,
  values: LuaValue[],
  failure: { value: LuaValue } | undefined,
  handler?: LuaValue,
): Task {
  const held = (): LuaValue[] => [...values, failure?.value, handler];
  vm.collector.roots.add(held);
  try {
    for (const value of values) {
      const [succeeded, error] = yield* allResults(vm, protect(vm, closeValue(vm, value, failure?.value), handler));
      if (!succeeded) failure = { value: error };
    }
  } finally {
    vm.collector.roots.delete(held);
  }
  return failure === undefined ? true : vm.pair(false, failure.value);
}

export function nearestProtection(thread: LuaThread): HostFrame | undefined {
  for (let frame = thread.top; frame !== undefined; frame = frame.parent) {
    if (frame.kind === FrameKind.Protect) return frame;
  }
  return undefined;
}

function* runHandler(vm: Machine, protection: Protection, value: LuaValue): Task {
  protection.errors++;
  if (protection.errors > NESTING_LIMIT * 1.1) return raise(vm, handledError(HANDLER_FAILED));
  const message = protection.errors === NESTING_LIMIT ? NESTING_OVERFLOW : value;
  return yield* passOn(vm, call(vm, protection.handler, message));
}

/**
 * Deals with the error that has unwound the running thread, and gives the outcome for its top frame. If nothing
 * catches the error, it becomes the thread's `failure` and the frames stay for a traceback.
 */
export function handleError(vm: Machine, thread: LuaThread): Outcome {
  const fault = vm.unwinding.fault as Fault;
  vm.unwinding.fault = undefined;
  const raised = errorValue(vm, fault, thread.top);
  const inspection = vm.observers.supervisor?.atError(fault, raised);
  if (inspection !== undefined) return perform(vm, inspection, Role.Barrier);
  const value = raised ?? vm.version.language.nilError;
  const frame = nearestProtection(thread);
  if (frame === undefined) {
    thread.failure = { value };
    return undefined;
  }
  const protection = frame.protection as Protection;
  if (protection.handler !== undefined && !fault.handled)
    return perform(vm, runHandler(vm, protection, raised), Role.Barrier);
  const values = dropFrames(thread, frame);
  thread.pop();
  return values.length === 0 ? vm.pair(false, value) : perform(vm, closeAll(vm, values, { value }, protection.handler));
}

/** Raises the error for a thread that has passed the stack limit, and makes room for its handler. */
export function overflow(vm: Machine, thread: LuaThread): Outcome {
  // The function that there is no room for never started.
  if (thread.top?.kind === FrameKind.Lua && thread.top.at.index === 0) thread.pop();
  const protection = nearestProtection(thread)?.protection;
  if (protection?.overflowed) return raise(vm, handledError(HANDLER_FAILED));
  if (protection !== undefined) protection.overflowed = true;
  let nested = 0;
  for (let frame = thread.top; frame !== undefined; frame = frame.parent) {
    if (frame.slots === NESTED_SLOTS) nested++;
  }
  const outcome = raise(vm, runtimeError(nested >= NESTING_LIMIT ? NESTING_OVERFLOW : STACK_OVERFLOW));
  vm.unwinding.save(new HostFrame(FrameKind.Task, STACK_LIMIT - HANDLER_SLOTS - thread.slots, 0));
  return outcome;
}
