import type { LuaTable } from '../../values/table';
import type { LuaUserdata } from '../../values/userdata';
import type { LuaObject, LuaValue } from '../../values/value';
import type { Task } from './frames';
import type { LuaThread } from './thread';

/** Hears of what one mark pass reaches, so as to let go of what it keeps on behalf of the rest. */
export interface Census {
  note(value: string | LuaObject): void;
  finish(): void;
}

/** What gives Lua's collection semantics. */
export interface Collector {
  /** Whether collections happen unasked. */
  running: boolean;
  /** How far the heap grows between collections, in percent of what was live. */
  pause: number;
  /** The most bytes that may be live. */
  limit: number;
  /** The bytes that the JavaScript heap can still safely take, after freeing what it can if under `wanted`. */
  hostRoom: ((wanted: number) => number) | undefined;
  /** See `Heap.hasRoom`. */
  hasRoom(bytes: number): boolean;
  /** Lets go of the roots that the host no longer has, and says whether there were any. It may be slow. */
  reclaim: (() => boolean) | undefined;
  /** Asked before each pass that has every root in sight. */
  startCensus: (() => Census | undefined) | undefined;
  /** See `Meter.reserve`. */
  reserve(bytes: number): void;
  /** Counts memory that only the JavaScript heap pays for, so that it is looked at in time. */
  noteHostAllocation(bytes: number): void;
  /** Throws a memory error if the JavaScript heap is full, or a table could not grow. */
  checkHost(): void;
  readonly collections: number;
  readonly finalizing: boolean;
  /** Functions that list further roots, such as the values that the host holds. */
  readonly roots: Set<() => Iterable<LuaValue>>;
  noteMetatable(object: LuaTable | LuaUserdata, metatable: LuaTable): void;
  /** Takes note that there may be weak tables that it has not been told of. */
  expectWeakTables(): void;
  /** Counts code that has been loaded. It is seldom garbage, so it does not bring an unasked collection nearer. */
  noteCode(bytes: number): void;
  /** Takes note of a coroutine's first yield, in a version where its captured variables linger. */
  noteSuspension(coroutine: LuaThread): void;
  /** Withdraws an object's finalizer, when it has nothing left to release. */
  cancelFinalizer(object: LuaTable | LuaUserdata): void;
  /** The work that is due at a safe point, if any. */
  due(): Task | undefined;
  /** A full collection, with its finalizers. `held` stays alive. */
  collect(held?: LuaValue): Task;
  /** Whether a program could tell that a collection had been left out, as far as is known, other than by its size. */
  readonly isObserved: boolean;
  /** Whether the heap has grown by as much as brings on a collection in the reference. */
  readonly hasOutgrown: boolean;
  /** Whether a collection is overdue or has been postponed, and should run before `heap.bytes` is shown. */
  readonly isCountStale: boolean;
  /** Leaves a collection that has been asked for until the heap is next measured. */
  postpone(): void;
  /** Runs every finalizer, as the state closes. */
  finalizeAll(): Task;
}
