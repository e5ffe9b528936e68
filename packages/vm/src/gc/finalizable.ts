import type { LuaTable } from '../values/table';
import type { LuaUserdata } from '../values/userdata';
import { EPOCH_MASK } from './marker';

export type Finalizable = LuaTable | LuaUserdata;

/** The bit of an object's mark that says that it is listed. */
const LISTED = EPOCH_MASK + 1;

/** The objects that have finalizers, in the order in which they got them. A Set would cost more than they do. */
export class FinalizableList {
  size = 0;
  /** Those that have been withdrawn stay here for a while. */
  private objects: Finalizable[] = [];

  add(object: Finalizable): void {
    if (object.mark & LISTED) return;
    object.mark |= LISTED;
    this.objects.push(object);
    this.size++;
  }

  withdraw(object: Finalizable): void {
    if ((object.mark & LISTED) === 0) return;
    object.mark &= ~LISTED;
    if (--this.size * 2 < this.objects.length) this.take(() => false);
  }

  /** Removes the objects that pass a test, and gives them in order. */
  take(test: (object: Finalizable) => boolean): Finalizable[] {
    const taken: Finalizable[] = [];
    const kept: Finalizable[] = [];
    for (const object of this.objects) {
      if ((object.mark & LISTED) === 0) continue;
      if (test(object)) {
        object.mark &= ~LISTED;
        taken.push(object);
      } else {
        kept.push(object);
      }
    }
    this.objects = kept;
    this.size -= taken.length;
    return taken;
  }
}
