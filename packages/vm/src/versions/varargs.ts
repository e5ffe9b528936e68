import type { HelperSite } from '../code/sites';
import type { Machine } from '../runtime/state/machine';

/** Makes a table of the varargs, with their count as `n`: 5.1's `arg`, and the vararg table of 5.5. */
export const PACK_VARARGS: HelperSite = {
  run(vm: Machine, _operand, varargs) {
    vm.charge(varargs.length);
    const table = vm.newList(varargs);
    table.setField(vm.heap.field('n'), varargs.length);
    return table;
  },
};
