/**
 * Which handle stands for which value, and which values the host keeps alive.
 *
 * A kept handle is known through a WeakRef, and its value is a root for Lua's collector until JavaScript collects
 * the handle. But JavaScript spares the target of a WeakRef until its event loop turns, so a script that passed
 * millions of tables to a host function would pile all of them up. Those handles are only *lent*: they work like any
 * other, but are no roots. Functions and coroutines are always kept, because hosts take them in order to store them.
 * Where JavaScript can be made to collect at once, that is done before their values are found to be too much.
 */
import type { Machine } from '../runtime/state/machine';
import type { LuaObject, LuaValue } from '../values/value';
import { CoroutineHandle, FunctionHandle, TableHandle, UserdataHandle } from './handles';
import type { Handle, Owner } from './handles';

const CLASSES = { table: TableHandle, function: FunctionHandle, thread: CoroutineHandle, userdata: UserdataHandle };
const FIRST_PRUNING = 1024;
/** With this many kept handles, it is worth making JavaScript collect those that the host has dropped. */
const MANY_HANDLES = 1 << 18;

export class HandleTable {
  /** Has JavaScript collect all that it can, even the targets of WeakRefs that it would spare for now. */
  collectOnHost: (() => void) | undefined = undefined;
  private readonly known = new WeakMap<LuaObject, Handle | WeakRef<Handle>>();
  private readonly kept = new Set<WeakRef<Handle>>();
  private nextPruning = FIRST_PRUNING;

  constructor(
    private readonly state: Owner,
    private readonly vm: Machine,
  ) {
    vm.collector.roots.add(() => this.survivors().map((handle): LuaValue => handle.target));
    vm.collector.reclaim = () => this.reclaim();
  }

  handleOf(value: LuaObject): Handle {
    const entry = this.known.get(value);
    let handle = entry instanceof WeakRef ? entry.deref() : entry;
    if (handle === undefined) this.known.set(value, (handle = new CLASSES[value.type](this.state, value)));
    const isLent = this.vm.hostCalls.nested > 0 && (value.type === 'table' || value.type === 'userdata');
    if (!isLent && value !== this.vm.globals && value !== this.vm.registry) this.keep(handle);
    return handle;
  }

  keep(handle: Handle): void {
    if (this.known.get(handle.target) instanceof WeakRef) return;
    if (this.kept.size >= this.nextPruning) {
      if (this.kept.size >= MANY_HANDLES) this.collectOnHost?.();
      this.nextPruning = this.survivors().length * 2 + FIRST_PRUNING;
    }
    const reference = new WeakRef(handle);
    this.known.set(handle.target, reference);
    this.kept.add(reference);
  }

  release(handle: Handle): void {
    const entry = this.known.get(handle.target);
    if (entry instanceof WeakRef) this.kept.delete(entry);
    this.known.set(handle.target, handle);
  }

  /** Makes sure that no WeakRef holds a closed state in memory. */
  detachAll(): void {
    for (const handle of this.survivors()) handle.detach();
    this.kept.clear();
  }

  private reclaim(): boolean {
    const before = this.kept.size;
    if (before === 0 || this.collectOnHost === undefined) return false;
    this.collectOnHost();
    return this.survivors().length < before;
  }

  /** The kept handles that JavaScript has not collected. The rest are forgotten. */
  private survivors(): Handle[] {
    const handles: Handle[] = [];
    for (const reference of this.kept) {
      const handle = reference.deref();
      if (handle === undefined) this.kept.delete(reference);
      else handles.push(handle);
    }
    return handles;
  }
}
