/** Lets code build in the value of an upvalue that nothing assigns, and finds that code when the debug library does. */
import { assignsUpvalue } from '../code/decode';
import { bit } from '../code/masks';
import type { Box } from '../runtime/state/functions';
import type { Unit } from '../runtime/state/unit';
import { bodyOf } from './bodies';
import { compilationsOf } from './entry-points';
import type { Compiled } from './entry-points';

/** Whether nothing can assign an upvalue once its closure exists, short of the debug library. */
function isNeverAssigned({ proto, parent }: Unit, upvalue: number): boolean {
  if (parent === undefined) return !assignsUpvalue(proto, upvalue);
  const { inStack, index } = proto.upvalues[upvalue];
  if (!inStack) return isNeverAssigned(parent, index);
  if (bodyOf(parent).reassigned & bit(index)) return false;
  return !parent.proto.protos.some((sibling) =>
    sibling.upvalues.some((other, own) => other.inStack && other.index === index && assignsUpvalue(sibling, own)),
  );
}

export class ConstantUpvalues {
  /** The code that has a variable's value built in. */
  private readonly dependents = new WeakMap<Box, Set<Compiled | Unit>>();
  /** Variables that the debug library has touched. */
  private readonly unstable = new WeakSet<Box>();

  /** Whether some code may take an upvalue of its own function, or of one that it inlines, for a constant. */
  allow(compiled: Compiled, unit: Unit, upvalue: number, box: Box): boolean {
    const isFixed = (compilationsOf(unit).neverAssigned[upvalue] ??= isNeverAssigned(unit, upvalue));
    if (!isFixed || this.unstable.has(box)) return false;
    const dependents = this.dependents.get(box) ?? new Set();
    this.dependents.set(box, dependents.add(compiled).add(unit));
    return true;
  }

  /** Takes a variable for a constant no more, and gives the code that did, and the functions that capture it there. */
  release(box: Box): Iterable<Compiled | Unit> {
    const dependents = this.dependents.get(box) ?? [];
    this.unstable.add(box);
    this.dependents.delete(box);
    return dependents;
  }
}
