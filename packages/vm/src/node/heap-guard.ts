import type { Machine } from '../runtime/machine';
import { builtin } from './builtins';

/** The share of V8's heap that Lua may fill. The rest is room for a table to grow, and for the error. */
const FULL = 0.7;
const MEGABYTE = 2 ** 20;

/** V8's own figure includes the young generation, which is much of it when an option makes the old one small. */
function requestedLimit(): number {
  const options = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ');
  const megabytes = [...options.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1];
  return Number(megabytes) * MEGABYTE || Infinity;
}

function room(): number {
  const { used_heap_size: used, heap_size_limit: limit } = builtin('v8').getHeapStatistics();
  return Math.min(limit, requestedLimit()) * FULL - used;
}

function exposeCollector(): () => void {
  builtin('v8').setFlagsFromString('--expose-gc');
  return builtin('vm').runInNewContext('gc') as () => void;
}

/** Makes a state raise "not enough memory" before V8 runs out of heap, which would abort the process. */
export function guardHeap(vm: Machine): void {
  let collectGarbage: (() => void) | undefined;
  vm.collector.hostRoom = (wanted) => {
    if (room() <= wanted) (collectGarbage ??= exposeCollector())();
    return room();
  };
}
