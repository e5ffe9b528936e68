/** Which border `#` finds in 5.5: one close to the last, or at first close to the middle of the array. */
import type { LuaTable } from '../../values/table';
import { bisectArray, borderInHash } from '../../values/table-layout';
import type { LuaInteger } from '../../values/value';

const VICINITY = 4;

function borderInArray({ array, border }: LuaTable): number {
  const size = array.length;
  const guess = Math.max(border > size ? size >> 1 : border, 1);
  if (array[guess - 1] === undefined) {
    const least = Math.max(guess - VICINITY, 1);
    for (let key = guess - 1; key >= least; key--) if (array[key - 1] !== undefined) return key;
    return bisectArray(array, 0, least);
  }
  const most = Math.min(guess + VICINITY, size);
  for (let key = guess; key < most; key++) if (array[key] === undefined) return key;
  return array[size - 1] === undefined ? bisectArray(array, most, size) : size;
}

export function findNearBorder(table: LuaTable): LuaInteger {
  const size = table.array.length;
  table.border = size === 0 ? 0 : borderInArray(table);
  // Keys that are powers of two must not lead the search far away.
  return table.border < size ? table.border : borderInHash(table, size + table.floats.length, 1);
}
