import type { Proto } from '../bytecode/proto';
import { ARITHMETIC_EVENTS } from '../code/instruction';
import { nils, resized } from '../values/arrays';
import { Heap } from '../values/heap';
import type { Field } from '../values/shape';
import { createTable } from '../values/table';
import type { LuaTable } from '../values/table';
import { LightUserdata } from '../values/userdata';
import type { LuaUserdata } from '../values/userdata';
import type { LuaValue, TypeName } from '../values/value';
import type { Dialect } from './dialect';
import type { Fault, Halt } from './faults';
import type { Frame, LuaFrame, Task } from './frames';
import type { Box, LuaClosure, Outcome } from './functions';
import { LuaThread, Status } from './thread';
import type { Unit } from './unit';

/** The value of `count` while the stack unwinds. */
export const UNWINDING = -1;

/** Why the stack is unwinding. */
export const enum Request {
  Error,
  Yield,
  /** The JavaScript stack is nearly full: go on from an empty one. */
  Deeper,
  /** Every frame of every running thread is wanted on the heap. */
  Expose,
  /** ... and the host is to go on when `awaited` has settled. */
  Wait,
  Halt,
}

/** What runs bytecode: the interpreter, and the JIT behind it. */
export interface Engine {
  /** A unit for a chunk's main function. */
  load(proto: Proto): Unit;
  /** Calls a closure in the interpreter, with any number of arguments. */
  interpret(closure: LuaClosure, args: readonly LuaValue[]): Outcome;
  resume(frame: LuaFrame, outcome: Outcome): Outcome;
  /** Drops code that took a variable for a constant. All frames must be exposed. */
  forgetConstant(box: Box): void;
  /** Drops code that knew which variables a closure captures. All frames must be exposed. */
  forgetUpvalues(closure: LuaClosure): void;
  readonly statistics: { readonly compilations: number; readonly exits: number };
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
  /** Takes note of a coroutine's first yield, in a dialect where its captured variables linger. */
  noteSuspension(coroutine: LuaThread): void;
  /** Withdraws an object's finalizer, when it has nothing left to release. */
  cancelFinalizer(object: LuaTable | LuaUserdata): void;
  /** The work that is due at a safe point, if any. */
  due(): Task | undefined;
  /** A full collection, with its finalizers. `held` stays alive. */
  collect(held?: LuaValue): Task;
  /** Brings `heap.bytes` up to date, if a collection is overdue. */
  measure(): Task;
  /** Runs every finalizer, as the state closes. */
  finalizeAll(): Task;
}

const EVENTS = [
  '__index',
  '__newindex',
  '__call',
  '__len',
  '__eq',
  '__lt',
  '__le',
  '__concat',
  '__close',
  '__gc',
  '__mode',
  '__name',
  '__tostring',
  '__metatable',
  '__pairs',
] as const;
export type EventName = (typeof EVENTS)[number];

/** Loop iterations and calls between safe points. */
const FUEL = 20000;
const LONG_SCAN = 65536;
/** Roughly, the words of JavaScript stack that Lua may use. V8 has some 120,000. */
const DEPTH_LIMIT = 50000;

/** One Lua state, as the runtime and the libraries see it. */
export class Machine {
  /** How many values are in `results` after a `null` outcome, or UNWINDING. */
  count = 0;
  /** @internal */ depth = 0;
  /** @internal */ fuel = FUEL;
  /** @internal Whether hooks are on. Only the interpreter runs then. */ tracing = false;
  /** @internal */ depthLimit = DEPTH_LIMIT;
  /** @internal */ fuelBatch = FUEL;
  /** @internal Whether to unwind at every safe point. */ stressed = false;
  /** Never replaced: compiled code holds it. */
  readonly results: LuaValue[] = nils(8);

  /** @internal */ request = Request.Deeper;
  /** @internal */ fault: Fault | undefined = undefined;
  /** @internal */ halt: Halt | undefined = undefined;
  /** @internal */ awaited: Promise<unknown> | undefined = undefined;
  /** @internal What a coroutine yields or a driver ends with, and the count that goes with it. */
  transfer: Outcome = undefined;
  /** @internal */ transferCount = 0;
  /** @internal The ends of the chain of frames that the current unwinding has saved. */
  innermost: Frame | undefined = undefined;
  /** @internal */ outermost: Frame | undefined = undefined;

  readonly heap: Heap = new Heap(
    () => (this.fuel = 0),
    (bytes) => this.collector.hasRoom(bytes),
  );
  /** @internal */ readonly events: Readonly<Record<EventName, Field>>;
  /** @internal In the order of the operations. */
  readonly arithmeticEvents: readonly Field[] = ARITHMETIC_EVENTS.map((name) => this.heap.field(name));
  readonly globals: LuaTable;
  readonly registry: LuaTable;
  /** `package.loaded` */
  readonly loaded: LuaTable;
  readonly mainThread = new LuaThread(undefined, true);
  /** The running thread. */
  thread = this.mainThread;
  /** The light userdata that C calls NULL. */
  readonly nullPointer = new LightUserdata();
  stringMetatable: LuaTable | undefined = undefined;
  /** @internal The metatables of the other types that share one. */
  readonly typeMetatables: Partial<Record<TypeName, LuaTable>> = {};
  /** @internal What `pairs` and `ipairs` give, for the JIT. */
  iterators: { readonly next: LuaValue; readonly step: LuaValue } | undefined = undefined;
  /** @internal The threads of asynchronous runs that have not ended. */
  readonly rootThreads = new Set<LuaThread>();
  /** @internal How many calls from the host are on the JavaScript stack. Frames below the last cannot be exposed. */
  entries = 0;
  /** @internal Whether the innermost call from the host can wait for a promise. */
  canWait = false;

