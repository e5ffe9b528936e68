import { OPERATOR_EVENTS, OPERATORS } from '../../code/operations';
import { nils, resized } from '../../values/arrays';
import { Heap } from '../../values/heap';
import { LITTLE_WORK, OVERDRAFT, workOfBytes } from '../../values/meter';
import type { Meter } from '../../values/meter';
import type { Field } from '../../values/shape';
import { createTable } from '../../values/table';
import type { LuaTable } from '../../values/table';
import { LightUserdata, realAddress } from '../../values/userdata';
import type { LuaValue, TypeName } from '../../values/value';
import { Addresses } from './addresses';
import type { ChunkStore } from './archive';
import type { Collector } from './collector';
import { dialectOf } from './dialect';
import type { Dialect } from './dialect';
import { HostCalls, Observers, Restrictions } from './embedder';
import type { Engine } from './engine';
import { createEvents } from './events';
import type { Events } from './events';
import type { NativeFunction, Outcome } from './functions';
import { LuaThread, Status } from './thread';
import { Unwinding } from './unwinding';
import type { Request } from './unwinding';
import type { Version } from './version';

/** The value of `count` while the stack unwinds. */
export const UNWINDING = -1;

/** The work between safe points. See `Meter`. */
const FUEL = 20000;
/** Roughly, the words of JavaScript stack that Lua may use. V8 has some 120,000. */
const DEPTH_LIMIT = 50000;

/** One Lua state, as the runtime and the libraries see it. */
export class Machine implements Meter {
  /** How many values are in `results` after a `null` outcome, or UNWINDING. */
  count = 0;
  /** @internal */ depth = 0;
  /** @internal */ fuel = FUEL;
  /** @internal Whether hooks are on. Functions are then called through the interpreter. */ tracing = false;
  /** @internal */ depthLimit = DEPTH_LIMIT;
  /** @internal */ fuelBatch = FUEL;
  /** @internal How many safe points there have been: a clock that is the same in every run. */ polls = 0;
  /** @internal Whether to unwind at every safe point. */ stressed = false;
  /** Never replaced: compiled code holds it. */
  readonly results: LuaValue[] = nils(8);

  /** @internal */ readonly unwinding = new Unwinding();

  readonly heap: Heap;
  /** @internal */ readonly events: Events;
  /** @internal By operator. */
  readonly arithmeticEvents: readonly Field[];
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
  /** @internal The library functions, by their `intrinsic`. */
  readonly intrinsics = new Map<string, NativeFunction>();
  /** @internal What `pairs` and `ipairs` give, for the JIT. */
  iterators: { readonly next: LuaValue; readonly step: LuaValue } | undefined = undefined;

  /** @internal */ chunks: ChunkStore | undefined = undefined;
  /** @internal */ engine!: Engine;
  /** @internal */ collector!: Collector;
  /** Called at safe points and during long library calls. It may throw a Fault or a Halt. */
  monitor: (() => void) | undefined = undefined;
  /** Called at the safe points of an asynchronous run. The run waits for the promise, if there is one. */
  pacer: (() => Promise<unknown> | undefined) | undefined = undefined;
  /** Receives warnings, piece by piece. */
  warn: (text: string, continued: boolean) => void = () => {};
  /** @internal */ readonly hostCalls = new HostCalls();
  /** @internal */ readonly restrictions = new Restrictions();
  /** @internal */ readonly observers = new Observers();
  private addresses: Addresses | undefined = undefined;

  /** @internal */
  constructor(readonly version: Version) {
    this.heap = new Heap(
      version.tables,
      () => (this.fuel = Math.min(this.fuel, 0)),
      (bytes) => this.collector.hasRoom(bytes),
    );
    this.events = createEvents(this.heap, version.language.absentEvents);
    this.arithmeticEvents = OPERATORS.map((operator) => this.heap.field(OPERATOR_EVENTS[operator]));
    this.globals = this.newDictionary();
    this.registry = this.newDictionary();
    this.loaded = this.newDictionary();
    this.mainThread.status = Status.Running;
    const predefined = version.predefined?.(this) ?? [this.mainThread, this.globals];
    predefined.forEach((value, index) => this.registry.setInteger(index + 1, value));
    this.registry.setString('_LOADED', this.loaded);
  }

  /** @deprecated Ask `NativeApi.version`. */
  get dialect(): Dialect {
    return dialectOf(this.version);
  }

  /** @internal The environment of the chunks that the running thread loads. */
  get environment(): LuaTable {
    return this.thread.environment ?? this.globals;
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
    if (count > LITTLE_WORK) this.charge(count);
    const results = this.results;
    for (let index = 0; index < count; index++) results[index] = values[start + index];
    this.count = count > 0 ? count : 0;
    return null;
  }

  /** @internal The outcome of returning `first` and then `values`. */
  listAfter(first: LuaValue, values: readonly LuaValue[]): Outcome {
    const count = values.length;
    if (count === 0) return first;
    if (count > LITTLE_WORK) this.charge(count);
    const results = this.results;
    results[0] = first;
    for (let index = 0; index < count; index++) results[index + 1] = values[index];
    this.count = count + 1;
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
    const { count, results } = this;
    if (count === 2) return [results[0], results[1]];
    if (count === 3) return [results[0], results[1], results[2]];
    // For a few values, a loop is several times as fast as `slice`.
    return count > 16 ? results.slice(0, count) : resized(results, count);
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

  charge(work: number): void {
    this.fuel = Math.max(this.fuel - work, -2 * OVERDRAFT) | 0;
  }

  spend(work: number): void {
    const left = this.fuel - work;
    if (left > -OVERDRAFT) return void (this.fuel = left | 0);
    // Only a safe point refuels, since only there can a collection run.
    this.fuel = -1;
    this.checkpoint();
  }

  reserve(bytes: number): void {
    this.collector.reserve(bytes);
  }

  /** Pays for reading all of a value, if it is a string. */
  beforeScanning(value: LuaValue): void {
    if (typeof value === 'string') this.spend(workOfBytes(value.length));
  }

  /** A made-up address that is an object's alone, such as `0x55d0c0a01040`, after a label. */
  address(object: object, label = ''): string {
    if (object === this.nullPointer) return `${label}(nil)`;
    const real = realAddress(object);
    return real === undefined ? (this.addresses ??= new Addresses()).of(object, label) : label + real;
  }

  /** @internal Starts unwinding. */
  unwind(request: Request): null {
    this.unwinding.request = request;
    this.count = UNWINDING;
    return null;
  }

  /** @internal Makes a thread the running one, or takes note of a change to its hook. */
  switchTo(thread: LuaThread): void {
    this.thread = thread;
    this.tracing = thread.hook !== undefined && !thread.hooksPaused;
  }
}
