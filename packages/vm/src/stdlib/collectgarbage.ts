/** The function `collectgarbage`. Every collection is a full one, so a mode only says how steps lead up to it. */
import { checkOption, optionalIndex } from '../runtime/calls/arguments';
import { native } from '../runtime/calls/natives';
import { perform } from '../runtime/calls/tasks';
import type { Task } from '../runtime/state/frames';
import type { NativeFunction } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import { float } from '../values/value';
import type { LuaValue } from '../values/value';
import { CollectionSteps } from './collection-steps';

const OPTIONS = ['stop', 'restart', 'collect', 'count', 'step', 'setpause', 'setstepmul', 'isrunning'] as const;
const MODES = ['generational', 'incremental'] as const;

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
  const steps = new CollectionSteps(vm);

  const kilobytes = (): LuaValue => float(Math.floor(heap.bytes) / 1024);

  return native(vm, (name, first, second, third) => {
    const option = checkOption(name, 1, options, 'collect');
    const amount =
      option === 'step' || option.startsWith('set') || option === 'incremental' || option === 'generational'
        ? optionalIndex(first, 2, 0)
        : 0;
    if (collector.finalizing && rules.refusesInFinalizer) return undefined;
    switch (option) {
      case 'collect':
        steps.restart();
        return perform(
          vm,
          then(collector.collect(), () => 0),
        );
      case 'count':
        return collector.isCountStale ? perform(vm, then(collector.collect(), kilobytes)) : kilobytes();
      case 'step':
        return mode === 'incremental' ? steps.incremental(amount, multiplier) : steps.generational(amount);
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