  /** @internal */ engine!: Engine;
  /** @internal */ collector!: Collector;
  /** Called at safe points and during long library calls. It may throw a Fault or a Halt. */
  monitor: (() => void) | undefined = undefined;
  /** Called at the safe points of an asynchronous run. The run waits for the promise, if there is one. */
  pacer: (() => Promise<unknown> | undefined) | undefined = undefined;
  /** @internal Called at safe points. It may give a task to run there, such as taking a profiler's sample. */
  sampler: (() => Task | undefined) | undefined = undefined;
  /** @internal Whether `rawset` must refuse a table. */
  isReadOnly: ((table: LuaTable) => boolean) | undefined = undefined;
  /** @internal */ loadsBinaryChunks = true;
  /** Receives warnings, piece by piece. */
  warn: (text: string, continued: boolean) => void = () => {};
  /** @internal Receives the main function of each chunk, when coverage is on. */
  onCoveredChunk: ((unit: Unit) => void) | undefined = undefined;

  private addresses: WeakMap<object, number> | undefined = undefined;
  private addressCount = 0;

  /** @internal */
  constructor(readonly dialect: Dialect) {
    this.events = Object.fromEntries(EVENTS.map((name) => [name, this.heap.field(name)])) as Record<EventName, Field>;
    this.globals = this.newDictionary();
    this.registry = this.newDictionary();
    this.loaded = this.newDictionary();
    this.mainThread.status = Status.Running;
    this.registry.setInteger(1, this.mainThread);
    this.registry.setInteger(2, this.globals);
    this.registry.setString('_LOADED', this.loaded);
  }

  /** How many times the JIT has compiled something. */
  get compilations(): number {
    return this.engine.statistics.compilations;
  }

  /** A table with room for keys 1 to `arraySize`. */
  newTable(arraySize = 0): LuaTable {
    return createTable(this.heap.emptyShape, arraySize);
  }

  /** A table with these values at keys 1 and up. */
  newList(values: readonly LuaValue[]): LuaTable {
    const table = this.newTable(values.length);
    const array = table.array;
    for (let index = 0; index < values.length; index++) array[index] = values[index];
    return table;
  }

  /** A table that is going to have many string keys, such as a module. */
  newDictionary(): LuaTable {
    const table = this.newTable();
    table.makeDictionary();
    return table;
  }

  /** The outcome of returning nothing. */
  none(): null {
    this.count = 0;
    return null;
  }

  pair(first: LuaValue, second: LuaValue): null {
    const results = this.results;
    results[0] = first;
    results[1] = second;
    this.count = 2;
    return null;
  }

  triple(first: LuaValue, second: LuaValue, third: LuaValue): null {
    this.pair(first, second);
    this.results[2] = third;
    this.count = 3;
    return null;
  }

  /** The outcome of returning `values`, from index `start` on. */
  list(values: readonly LuaValue[], start = 0): Outcome {
    const count = values.length - start;
    if (count === 1) return values[start];
    const results = this.results;
    for (let index = 0; index < count; index++) results[index] = values[start + index];
    this.count = count > 0 ? count : 0;
    return null;
  }

  /** The outcome of returning `first` and then the results of a finished call. */
  prepend(first: LuaValue, outcome: Outcome): Outcome {
    if (outcome !== null) return this.pair(first, outcome);
    if (this.count === 0) return first;
    const results = this.results;
    if (this.count === results.length) results.push(undefined);
    for (let index = this.count++; index > 0; index--) results[index] = results[index - 1];
    results[0] = first;
    return null;
  }

  /** The first result of a finished call. */
  first(outcome: Outcome): LuaValue {
    return outcome !== null ? outcome : this.count > 0 ? this.results[0] : undefined;
  }

  /** A copy of the results of a finished call. */
  all(outcome: Outcome): LuaValue[] {
    if (outcome !== null) return [outcome];
    // For a few values, a loop is several times as fast as `slice`.
    return this.count > 16 ? this.results.slice(0, this.count) : resized(this.results, this.count);
  }

  /** Whether an outcome says that the stack is unwinding. */
  isUnwinding(outcome: Outcome): boolean {
    return outcome === null && this.count < 0;
  }

  /** Gives the monitor a chance to stop a library function that may run for long. */
  checkpoint(): void {
    this.monitor?.();
    this.collector.checkHost();
  }

  /** A checkpoint if a value is a long string. Call it before reading all of one: safe points count calls, not time. */
  beforeScanning(value: LuaValue): void {
    if (typeof value === 'string' && value.length > LONG_SCAN) this.checkpoint();
  }

  /** A made-up address that is an object's alone, such as `0x55d0c0a01040`. */
  address(object: object): string {
    if (object === this.nullPointer) return '(nil)';
    const addresses = (this.addresses ??= new WeakMap());
    if (!addresses.has(object)) addresses.set(object, ++this.addressCount);
    return `0x${(0x55d0c0a01000 + (addresses.get(object) as number) * 64).toString(16)}`;
  }

  /** @internal Starts unwinding. */
  unwind(request: Request): null {
    this.request = request;
    this.count = UNWINDING;
    return null;
  }

  /** @internal Adds the next frame outward to the current unwinding. */
  save(frame: Frame): null {
    if (this.outermost === undefined) this.innermost = frame;
    else this.outermost.parent = frame;
    this.outermost = frame;
    return null;
  }

  /** @internal Makes a thread the running one, or takes note of a change to its hook. */
  switchTo(thread: LuaThread): void {
    this.thread = thread;
    this.tracing = thread.hook !== undefined && !thread.hooksPaused;
  }
}
