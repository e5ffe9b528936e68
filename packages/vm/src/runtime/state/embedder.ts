/** What the program around a state has going on in it, has forbidden, and wants to hear of. */
import type { LuaTable } from '../../values/table';
import type { Instruction } from '../../code/instruction';
import type { LuaValue } from '../../values/value';
import type { Fault } from '../errors/faults';
import type { LuaFrame, Task } from './frames';
import type { Outcome } from './functions';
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

/** What the runtime and both tiers ask of a debugger. See `debugger/control.ts`. */
export interface Supervisor {
  /** A compiled function may start only while `gate` is the `generation` in which it was compiled. */
  readonly gate: number;
  readonly generation: number;
  /** Whether errors must reach `atError` even if a protected call is close by. */
  readonly seesAllErrors: boolean;
  linesOf(unit: Unit): ReadonlySet<number>;
  /** Whether a frame must stay in the interpreter. */
  holds(frame: LuaFrame): boolean;
  /** Runs `Op.Line`. The outcome is nil, or an unwinding. */
  atLine(frame: LuaFrame, at: Instruction): Outcome;
  /** May give a task that takes an error's place, and raises it again. */
  atError(fault: Fault, value: LuaValue): Task | undefined;
}

export class Observers {
  /** It must be there before any function runs. */
  supervisor: Supervisor | undefined = undefined;
  /** Called at safe points. It may give a task to run there, such as taking a profiler's sample. */
  sampler: (() => Task | undefined) | undefined = undefined;
  /** Receives the main function of each chunk, when coverage is on. */
  onCoveredChunk: ((unit: Unit) => void) | undefined = undefined;
}
