/** Hands out the addon's fibers, by number. A call has one for as long as its C frames are to be returned to. */
import { runtime } from './runtime';

/** Beyond the limit on nested calls, for a message handler. */
const SPARE_FIBERS = 20;

/** A call that waits with its frames on the heap. Nothing tells it when its coroutine yields or dies. */
export interface Waiter {
  releaseIfAbandoned(): void;
}

export const waiters = new Set<Waiter>();

const free: number[] = [];
let made = 0;
let hasOverflowed = false;

export function acquireFiber(): number {
  if (free.length === 0) for (const waiter of waiters) waiter.releaseIfAbandoned();
  const limit = runtime.NESTING_LIMIT;
  const used = made - free.length;
  if (used < limit) {
    hasOverflowed = false;
  } else if (!hasOverflowed || used >= limit + SPARE_FIBERS) {
    hasOverflowed = true;
    throw runtime.runtimeError(runtime.NESTING_OVERFLOW);
  }
  return free.pop() ?? made++;
}

export function releaseFiber(fiber: number): void {
  free.push(fiber);
}
