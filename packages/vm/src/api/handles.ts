/** The host's hold on tables, functions, coroutines and userdata. */
import { bytesOfString, display } from '../host/text';
import { resumeCoroutine } from '../runtime/control/coroutines';
import { closeCoroutine } from '../runtime/control/frame-driver';
import { dumpChunk } from '../runtime/control/loading';
import { index, keyProblem, length, setIndex } from '../runtime/operators/indexing';
import { toDisplayString } from '../runtime/operators/tostring';
import { Delivery } from '../runtime/state/frames';
import { LuaClosure } from '../runtime/state/functions';
import type { Outcome } from '../runtime/state/functions';
import { getMetatable, setMetatable } from '../runtime/state/metatables';
import { Status, statusName } from '../runtime/state/thread';
import type { LuaThread } from '../runtime/state/thread';
import { toInteger } from '../values/convert';
import type { LuaTable } from '../values/table';
import { forEachEntry } from '../values/traversal';
import { LuaUserdata } from '../values/userdata';
import type { LuaObject, LuaValue } from '../values/value';
import { HostObject } from './markers';
import type { State } from './state';
import type { CallOptions, Data, Input, Resumption, UserdataType, Value } from './types';

export const CLOSED = 'the Lua state is closed';

/** A Lua value with identity. One value has one handle at a time, so `===` compares them. */
export abstract class Handle {
  abstract readonly type: 'table' | 'function' | 'thread' | 'userdata';
  // Private in earnest, so that logging or serialising a handle does not wade through the whole state.
  #state: State | undefined;
  #target: LuaObject | undefined;

  /** @internal */
  constructor(state: State, target: LuaObject) {
    this.#state = state;
    this.#target = target;
  }

