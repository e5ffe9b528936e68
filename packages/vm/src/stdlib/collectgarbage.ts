/** The function `collectgarbage`. Every collection is a full one, so modes and step sizes are only remembered. */
import { checkOption, optionalIndex } from '../runtime/calls/arguments';
import { native } from '../runtime/calls/natives';
import { perform } from '../runtime/calls/tasks';
import type { Task } from '../runtime/state/frames';
import type { NativeFunction, Outcome } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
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
  const { collector, heap } = vm;
  const rules = vm.version.collectgarbage;
  const options = rules.hasModes ? [...OPTIONS, ...MODES] : OPTIONS;
  let mode: (typeof MODES)[number] = 'incremental';
  let multiplier = rules.initialMultiplier;
  /** The work that steps have paid for since the last collection. */
  let credit = 0;
  let creditedCycle = 0;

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
    if (collector.finalizing && rules.refusesInFinalizer) return undefined;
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
        collector.pause = rules.storedPause(amount);
        return previous;
      }
      case 'setstepmul': {
        const previous = multiplier;
        multiplier = rules.storedMultiplier(amount);
        return previous;
      }
      default: {
        const previous = mode;
        const stepMultiplier = optionalIndex(second, 3, 0);
        mode = option;
        if (option === 'generational') return previous;
        optionalIndex(third, 4, 0);
        if (amount !== 0) collector.pause = rules.storedPause(amount);
        if (stepMultiplier !== 0) multiplier = rules.storedMultiplier(stepMultiplier);
        return previous;
      }
    }
  });
}
