/** Open-ended runs of values, which occupy one register: an array that nobody changes, or the one value itself. */
import { setsA } from '../code/effects';
import type { Instruction } from '../code/instruction';
import { Op } from '../code/instruction';
import { nils } from '../values/arrays';
import { Size } from '../values/heap';
import type { Shape } from '../values/shape';
import { LuaTable } from '../values/table';
import { resizeArray } from '../values/table-layout';
import type { LuaValue } from '../values/value';
import { raise, runtimeError } from './faults';
import type { Outcome } from './functions';
import type { Machine } from './machine';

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
  if (values.length === 1) return run;
  values.pop();
  for (let index = 0; index < run.length; index++) values.push(run[index]);
  return values;
}

/** Gives a table that is being constructed an array of at least this size. */
export function reserveList(table: LuaTable, size: number): void {
  if (size <= table.array.length) return;
  if (table.array.length + table.floats.length > 0 || table.hash !== undefined) return resizeArray(table, size);
  table.adoptArray(nils(size));
  table.shape.heap.allocate(size * Size.Element);
}

/** Stores the list items of a constructor at keys `offset + 1` and up. */
export function setList(vm: Machine, table: LuaValue, offset: number, values: readonly LuaValue[]): Outcome {
  if (!(table instanceof LuaTable) || offset > table.array.length + table.floats.length) {
    return raise(vm, runtimeError('malformed table constructor in binary chunk'));
  }
  reserveList(table, offset + values.length);
  const array = table.array;
  for (let index = 0; index < values.length; index++) array[offset + index] = values[index];
  return undefined;
}

/** The shape that a NewTable's constructor is going to give its table. */
export function constructorShape(vm: Machine, { a, c, next }: Instruction): Shape {
  let shape = vm.heap.emptyShape;
  // The count of fields is rounded up, so later assignments may be taken in too. That costs only an empty slot.
  for (let remaining = c, at = next; remaining > 0 && at.next !== at; at = at.next) {
    if (at.op === Op.Loop || at.op === Op.Return || ((setsA(at.op) || at.op === Op.Call) && at.a <= a)) break;
    if ((at.op !== Op.SetField && at.op !== Op.SetIndex) || at.a !== a) continue;
    remaining--;
    if (at.op === Op.SetIndex || shape.slotOf(at.kb as string) >= 0) continue;
    const extended = shape.extended(at.kb as string, false);
    if (extended === undefined) break;
    shape = extended;
  }
  return shape;
}
