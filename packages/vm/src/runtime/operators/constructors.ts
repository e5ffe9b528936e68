/** Table constructors. */
import { setsA } from '../../code/effects';
import { Op } from '../../code/instruction';
import type { Instruction } from '../../code/instruction';
import { nils } from '../../values/arrays';
import { Size } from '../../values/heap';
import type { Shape } from '../../values/shape';
import { LuaTable } from '../../values/table';
import { resizeArray } from '../../values/table-layout';
import type { LuaValue } from '../../values/value';
import { raise, runtimeError } from '../errors/faults';
import type { Outcome } from '../state/functions';
import type { Machine } from '../state/machine';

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
