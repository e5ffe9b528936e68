import { poll } from '../runtime/control/safe-points';
import type { Machine } from '../runtime/state/machine';
import { Request } from '../runtime/state/unwinding';

/**
 * How compiled code reaches a safe point: it converts an object to a string, and must unwind unless that is empty.
 * This is the one way to call out for which V8 keeps no feedback. A plain call, being rare, would not have run when
 * the code is optimised, and would throw the optimised code away when it did; after that it would be inlined.
 */
export class SafePoint {
  /**
   * @param spent the fuel that the code has counted by itself
   * @param onEmpty told each time that this code has used up the last of the fuel; says whether it should leave
   */
  constructor(
    private readonly vm: Machine,
    readonly spent: number,
    private readonly onEmpty: () => boolean,
  ) {}

  [Symbol.toPrimitive](): string {
    const { vm, spent } = this;
    if ((vm.fuel -= spent) < 0) {
      const leaves = this.onEmpty();
      if (vm.isUnwinding(poll(vm))) return 'unwind';
      if (!leaves) return '';
    } else if (spent > 0) {
      return '';
    }
    vm.unwind(Request.Deeper);
    return 'unwind';
  }
}
