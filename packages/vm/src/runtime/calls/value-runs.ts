/** Open-ended runs of values, which occupy one register: an array that nobody changes, or the one value itself. */
import { LITTLE_WORK, meter } from '../../values/meter';
import type { LuaValue } from '../../values/value';
import type { Outcome } from '../state/functions';
import type { Machine } from '../state/machine';

/** An array as the content of a register. */
export function asRun(values: readonly LuaValue[]): LuaValue {
  return values as unknown as LuaValue;
}

/** The results of a finished call, as a run. */
export function resultsAsRun(vm: Machine, outcome: Outcome): LuaValue {
  if (outcome !== null) return outcome;
  return vm.count === 1 ? vm.results[0] : asRun(vm.results.slice(0, vm.count));
}

/** `values`, whose last element is a run, with that run spread out. May change `values`. */
export function flatten(values: LuaValue[]): LuaValue[] {
  const run: unknown = values[values.length - 1];
  if (!Array.isArray(run)) return values;
  if (run.length > LITTLE_WORK) meter.charge(run.length);
  if (values.length === 1) return run;
  values.pop();
  for (let index = 0; index < run.length; index++) values.push(run[index]);
  return values;
}
