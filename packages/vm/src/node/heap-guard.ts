import type { Machine } from '../runtime/machine';
import { builtin } from './builtins';

/** The share of V8's heap that Lua may fill. The rest is room for a table to grow, and for the error. */
const FULL = 0.7;

function isAboveMark(): boolean {
  const { used_heap_size: used, heap_size_limit: limit } = builtin('v8').getHeapStatistics();
  return used > limit * FULL;
}

function exposeCollector(): () => void {
  builtin('v8').setFlagsFromString('--expose-gc');
  return builtin('vm').runInNewContext('gc') as () => void;
}

/** Makes a state raise "not enough memory" before V8 runs out of heap, which would abort the process. */
export function guardHeap(vm: Machine): void {
  let collectGarbage: (() => void) | undefined;
  vm.collector.hostIsFull = () => {
    if (!isAboveMark()) return false;
    (collectGarbage ??= exposeCollector())();
    return isAboveMark();
  };
}
