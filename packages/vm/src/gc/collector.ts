/**
 * Lua's visible collection semantics: weak tables, finalizers, the size of the heap and its limit.
 *
 * A collection is one full mark pass with every frame on the heap. It runs on request; unasked it runs, paced by
 * allocation, only while there are weak tables, finalizers or a limit. Passes that find nothing to clear or finalize
 * are put further apart, so that a short program does not pay for one open file or one cache.
 */
import { call, withoutHooks } from '../runtime/calls/calls';
import { exposeFrames, perform } from '../runtime/calls/tasks';
import { protect } from '../runtime/control/protect';
import { Fault, Halt, handledError, memoryError } from '../runtime/errors/faults';
import { frameAt } from '../runtime/errors/levels';
import { OUT_OF_MEMORY } from '../runtime/errors/messages';
import type { Census, Collector } from '../runtime/state/collector';
import { Role } from '../runtime/state/frames';
import type { Task } from '../runtime/state/frames';
import { isFunction } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import { metafield } from '../runtime/state/metatables';
import type { LuaThread } from '../runtime/state/thread';
import { LENGTH_CLASSES } from '../values/heap';
import { workOfBytes } from '../values/meter';
import type { LuaTable } from '../values/table';
import { advance, END, keyAt, START, valueAt } from '../values/traversal';
import type { LuaValue } from '../values/value';
import { FinalizableList } from './finalizable';
import type { Finalizable } from './finalizable';
import { EPOCH_MASK, Marker } from './marker';

/** What a state with its libraries weighs in the reference. */
const INITIAL_BYTES = 22000;
/** The least growth between two collections. */
const LEAST_GROWTH = 256 * 1024;
/** The least growth before the first unasked collection, and the most that it becomes while they find nothing. */
const FIRST_GROWTH = 1024 * 1024;
const PATIENT_GROWTH = 16 * 1024 * 1024;
/** The most that is allocated between looks at the JavaScript heap. */
const HOST_CHECK_INTERVAL = 24 * 1024 * 1024;
/** A large table is counted when it grows, but takes more of the JavaScript heap with each turn that fills it. */
const BYTES_PER_FUEL = 32;
/** The least that a script that is over its limit may allocate while it deals with the error. */
const GRACE = 16 * 1024;

export class MarkingCollector implements Collector {
  pause = 200;
  hostRoom: ((wanted: number) => number) | undefined = undefined;
  reclaim: (() => boolean) | undefined = undefined;
  startCensus: (() => Census | undefined) | undefined = undefined;
  collections = 0;
  finalizing = false;
  readonly roots = new Set<() => Iterable<LuaValue>>();
  private isRunning = true;
  private mostBytes = Infinity;
  private hasWeakTables = false;
  private closing = false;
  private epoch = 0;
  private longStrings: Float64Array | undefined = undefined;
  /** Whether the last pass was cut short. The next then runs to its end, so that a short timeout cannot starve them. */
  private wasInterrupted = false;
  private liveBytes = INITIAL_BYTES;
  /** The least that has been live since the limit was passed, for as long as it stays so. */
  private bytesAtBreach = Infinity;
  private nextHostCheck = HOST_CHECK_INTERVAL / 4;
  /** The room in the JavaScript heap at the last look. */
  private room = 0;
  /** Whether a safe point has passed at which the reference would have collected. */
  private isOverdue = false;
  private isPostponed = false;
  /** The least growth before the next unasked collection. */
  private patience = FIRST_GROWTH;
  /** Whether the last pass found anything to clear or finalize. */
  private wasFruitful = false;
  private readonly finalizable = new FinalizableList();
  /** Unreachable objects whose finalizers have yet to run; the last runs first. */
  private pending: Finalizable[] = [];
  /** Those that have had their finalizer, where they can have only one. */
  private finalized: WeakSet<Finalizable> | undefined = undefined;
  /** The coroutines that have first yielded since the last collection, where their captured variables linger. */
  private readonly suspended = new Set<LuaThread>();

  constructor(private readonly vm: Machine) {
    vm.heap.bytes = INITIAL_BYTES;
    this.setAlarm();
  }

  get running(): boolean {
    return this.isRunning;
  }

  set running(running: boolean) {
    this.isRunning = running;
    this.setAlarm();
  }

  get limit(): number {
    return this.mostBytes;
  }

  set limit(bytes: number) {
    this.mostBytes = bytes;
    this.setAlarm();
  }

  get isObserved(): boolean {
    return this.hasWeakTables || this.finalizable.size > 0 || this.pending.length > 0;
  }

  get hasOutgrown(): boolean {
    return this.vm.heap.bytes > this.threshold(LEAST_GROWTH);
  }

  get isCountStale(): boolean {
    return !this.finalizing && (this.isPostponed || (this.isRunning && this.isOverdue));
  }

  postpone(): void {
    this.isPostponed = true;
  }

