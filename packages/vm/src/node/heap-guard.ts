import { Halt } from '../runtime/errors/faults';
import { OUT_OF_MEMORY } from '../runtime/errors/messages';
import type { Machine } from '../runtime/state/machine';
import { builtin } from './builtins';

/** The share of V8's heap that Lua may fill. The rest is room for a table to grow, and for the error. */
const FULL = 0.7;
/** The further share after which a script that catches the error and keeps growing is stopped. */
const GRACE = 0.05;
const MEGABYTE = 2 ** 20;

/** V8's own figure includes the young generation, which is much of it when an option makes the old one small. */
function requestedLimit(): number {
  const options = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ');
  const megabytes = [...options.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1];
  return Number(megabytes) * MEGABYTE || Infinity;
}

function heapLimit(): number {
  return Math.min(builtin('v8').getHeapStatistics().heap_size_limit, requestedLimit());
}

function exposeCollector(): () => void {
  builtin('v8').setFlagsFromString('--expose-gc');
  return builtin('vm').runInNewContext('gc') as () => void;
}

/** Makes a state raise "not enough memory" before V8 runs out of heap, which would abort the process. */
export function guardHeap(vm: Machine): void {
  let collectGarbage: (() => void) | undefined;
  let limit: number | undefined;
  /** The room when the heap was found full, for as long as it stays so. */
  let roomWhenFull: number | undefined;
  const room = (): number => (limit ??= heapLimit()) * FULL - builtin('v8').getHeapStatistics().used_heap_size;
  vm.collector.hostRoom = (wanted) => {
    if (room() <= wanted) (collectGarbage ??= exposeCollector())();
    const left = room();
    roomWhenFull = left > 0 ? undefined : (roomWhenFull ?? left);
    // Those who want room for something only ask, and cannot fail.
    if (wanted === 0 && roomWhenFull !== undefined && roomWhenFull - left > (limit as number) * GRACE)
      throw new Halt(OUT_OF_MEMORY);
    return left;
  };
}
