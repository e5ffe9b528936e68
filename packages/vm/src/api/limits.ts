/** Limits on a state, for the embedding API and the command alike. */
import type { Machine } from '../runtime/state/machine';

/** Few enough that even slow library calls, one in each iteration, leave a deadline no more than a little late. */
const WATCHFUL_FUEL = 200;

/** Brings safe points closer together, for a monitor that watches the clock. */
export function checkOften(vm: Machine): void {
  vm.fuelBatch = Math.min(vm.fuelBatch, WATCHFUL_FUEL);
  vm.fuel = Math.min(vm.fuel, WATCHFUL_FUEL);
}

/** Makes "not enough memory" of live values that weigh more than this. */
export function limitMemory(vm: Machine, bytes: number): void {
  vm.collector.limit = bytes;
}
