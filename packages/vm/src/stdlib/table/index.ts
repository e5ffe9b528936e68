import { variadic } from '../../runtime/calls/natives';
import type { Machine } from '../../runtime/state/machine';
import { defineLibrary } from '../library';
import { concat, unpack } from './reading';
import { insert, move, remove } from './shifting';
import { sort } from './sort';

export function openTable(vm: Machine): void {
  const countField = vm.heap.field('n');
  defineLibrary(vm, 'table', {
    concat: (list, separator, first, last) => concat(vm, list, separator, first, last),
    insert: variadic(vm, (args) => insert(vm, args)),
    move: (source, first, last, to, target) => move(vm, source, first, last, to, target),
    pack: variadic(vm, (args) => {
      const table = vm.newList(args);
      table.setField(countField, args.length);
      return table;
    }),
    remove: (list, position) => remove(vm, list, position),
    sort: (list, order) => sort(vm, list, order),
    unpack: (list, first, last) => unpack(vm, list, first, last),
  });
}
