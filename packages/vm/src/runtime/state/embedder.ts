/** What the program around a state has going on in it, has forbidden, and wants to hear of. */
import type { LuaTable } from '../../values/table';
import type { Task } from './frames';
import type { LuaThread } from './thread';
import type { Unit } from './unit';

/** The calls from the host that have not ended. */
export class HostCalls {
  /** How many are on the JavaScript stack. Frames below the last cannot be exposed. */
  nested = 0;
  /** Whether the innermost can wait for a promise. */
  canWait = false;
  /** The threads of the asynchronous ones. */
  readonly threads = new Set<LuaThread>();
}

export class Restrictions {
  /** The contents of each read-only table, which is itself empty. No script may get hold of them. */
  readOnly: WeakMap<object, LuaTable> | undefined = undefined;
  loadsBinaryChunks = true;

  isReadOnly(table: LuaTable): boolean {
    return table.metatable !== undefined && this.readOnly?.has(table) === true;
  }
}

export class Observers {
  /** Called at safe points. It may give a task to run there, such as taking a profiler's sample. */
  sampler: (() => Task | undefined) | undefined = undefined;
  /** Receives the main function of each chunk, when coverage is on. */
  onCoveredChunk: ((unit: Unit) => void) | undefined = undefined;
}
