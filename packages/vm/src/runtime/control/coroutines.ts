/** Making, resuming and suspending coroutines. */
import { Size } from '../../values/heap';
import type { LuaValue } from '../../values/value';
import { apply } from '../calls/calls';
import { NESTING_OVERFLOW } from '../errors/messages';
import { Delivery } from '../state/frames';
import type { Outcome } from '../state/functions';
import type { Machine } from '../state/machine';
import { isResumable, LuaThread, Status, statusName } from '../state/thread';
import { Request } from '../state/unwinding';
import { enterCoroutine, refuse, runCoroutine } from './frame-driver';
import { NESTING_LIMIT } from './protect';

export function createCoroutine(vm: Machine, body: LuaValue): LuaThread {
  vm.heap.allocate(Size.Thread);
  const coroutine = new LuaThread(body, false);
  coroutine.environment = vm.thread.environment;
  return coroutine;
}

function mayNest(vm: Machine): boolean {
  return vm.thread.nesting < NESTING_LIMIT - 5;
}

/** Whether `continueCoroutine` may be used. */
export function canContinue(vm: Machine, coroutine: LuaThread): boolean {
  return coroutine.status === Status.Suspended && mayNest(vm);
}

/** Resumes a coroutine that has yielded, with the values of an outcome. */
export function continueCoroutine(vm: Machine, coroutine: LuaThread, values: Outcome, delivery: Delivery): Outcome {
  vm.thread.isInWrap = delivery === Delivery.Direct;
  coroutine.onResume?.();
  enterCoroutine(vm, coroutine);
  return runCoroutine(vm, coroutine, values, delivery);
}

/** Resumes a coroutine with the values of `args` from index `start` on. */
export function resumeCoroutine(
  vm: Machine,
  coroutine: LuaThread,
  args: readonly LuaValue[],
  start: number,
  delivery: Delivery,
): Outcome {
  if (canContinue(vm, coroutine)) return continueCoroutine(vm, coroutine, vm.list(args, start), delivery);
  const status = coroutine.status;
  vm.thread.isInWrap = delivery === Delivery.Direct;
  if (!isResumable(status) || !mayNest(vm)) {
    const isEmpty = coroutine.isInWrap && (status === Status.Normal || args.length === 0);
    const { idleWrapperIsDead, namesActiveState } = vm.version.messages;
    const active = namesActiveState ? statusName(coroutine) : 'non-suspended';
    const state = status === Status.Dead || (isEmpty && idleWrapperIsDead) ? 'dead' : active;
    const message = !isResumable(status) ? `cannot resume ${state} coroutine` : NESTING_OVERFLOW;
    return refuse(vm, message, delivery);
  }
  coroutine.onResume?.();
  enterCoroutine(vm, coroutine);
  const body = coroutine.body;
  coroutine.body = undefined;
  const outcome = runCoroutine(vm, coroutine, apply(vm, body, start === 0 ? args : args.slice(start)), delivery);
  if (vm.version.collector.openUpvaluesLinger && coroutine.top !== undefined) vm.collector.noteSuspension(coroutine);
  return outcome;
}

/** Suspends the running coroutine, which gives the values of an outcome to its resumer. */
export function yieldCoroutine(vm: Machine, outcome: Outcome): Outcome {
  vm.unwinding.transfer = outcome;
  vm.unwinding.transferCount = vm.count;
  return vm.unwind(Request.Yield);
}
