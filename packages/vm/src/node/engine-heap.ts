/** The JavaScript heap as each runtime has it: how much it can take, how much it holds, and how to collect it. */
import { builtin } from './builtins';

export interface EngineHeap {
  /** The bytes at which the process dies. */
  readonly limit: number;
  used(): number;
  /** Frees garbage: only what is young, which is quick, or all. */
  collect(extent: 'minor' | 'major'): void;
}

const MEGABYTE = 2 ** 20;
/** Deno does not show the options that V8 was given. */
const DENO_YOUNG_GENERATION = 96 * MEGABYTE;
const SEMI_SPACES = 3;

function machineMemory(): number {
  return Math.min(builtin('os').totalmem(), process.constrainedMemory() || Infinity);
}

/** The number that Node was last given for an option. */
function option(name: string): number | undefined {
  const options = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ').replaceAll('_', '-');
  return Number([...options.matchAll(new RegExp(`--${name}[= ]([\\d.]+)`, 'g'))].at(-1)?.[1]) || undefined;
}

/** V8's own figure includes the young generation, which is much of it when the old one is made small. */
function oldGenerationLimit(): number {
  const whole = builtin('v8').getHeapStatistics().heap_size_limit;
  if (process.versions.deno !== undefined) return Math.max(whole - DENO_YOUNG_GENERATION, whole / 4);
  const percentage = option('max-old-space-size-percentage');
  return Math.min(
    whole - (option('max-semi-space-size') ?? 0) * SEMI_SPACES * MEGABYTE,
    percentage === undefined
      ? (option('max-old-space-size') ?? Infinity) * MEGABYTE
      : (machineMemory() * percentage) / 100,
    (builtin('worker_threads').resourceLimits.maxOldGenerationSizeMb ?? Infinity) * MEGABYTE,
  );
}

type Collect = (options?: { type: 'minor' }) => void;

/** A context that is made while V8's flag is on has the function. The flag is left as it was found. */
function findCollector(): Collect | undefined {
  const find = (): Collect | undefined => builtin('vm').runInNewContext('globalThis.gc') as Collect | undefined;
  const exposed = find();
  if (exposed !== undefined) return exposed;
  const { setFlagsFromString } = builtin('v8');
  setFlagsFromString('--expose-gc');
  const collect = find();
  setFlagsFromString('--no-expose-gc');
  return collect;
}

function heapOfV8(): EngineHeap {
  const { getHeapStatistics } = builtin('v8');
  let collect: Collect | undefined;
  return {
    limit: oldGenerationLimit(),
    used: () => getHeapStatistics().used_heap_size,
    collect(extent) {
      collect ??= findCollector();
      if (extent === 'minor') collect?.({ type: 'minor' });
      else collect?.();
    },
  };
}

/** Bun's heap grows for as long as the machine has memory. */
function heapOfBun(bun: { gc(isFull: boolean): void }): EngineHeap {
  return {
    limit: machineMemory(),
    used: () => process.memoryUsage.rss(),
    collect: (extent) => bun.gc(extent === 'major'),
  };
}

let heap: EngineHeap | undefined;

export function engineHeap(): EngineHeap {
  const { Bun } = globalThis as { Bun?: Parameters<typeof heapOfBun>[0] };
  return (heap ??= Bun === undefined ? heapOfV8() : heapOfBun(Bun));
}
