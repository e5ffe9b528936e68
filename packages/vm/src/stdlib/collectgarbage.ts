/** The function `collectgarbage`. Every collection is a full one, so modes and step sizes are only remembered. */
import { checkOption, optionalIndex } from '../runtime/arguments';
import type { Task } from '../runtime/frames';
import type { NativeFunction, Outcome } from '../runtime/functions';
import type { Machine } from '../runtime/machine';
import { native } from '../runtime/natives';
import { perform } from '../runtime/tasks';
import { float } from '../values/value';
import type { LuaValue } from '../values/value';

const OPTIONS = ['stop', 'restart', 'collect', 'count', 'step', 'setpause', 'setstepmul', 'isrunning'] as const;
const MODES = ['generational', 'incremental'] as const;
/** The bytes of live data that one basic step stands for. */
const BASIC_STEP = 64 * 1024;

function* then(task: Task, result: () => LuaValue): Task {
  yield* task;
  return result();
}

export function collectGarbage(vm: Machine): NativeFunction {
  const { collector, dialect, heap } = vm;
  const options = dialect.collectorModes ? [...OPTIONS, ...MODES] : OPTIONS;
  let mode: (typeof MODES)[number] = 'incremental';
  let multiplier = dialect.collectorModes ? 100 : 200;
  /** The work that steps have paid for since the last collection. */
  let credit = 0;
  let creditedCycle = 0;
  /** The newer collector stores its parameters in units of four. */
  const stored = (value: number): number => (dialect.collectorModes ? (Math.trunc(value / 4) & 0xff) * 4 : value | 0);

  function step(kilobytes: number): Outcome {
    if (creditedCycle !== collector.collections) credit = 0;
    creditedCycle = collector.collections;
    credit += BASIC_STEP + Math.max(kilobytes, 0) * 1024 * 8;
    if (credit < heap.bytes && mode === 'incremental') return false;
    return perform(
      vm,
      then(collector.collect(), () => true),
    );
  }

  return native(vm, (name, first, second, third) => {
    const option = checkOption(name, 1, options, 'collect');
    const amount =
      option === 'step' || option.startsWith('set') || option === 'incremental' || option === 'generational'
        ? optionalIndex(first, 2, 0)
        : 0;
    if (collector.finalizing && dialect.collectorModes) return undefined;
    switch (option) {
      case 'collect':
        return perform(
          vm,
          then(collector.collect(), () => 0),
        );
      case 'count':
        return perform(
          vm,
          then(collector.measure(), () => float(Math.floor(heap.bytes) / 1024)),
        );
      case 'step':
        return step(amount);
      case 'stop':
      case 'restart':
        collector.running = option === 'restart';
        return 0;
      case 'isrunning':
        return collector.running;
      case 'setpause': {
        const previous = collector.pause;
        collector.pause = stored(amount);
        return previous;
      }
      case 'setstepmul': {
        const previous = multiplier;
        multiplier = dialect.collectorModes ? stored(amount) : Math.max(stored(amount), 40);
        return previous;
      }
      default: {
        const previous = mode;
        const stepMultiplier = optionalIndex(second, 3, 0);
        mode = option;
        if (option === 'generational') return previous;
        optionalIndex(third, 4, 0);
        if (amount !== 0) collector.pause = stored(amount);
        if (stepMultiplier !== 0) multiplier = stored(stepMultiplier);
        return previous;
      }
    }
  });
}
