/** How the host runs Lua: under a driver at the bottom of the stack, to the end or between waits. */
import { switchNumberRules } from '../../values/convert';
import { switchMeter } from '../../values/meter';
import type { LuaValue } from '../../values/value';
import { raiseThrown } from '../errors/faults';
import type { Halt } from '../errors/faults';
import { NESTING_OVERFLOW } from '../errors/messages';
import { traceback } from '../errors/traceback';
import { FrameKind } from '../state/frames';
import type { Frame } from '../state/frames';
import type { Outcome } from '../state/functions';
import type { Machine } from '../state/machine';
import { LuaThread, Status } from '../state/thread';
import { Request } from '../state/unwinding';
import { drive, Stop } from './frame-driver';
import { dropFrames, protect } from './protect';

export type Completion =
  | { readonly kind: 'results'; readonly values: LuaValue[] }
  /** `value` is what the message handler made of the error. */
  | { readonly kind: 'error'; readonly value: LuaValue }
  | { readonly kind: 'halt'; readonly halt: Halt };

/** Each call from the host takes real stack that no unwinding can free. */
const MOST_ENTRIES = 100;

/** Drives a thread until it ends, or until it waits, which gives nothing. */
function enter(
  vm: Machine,
  thread: LuaThread,
  base: Frame | undefined,
  canWait: boolean,
  begin: () => Outcome,
): Completion | undefined {
  const { thread: outerThread, depth } = vm;
  const outerCanWait = vm.hostCalls.canWait;
  const outerMeter = switchMeter(vm);
  const outerRules = switchNumberRules(vm.version.numbers);
  vm.switchTo(thread);
  vm.hostCalls.canWait = canWait;
  vm.hostCalls.nested++;
  // Lua code that the host calls from deep inside Lua still gets some stack to work with.
  vm.depth = Math.min(depth, vm.depthLimit - (vm.depthLimit >> 6));
  try {
    if (drive(vm, thread, begin(), base, true) === Stop.Finished) {
      const values = vm.all(vm.unwinding.transfer);
      const succeeded = values.shift();
      vm.unwinding.transfer = undefined;
      return succeeded ? { kind: 'results', values } : { kind: 'error', value: values[0] };
    }
    if (vm.unwinding.request !== Request.Halt) return undefined;
    dropFrames(thread, base);
    return { kind: 'halt', halt: vm.unwinding.halt as Halt };
  } finally {
    vm.depth = depth;
    vm.hostCalls.nested--;
    vm.hostCalls.canWait = outerCanWait;
    vm.switchTo(outerThread);
    switchMeter(outerMeter);
    switchNumberRules(outerRules);
  }
}

function protectedStart(vm: Machine, begin: () => Outcome, handler: LuaValue): Outcome {
  let outcome: Outcome;
  try {
    outcome = begin();
  } catch (thrown) {
    outcome = raiseThrown(vm, thrown);
  }
  return protect(vm, outcome, handler);
}

/**
 * Runs Lua to the end, on the running thread.
 * @param begin starts the work, as in `() => apply(vm, f, args)`
 * @param handler a message handler, as for `xpcall`
 */
export function execute(vm: Machine, begin: () => Outcome, handler?: LuaValue): Completion {
  if (vm.hostCalls.nested >= MOST_ENTRIES) return { kind: 'error', value: NESTING_OVERFLOW };
  const thread = vm.thread;
  thread.barriers++;
  try {
    return enter(vm, thread, thread.top, false, () => protectedStart(vm, begin, handler)) as Completion;
  } finally {
    thread.barriers--;
  }
}

/**
 * Runs Lua on a thread of its own, letting the event loop turn whenever it waits.
 * @param interruption a promise of a Halt that ends the run while it waits
 */
export async function executeAsync(
  vm: Machine,
  begin: () => Outcome,
  handler?: LuaValue,
  interruption?: Promise<Halt>,
): Promise<Completion> {
  // A run that a host function starts begins once the Lua code under that function has unwound or ended.
  if (vm.hostCalls.nested > 0) await undefined;
  const thread = new LuaThread(undefined, true);
  thread.status = Status.Running;
  vm.hostCalls.threads.add(thread);
  let halt: Halt | undefined;
  let wake = (): void => {};
  void interruption?.then((reason) => {
    halt = reason;
    wake();
  });
  try {
    let completion = enter(vm, thread, undefined, true, () => protectedStart(vm, begin, handler));
    while (completion === undefined) {
      const awaited = vm.unwinding.awaited as Promise<unknown>;
      vm.unwinding.awaited = undefined;
      if (halt === undefined) await new Promise<void>((resolve) => void awaited.then((wake = () => resolve())));
      completion = enter(vm, thread, undefined, true, () =>
        halt === undefined ? undefined : haltWaiting(vm, thread, halt),
      );
    }
    return completion;
  } finally {
    thread.status = Status.Dead;
    vm.hostCalls.threads.delete(thread);
  }
}

/** Halts a run that is waiting, and the coroutines that it is in the middle of. */
function haltWaiting(vm: Machine, thread: LuaThread, halt: Halt): Outcome {
  for (let inner = thread.top; inner?.kind === FrameKind.Resume;) {
    const coroutine = inner.coroutine as LuaThread;
    inner = coroutine.top;
    if (inner?.kind !== FrameKind.Resume) halt.traceback ??= traceback(vm, inner, 0);
    dropFrames(coroutine, undefined);
    coroutine.status = Status.Dead;
  }
  return raiseThrown(vm, halt);
}