  /** @internal */
  get state(): State {
    if (this.#state === undefined || this.#state.isClosed) throw new Error(CLOSED);
    return this.#state;
  }

  /** @internal */
  get target(): LuaObject {
    if (this.#target === undefined) throw new Error(CLOSED);
    return this.#target;
  }

  /** @internal */
  belongsTo(state: State): boolean {
    return this.#state === state;
  }

  /** @internal Lets go of a state that has closed. */
  detach(): void {
    this.#state = this.#target = undefined;
  }

  /** Keeps the value alive in Lua for as long as this handle is reachable. Only a lent handle needs it. */
  keep(): this {
    this.state.handles.keep(this);
    return this;
  }

  /** Stops keeping the value alive now, rather than when JavaScript collects the handle. */
  release(): void {
    this.#state?.handles.release(this);
  }

  /** The metatable, even a protected one. */
  getMetatable(): TableHandle | undefined {
    const { state, target } = this;
    return state.toHost(getMetatable(state.vm, target)) as TableHandle | undefined;
  }

  /** What Lua's `tostring` gives. */
  toString(): string {
    const { state, target } = this;
    return display(state.runner.run(() => toDisplayString(state.vm, target))[0] as string);
  }
}

/** What tables and userdata have in common. */
export abstract class IndexableHandle extends Handle {
  /** `object[key]`, with metamethods. The type argument is the caller's claim, and is not checked. */
  get<Result extends Value = Value>(key: Input): Result {
    const { state, target } = this;
    const luaKey = state.toLua(key);
    return state.toHost(state.runner.run(() => index(state.vm, target, luaKey))[0]) as Result;
  }

  /** `object[key] = value`, with metamethods. */
  set(key: Input, value: Input): this {
    const { state, target } = this;
    const [luaKey, luaValue] = state.allToLua([key, value]);
    state.runner.run(() => setIndex(state.vm, target, luaKey, luaValue));
    return this;
  }

  /** `#object`, with metamethods. */
  length(): number {
    const { state, target } = this;
    const count = toInteger(state.runner.run(() => length(state.vm, target))[0]);
    if (count === undefined) throw new TypeError('object length is not an integer');
    return Number(count);
  }

  setMetatable(metatable: TableHandle | object | undefined): this {
    const { state, target } = this;
    state.readOnly.refuseChange(target);
    setMetatable(state.vm, target, metatable === undefined ? undefined : state.toTable(metatable));
    return this;
  }
}

export class TableHandle extends IndexableHandle {
  readonly type = 'table';

  private get contents(): LuaTable {
    return this.state.readOnly.contentsOf(this.target as LuaTable);
  }

  rawGet<Result extends Value = Value>(key: Input): Result {
    return this.state.toHost(this.contents.get(this.state.toLua(key))) as Result;
  }

  rawSet(key: Input, value: Input): this {
    this.state.readOnly.refuseChange(this.target);
    const [luaKey, luaValue] = this.state.allToLua([key, value]);
    const problem = keyProblem(luaKey);
    if (problem !== undefined) throw new TypeError(problem);
    this.contents.set(luaKey, luaValue);
    return this;
  }

  rawLength(): number {
    return Number(this.contents.length());
  }

  /** The keys and values that the table has now, in the order of `next`. */
  [Symbol.iterator](): IterableIterator<[Value, Value]> {
    const { state } = this;
    const entries: [Value, Value][] = [];
    forEachEntry(this.contents, (key, value) => entries.push([state.toHost(key), state.toHost(value)]));
    return entries.values();
  }

  /** A deep copy as arrays, objects and Maps. The type argument is the caller's claim, and is not checked. */
  toJS<Result = Data>(): Result {
    return this.state.toData(this.target as LuaTable) as Result;
  }
}

export class UserdataHandle extends IndexableHandle {
  readonly type = 'userdata';

  /** The object that was wrapped with this type, if that is what the userdata is. */
  unwrap<Self>(type: UserdataType<Self>): Self | undefined {
    const payload: unknown = this.target instanceof LuaUserdata ? this.target.payload : undefined;
    return payload instanceof HostObject && payload.type === type ? (payload.object as Self) : undefined;
  }
}

export class FunctionHandle extends Handle {
  readonly type = 'function';

  /** Gives all of the results. */
  call(...args: Input[]): Value[] {
    return this.state.call(this.target, args);
  }

  async callAsync(...args: Input[]): Promise<Value[]> {
    return this.state.callAsync(this.target, args);
  }

  /** The binary chunk of a function written in Lua. */
  dump({ strip = false }: { strip?: boolean } = {}): Uint8Array {
    if (!(this.target instanceof LuaClosure)) throw new TypeError('only a function written in Lua can be dumped');
    return bytesOfString(dumpChunk(this.target, strip));
  }
}

export class CoroutineHandle extends Handle {
  readonly type = 'thread';

  private get thread(): LuaThread {
    return this.target as LuaThread;
  }

  private get limits(): CallOptions | undefined {
    return this.state.watch.limitsOf(this.thread);
  }

  get status(): 'suspended' | 'running' | 'normal' | 'dead' {
    return statusName(this.thread);
  }

  /** Runs the coroutine until it yields or returns. An error in it is thrown, with the coroutine's traceback. */
  resume(...args: Input[]): Resumption {
    const [begin, finish] = this.resumption(args);
    return finish(this.state.runner.run(begin, this.limits));
  }

  async resumeAsync(...args: Input[]): Promise<Resumption> {
    const [begin, finish] = this.resumption(args);
    return finish(await this.state.runner.runAsync(begin, this.limits));
  }

  /** Closes the pending variables of a coroutine that is suspended or dead. Throws only if closing one fails. */
  close(): void {
    const { state, thread, status, limits } = this;
    if (status === 'running' || status === 'normal') throw new Error(`cannot close a ${status} coroutine`);
    const { failure } = thread;
    const [succeeded, error] = state.runner.run(() => closeCoroutine(state.vm, thread), limits);
    if (!succeeded && (failure === undefined || error !== failure.value)) throw state.runner.errorOf(error, limits);
  }

  private resumption(args: Input[]): [begin: () => Outcome, finish: (results: LuaValue[]) => Resumption] {
    const { state, thread, limits } = this;
    const values = state.allToLua(args);
    const wasSuspended = thread.status <= Status.Suspended;
    return [
      () => resumeCoroutine(state.vm, thread, values, 0, Delivery.Status),
      ([succeeded, ...results]) => {
        if (succeeded) return { done: thread.status === Status.Dead, values: state.allToHost(results) };
        throw state.runner.errorOf(results[0], limits, wasSuspended ? thread : undefined);
      },
    ];
  }
}