  noteMetatable(object: Finalizable, metatable: LuaTable): void {
    const { __gc, __mode } = this.vm.events;
    const { isObserved } = this;
    const { finalizesAllUserdata } = this.vm.version.collector;
    const isFinalizable = finalizesAllUserdata ? object.type === 'userdata' : metatable.getField(__gc) !== undefined;
    if (isFinalizable && !this.closing && !this.finalized?.has(object)) this.finalizable.add(object);
    if (metatable.getField(__mode) !== undefined) this.hasWeakTables = true;
    if (!isObserved) this.setAlarm();
  }

  expectWeakTables(): void {
    this.hasWeakTables = true;
    this.setAlarm();
  }

  noteCode(bytes: number): void {
    this.patience = Math.min(this.patience + bytes * 2, PATIENT_GROWTH);
    this.setAlarm();
    this.vm.heap.allocate(bytes);
  }

  noteSuspension(coroutine: LuaThread): void {
    if (this.hasWeakTables || this.finalizable.size > 0) this.suspended.add(coroutine);
  }

  cancelFinalizer(object: Finalizable): void {
    this.finalizable.withdraw(object);
  }

  hasRoom(bytes: number): boolean {
    if (bytes <= this.room) return true;
    this.room = this.hostRoom?.(bytes) ?? Infinity;
    return bytes <= this.room;
  }

  reserve(bytes: number): void {
    if (bytes > this.mostBytes || !this.vm.heap.hasRoom(bytes)) throw memoryError();
  }

  noteHostAllocation(bytes: number): void {
    this.nextHostCheck -= bytes;
    this.setAlarm();
  }

  checkHost(): void {
    const { heap } = this.vm;
    if (heap.bytes <= this.nextHostCheck && !heap.exhausted) return;
    const room = (this.room = heap.exhausted ? 0 : (this.hostRoom?.(0) ?? Infinity));
    // Values take up to several times their estimate.
    this.nextHostCheck = heap.bytes + Math.min(HOST_CHECK_INTERVAL, Math.max(room / 8, LEAST_GROWTH * 4));
    heap.exhausted = false;
    this.setAlarm();
    if (room <= 0) throw memoryError();
  }

  due(): Task | undefined {
    const { heap } = this.vm;
    if (heap.bytes > HOST_CHECK_INTERVAL) this.noteHostAllocation(this.vm.fuelBatch * BYTES_PER_FUEL);
    if (heap.bytes <= heap.alarm && !heap.exhausted) return undefined;
    this.checkHost();
    this.isOverdue = this.hasOutgrown;
    if (heap.bytes > this.ceiling() || (this.isPaced() && heap.bytes > this.threshold(this.patience))) {
      return this.collectUnasked();
    }
    this.setAlarm();
    return undefined;
  }

  private *collectUnasked(): Task {
    const { patience } = this;
    yield* this.collect();
    if (!this.wasFruitful) this.patience = Math.min(patience * 4, PATIENT_GROWTH);
    this.setAlarm();
    return undefined;
  }

  *collect(held?: LuaValue): Task {
    const { vm } = this;
    yield exposeFrames(vm);
    this.mark(held);
    if (this.liveBytes > this.mostBytes && this.reclaim?.()) this.mark(held);
    if (this.liveBytes > this.mostBytes && this.pending.length > 0 && !this.finalizing) {
      yield* this.runFinalizers(true);
      yield exposeFrames(vm);
      this.mark(held);
    }
    // A script that catches every error and keeps what it has must not grow without end.
    this.bytesAtBreach = this.liveBytes > this.mostBytes ? Math.min(this.bytesAtBreach, this.liveBytes) : Infinity;
    if (this.liveBytes - this.bytesAtBreach > Math.max(this.mostBytes / 8, GRACE * 4)) throw new Halt(OUT_OF_MEMORY);
    if (this.liveBytes > this.mostBytes) throw memoryError();
    if (!this.finalizing) yield* this.runFinalizers(true);
    return undefined;
  }

  *finalizeAll(): Task {
    this.closing = true;
    this.pending = this.finalizable.take(() => true).concat(this.pending);
    yield* this.runFinalizers(false);
    return undefined;
  }

  private isPaced(): boolean {
    return this.isRunning && !this.finalizing && this.isObserved;
  }

  private threshold(leastGrowth: number): number {
    return this.liveBytes + Math.max(leastGrowth, (this.liveBytes * (this.pause - 100)) / 100);
  }

  /** Where the limit is next checked. Close to it, that is a little beyond, so that collections stay apart. */
  private ceiling(): number {
    const excess = this.liveBytes - this.mostBytes;
    const slack = excess > 0 ? Math.max(GRACE, Math.min(excess, this.mostBytes / 16)) : this.liveBytes / 16;
    return Math.max(this.mostBytes, this.liveBytes + slack);
  }

  private setAlarm(): void {
    this.vm.heap.alarm = Math.min(
      this.nextHostCheck,
      this.ceiling(),
      this.isOverdue ? Infinity : this.threshold(LEAST_GROWTH),
      this.isPaced() ? this.threshold(this.patience) : Infinity,
    );
  }

