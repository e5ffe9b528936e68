import { STACK_LIMIT } from '../runtime/calls/calls';
import { libraryError } from '../runtime/errors/faults';
import type { Outcome } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import { LITTLE_WORK } from '../values/meter';

/** The most values that a library function returns: a stack, less what its callers are sure to take. */
export const MOST_RESULTS = STACK_LIMIT - 10;

/** Fails if the stack has no room for `count` results. */
export function reserveResults(count: number, reason: string): void {
  if (count > MOST_RESULTS) throw libraryError(`stack overflow (${reason})`);
}

/** The outcome of returning the first `count` values of `vm.results`, which were stored there in order. */
export function storedResults(vm: Machine, count: number): Outcome {
  if (count === 1) return vm.results[0];
  if (count > LITTLE_WORK) vm.spend(count);
  vm.count = count;
  return null;
}
