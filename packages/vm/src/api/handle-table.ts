/**
 * Which handle stands for which value, and which values the host keeps alive.
 *
 * A kept handle is known through a WeakRef, and its value is a root for Lua's collector until JavaScript collects
 * the handle. But JavaScript spares the target of a WeakRef until its event loop turns, so a script that passed
 * millions of tables to a host function would pile all of them up. Those handles are only *lent*: they work like any
 * other, but are no roots. Functions and coroutines are always kept, because hosts take them in order to store them.
 * Where JavaScript can be made to collect at once, that is done before their values are found to be too much.
 *
 * A WeakRef costs several times as much as a call. So once there are many, handles share one: those of a *batch* keep
 * one another alive, and are mostly dropped together. A batch that outlives a collection by JavaScript or meets one by
 * Lua is broken up, so a handle that the host holds on to keeps the others only for a while.
 */
import type { Machine } from '../runtime/state/machine';
import type { LuaObject, LuaValue } from '../values/value';
import { CoroutineHandle, FunctionHandle, TableHandle, UserdataHandle } from './handles';
import type { Handle, Owner } from './handles';

/** The ways in which JavaScript's collector can be steered. */
export interface HostCollector {
  /** Stops it from sparing the targets of WeakRefs that have been made or read so far. It is cheap. */
  unpin(): void;
  /** Has it collect all that it can, if its heap holds no more than this. */
  collect(mostBytes: number): void;
}

type Batch = Handle[];

const CLASSES = { table: TableHandle, function: FunctionHandle, thread: CoroutineHandle, userdata: UserdataHandle };
/** This many handles get a WeakRef each before batches begin. */
const FEW = 256;
const BATCH_SIZE = 64;
/** A batch takes no more handles once Lua has allocated this much, which bounds what it keeps alive. */
const BATCH_BYTES = 1 << 16;
/** The least number of handles between two prunings. */
const LEAST_LOAD = 1 << 14;
/**
 * What a handle is for outlives V8's minor collections, and V8 lets a small heap grow many times over before a major
 * one. Up to this size it is quick, and is forced now and then.
 */
const SMALL_HEAP = 40 << 20;

export class HandleTable {
  hostCollector: HostCollector | undefined = undefined;
  private readonly known = new WeakMap<LuaObject, Handle | WeakRef<Handle | Batch>>();
  private readonly singles = new Set<WeakRef<Handle>>();
  private batches: WeakRef<Batch>[] = [];
  /** The last batch, while it takes more, and the size of Lua's heap when it began. */
  private open: Batch | undefined = undefined;
  private openedAt = 0;
  private nextPruning = LEAST_LOAD;
  private lentCount = 0;
  /** Is cleared by the first collection after the last pruning, which left this many batches. */
  private canary: WeakRef<object> | undefined = undefined;
  private oldBatches = 0;

  constructor(
    private readonly state: Owner,
    private readonly vm: Machine,
  ) {
    vm.collector.roots.add(() => this.survivors().map((handle): LuaValue => handle.target));
    vm.collector.reclaim = () => this.reclaim();
  }

  handleOf(value: LuaObject): Handle {
    const entry = this.known.get(value);
    const held = entry instanceof WeakRef ? entry.deref() : entry;
    const found = Array.isArray(held) ? held.find((member) => member.target === value) : held;
    const { type } = value;
    const handle = found ?? new CLASSES[type](this.state, value);
    const isLent = this.vm.hostCalls.nested > 0 && (type === 'table' || type === 'userdata');
    if (!isLent && value !== this.vm.globals && value !== this.vm.registry) this.keep(handle);
    else if (found === undefined) this.lend(handle);
    return handle;
  }

  keep(handle: Handle): void {
    if (handle.keeper !== undefined) return;
    if (this.load >= this.nextPruning) this.prune();
    if (this.singles.size + this.batches.length < FEW) return this.keepSingly(handle);
    const { bytes } = this.vm.heap;
    if (this.open === undefined || this.open.length === BATCH_SIZE || bytes > this.openedAt + BATCH_BYTES) {
      this.batches.push(new WeakRef((this.open = [])));
      this.openedAt = bytes;
    }
    this.open.push(handle);
    handle.keeper = this.open;
    this.known.set(handle.target, this.batches[this.batches.length - 1]);
  }

  release(handle: Handle): void {
    const { keeper } = handle;
    if (Array.isArray(keeper)) keeper.splice(keeper.indexOf(handle), 1);
    else if (keeper !== undefined) this.singles.delete(keeper as WeakRef<Handle>);
    handle.keeper = undefined;
    this.known.set(handle.target, handle);
  }

  /** Makes sure that no WeakRef holds a closed state in memory. */
  detachAll(): void {
    for (const handle of this.liveSingles()) handle.detach();
    for (const batch of this.batches) for (const handle of batch.deref() ?? []) handle.detach();
    this.singles.clear();
    this.batches = [];
    this.open = undefined;
  }

  private get load(): number {
    return this.singles.size + this.batches.length * BATCH_SIZE;
  }

  private lend(handle: Handle): void {
    this.lentCount = (this.lentCount + 1) % LEAST_LOAD;
    if (this.lentCount === 0) this.hostCollector?.collect(SMALL_HEAP);
    this.known.set(handle.target, handle);
  }

  private keepSingly(handle: Handle): void {
    const reference = new WeakRef(handle);
    handle.keeper = reference;
    this.known.set(handle.target, reference);
    this.singles.add(reference);
  }

  /** Breaks up the first batches. */
  private breakUp(count: number): void {
    for (const batch of this.batches.splice(0, count)) batch.deref()?.forEach((handle) => this.keepSingly(handle));
    this.open = undefined;
    this.oldBatches = 0;
  }

  private prune(): void {
    const { hostCollector } = this;
    this.open = undefined;
    hostCollector?.collect(SMALL_HEAP);
    if (this.canary?.deref() === undefined) {
      this.breakUp(this.oldBatches);
      this.batches = this.batches.filter((batch) => batch.deref() !== undefined);
      this.liveSingles();
      this.canary = new WeakRef({});
      this.oldBatches = this.batches.length;
    }
    this.nextPruning = this.load + Math.max(LEAST_LOAD, this.load >> 1);
    hostCollector?.unpin();
  }

  private reclaim(): boolean {
    const before = this.singles.size;
    if (before === 0 || this.hostCollector === undefined) return false;
    this.hostCollector.collect(Infinity);
    return this.survivors().length < before;
  }

  /** The kept handles that JavaScript has not collected, each with a WeakRef of its own from now on. */
  private survivors(): Handle[] {
    this.breakUp(this.batches.length);
    return this.liveSingles();
  }

  /** Forgets the singles that JavaScript has collected, and gives the rest. */
  private liveSingles(): Handle[] {
    const handles: Handle[] = [];
    for (const reference of this.singles) {
      const handle = reference.deref();
      if (handle === undefined) this.singles.delete(reference);
      else handles.push(handle);
    }
    return handles;
  }
}