  private mark(held: LuaValue): void {
    const { vm } = this;
    const { heap } = vm;
    // Under a nested call from the host there are frames out of sight, so nothing is known to be dead.
    const seesAll = vm.hostCalls.nested <= 1;
    this.epoch = (this.epoch % EPOCH_MASK) + 1;
    const marker = new Marker(vm, this.epoch, !seesAll, (this.longStrings ??= new Float64Array(LENGTH_CLASSES)));
    if (seesAll) marker.census = this.startCensus?.();
    marker.reachAll([held, vm.registry, vm.globals, vm.loaded, vm.mainThread, vm.thread, vm.stringMetatable]);
    marker.reachAll([...Object.values(vm.typeMetatables), ...vm.hostCalls.threads]);
    marker.reachAll(this.pending);
    for (const list of this.roots) marker.reachAll(list());
    for (const coroutine of this.suspended) marker.reachCaptured(coroutine);
    const monitor = this.wasInterrupted ? undefined : vm.monitor;
    this.wasInterrupted = true;
    marker.drain(monitor);
    this.wasInterrupted = false;
    this.suspended.clear();
    heap.tail = vm.unwinding.spareFrames = undefined;
    if (seesAll) {
      this.sweep(marker);
      marker.census?.finish();
      heap.longStrings.set(this.longStrings);
    }
    vm.charge(workOfBytes(Math.min(marker.bytes, 2 ** 30)));
    this.collections++;
    this.isOverdue = this.isPostponed = false;
    this.patience = LEAST_GROWTH;
    this.liveBytes = Math.min(heap.bytes, marker.bytes + INITIAL_BYTES);
    this.nextHostCheck -= heap.bytes - this.liveBytes;
    heap.bytes = this.liveBytes;
    this.setAlarm();
  }

  /** Values go from weak tables before objects are revived for their finalizers, and keys after. */
  private sweep(marker: Marker): void {
    this.wasFruitful = false;
    const clearValues = (table: LuaTable): void => this.clearDeadValues(marker, table);
    const reachable = marker.weakValues.length;
    marker.weakValues.forEach(clearValues);
    const dead = this.finalizable.take((object) => marker.isDead(object));
    if (dead.length > 0) this.wasFruitful = true;
    this.pending = dead.concat(this.pending);
    // What is only waiting for its finalizer does not count toward the next collection.
    const bytes = marker.bytes;
    marker.reachAll(dead);
    marker.drain();
    marker.bytes = bytes;
    marker.weakValues.slice(reachable).forEach(clearValues);
    for (const table of marker.weakKeys) this.clearDeadKeys(marker, table);
    this.hasWeakTables = marker.weakValues.length + marker.weakKeys.length > 0;
  }

  private clearDeadValues(marker: Marker, table: LuaTable): void {
    for (let position = advance(table, START); position !== END; position = advance(table, position)) {
      if (!marker.isDead(valueAt(table, position))) continue;
      table.set(keyAt(table, position), undefined);
      this.wasFruitful = true;
    }
  }

  private clearDeadKeys(marker: Marker, { hash }: LuaTable): void {
    if (hash === undefined) return;
    const { keys, values } = hash;
    for (let entry = 0; entry < keys.length; entry++) {
      if (values[entry] === undefined || !marker.isDead(keys[entry])) continue;
      values[entry] = undefined;
      // No traversal can be at a dead key. This one equals nothing, and lets V8 have the object.
      keys[entry] = NaN;
      this.wasFruitful = true;
    }
  }

  private *runFinalizers(raisesErrors: boolean): Task {
    if (this.pending.length === 0) return undefined;
    return yield perform(this.vm, withoutHooks(this.vm, this.callFinalizers(raisesErrors)), Role.Finalizer);
  }

  private *callFinalizers(raisesErrors: boolean): Task {
    const { vm } = this;
    const { finalizerErrors, finalizersMustBeFunctions, finalizesOnce } = vm.version.collector;
    const { thread } = vm;
    this.finalizing = true;
    thread.interrupted = frameAt(thread.top, 0);
    try {
      for (let object = this.pending.pop(); object !== undefined; object = this.pending.pop()) {
        if (finalizesOnce) (this.finalized ??= new WeakSet()).add(object);
        const finalizer = metafield(vm, object, '__gc');
        if (finalizer === undefined || (finalizersMustBeFunctions && !isFunction(finalizer))) continue;
        const outcome = protect(vm, call(vm, finalizer, object));
        const succeeded = outcome ?? (yield outcome);
        const error = vm.results[1];
        vm.spend(1);
        if (succeeded) continue;
        if (finalizerErrors === 'warn') {
          vm.warn(`error in __gc (${typeof error === 'string' ? error : 'error object is not a string'})`, false);
        } else if (raisesErrors && finalizerErrors === 'raise unchanged') {
          throw new Fault(error);
        } else if (raisesErrors) {
          throw handledError(`error in __gc metamethod (${typeof error === 'string' ? error : 'no message'})`);
        }
      }
    } finally {
      this.finalizing = false;
      thread.interrupted = undefined;
      this.setAlarm();
    }
    return undefined;
  }
}
