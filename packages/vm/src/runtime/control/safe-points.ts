import { exposeFrames, perform, waitFor } from '../calls/tasks';
import { raiseThrown } from '../errors/faults';
import type { Task } from '../state/frames';
import type { Outcome } from '../state/functions';
import type { Machine } from '../state/machine';

function* pause(vm: Machine, promise: Promise<unknown>): Task {
  yield* waitFor(vm, promise);
  return undefined;
}

/**
 * A safe point: running code comes here when its fuel is spent. If the outcome is an unwinding, the frame retries
 * its instruction afterwards.
 */
export function poll(vm: Machine): Outcome {
  vm.fuel = vm.fuelBatch;
  vm.polls++;
  try {
    vm.monitor?.();
    const work = vm.collector.due() ?? vm.observers.sampler?.();
    if (work !== undefined) return perform(vm, work);
    const promise = vm.hostCalls.canWait ? vm.pacer?.() : undefined;
    if (promise !== undefined) return perform(vm, pause(vm, promise));
  } catch (thrown) {
    return raiseThrown(vm, thrown);
  }
  return vm.stressed ? exposeFrames(vm) : undefined;
}
