/** Table constructors. */
import { Op } from '../../code/instruction';
import type { Instruction } from '../../code/instruction';
import { Access, OPERATIONS } from '../../code/operations';
import { ConstructorSite } from '../../code/sites';
import { nils } from '../../values/arrays';
import { Size } from '../../values/heap';
import { LuaTable } from '../../values/table';
import { resizeArray } from '../../values/table-layout';
import type { LuaValue } from '../../values/value';
import { raise, runtimeError } from '../errors/faults';
import type { Outcome } from '../state/functions';
import type { Machine } from '../state/machine';

/** Once there have been enough fields for the count, the next must come within this many instructions. */
const LONGEST_GAP = 24;
/** A binary chunk may claim any number. */
const MOST_EXPECTED_KEYS = 1 << 16;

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

/** Looks ahead from a NewTable to see what its constructor is going to put in the table. */
export function constructorSite(vm: Machine, start: Instruction): ConstructorSite {
  if (start.site instanceof ConstructorSite) return start.site;
  const { a, c } = start;
  let shape = vm.heap.emptyShape;
  let hasComputedKeys = false;
  // The count of fields is rounded up, so later assignments may be taken in too. That costs only an empty slot.
  for (let remaining = c, gap = 0, at = start.next; remaining > 0 && at.next !== at; at = at.next) {
    const { op } = at;
    if (remaining * 2 < c && ++gap > LONGEST_GAP) break;
    if (op === Op.Loop || op === Op.Return || op === Op.Deferred) break;
    if (at.a <= a && (op === Op.Call || OPERATIONS[op].writes === Access.A)) break;
    if ((op !== Op.SetField && op !== Op.SetIndex) || at.a !== a) continue;
    remaining--;
    gap = 0;
    if (op === Op.SetIndex) hasComputedKeys = true;
    if (op === Op.SetIndex || (hasComputedKeys && shape.keys.length === 0) || shape.slotOf(at.kb as string) >= 0)
      continue;
    const extended = shape.extended(at.kb as string, false);
    if (extended === undefined) break;
    shape = extended;
  }
  const computedKeys = hasComputedKeys && shape.keys.length === 0 ? Math.min(c, MOST_EXPECTED_KEYS) : 0;
  return (start.site = new ConstructorSite(shape, computedKeys));
}
