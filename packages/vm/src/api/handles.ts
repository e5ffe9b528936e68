/**
 * The host's hold on tables, functions, coroutines and userdata, and the values that it gets from Lua.
 *
 * `State` puts the parts of the API together. None of them knows it: each sees it as a `Converter` or an `Owner`.
 */
import { bytesOfString, display, encode } from '../host/text';
import { resumeCoroutine } from '../runtime/control/coroutines';
import { closeCoroutine } from '../runtime/control/frame-driver';
import { dumpChunk } from '../runtime/control/loading';
import { index, keyProblem, length, peekField, setIndex } from '../runtime/operators/indexing';
import { toDisplayString } from '../runtime/operators/tostring';
import { Delivery } from '../runtime/state/frames';
import { LuaClosure, NativeFunction } from '../runtime/state/functions';
import type { Outcome } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import { getMetatable, setMetatable } from '../runtime/state/metatables';
import { isResumable, Status, statusName } from '../runtime/state/thread';
import type { LuaThread } from '../runtime/state/thread';
import { toInteger } from '../values/convert';
import { LuaTable } from '../values/table';
import { forEachEntry } from '../values/traversal';
import { LuaUserdata } from '../values/userdata';
import type { LuaObject, LuaValue } from '../values/value';
import { HostObject } from './inputs';
import type { Input, UserdataType } from './inputs';
import { checkDataOptions } from './options';
import type { ReadOnlyTables } from './read-only';
import { stepTo, within } from './refusal';
import type { CallOptions, DataOptions } from './types';
import type { Watch } from './watch';

/** A Lua value as the host gets it. */
export type Value =
  | undefined
  | boolean
  | number
  | bigint
  | string
  | Uint8Array
  | TableHandle
  | FunctionHandle
  | CoroutineHandle
  | UserdataHandle;

/** A table copied out as plain data. What has no such form is still a handle. */
export type Data = Value | Data[] | { [key: string]: Data } | Map<Data, Data>;

export interface Resumption {
  /** Whether the coroutine returned, rather than yielded. */
  done: boolean;
  values: Value[];
}

/** @internal Converts a value for the host, in the place of `toHost`. */
export type Reader = (value: LuaValue) => unknown;

/** @internal What takes values between a state and its host. */
export interface Converter {
  readonly vm: Machine;
  readonly readOnly: ReadOnlyTables;
  toLua(input: unknown, isJson?: boolean): LuaValue;
  /** @param name what an error calls the list */
  allToLua(inputs: readonly unknown[], name: string): LuaValue[];
  toHost(value: LuaValue): Value;
  allToHost(values: readonly LuaValue[], read?: Reader): Value[];
  /** Whether a value is anything but a handle of another state. */
  accepts(input: unknown): boolean;
  /** The host function that a native function was made of, if it was. */
  originOf(made: NativeFunction): unknown;
}

/** @internal A state, as its handles see it. */
export interface Owner extends Converter {
  readonly isClosed: boolean;
  readonly watch: Watch;
  readonly handles: { keep(handle: Handle): void; release(handle: Handle): void };
  readonly runner: {
    run(begin: () => Outcome, options?: CallOptions): LuaValue[];
    runAsync(begin: () => Outcome, options?: CallOptions): Promise<LuaValue[]>;
    checkRoom(): void;
    errorOf(error: LuaValue, options: CallOptions | undefined, coroutine?: LuaThread): Error;
  };
  toTable(input: unknown): LuaTable;
  toData(value: LuaValue, options: DataOptions): Data;
  call(callee: LuaValue, args: readonly Input[], options?: CallOptions, read?: Reader): Value[];
  callAsync(callee: LuaValue, args: readonly Input[]): Promise<Value[]>;
}

type Inspect = (value: unknown, options: object) => string;

export const CLOSED = 'the Lua state is closed';
const NO_LIMITS: CallOptions = { timeout: Infinity };

/** A Lua value with identity. One value has one handle at a time, so `===` compares them. */
export abstract class Handle {
  abstract readonly type: 'table' | 'function' | 'thread' | 'userdata';
  // Private in earnest, so that logging or serialising a handle does not wade through the whole state.
  #state: Owner | undefined;
  #target: LuaObject | undefined;
  #keeper: object | undefined;

  /** @internal */
  constructor(state: Owner, target: LuaObject) {
    this.#state = state;
    this.#target = target;
  }

  /** @internal */
  get state(): Owner {
    if (this.#state === undefined || this.#state.isClosed) throw new Error(CLOSED);
    return this.#state;
  }

  /** @internal */
  get target(): LuaObject {
    if (this.#target === undefined) throw new Error(CLOSED);
    return this.#target;
  }

  /** @internal What makes the value a root for Lua's collector, if anything does. It is the HandleTable's. */
  get keeper(): object | undefined {
    return this.#keeper;
  }

  /** @internal */
  set keeper(keeper: object | undefined) {
    this.#keeper = keeper;
  }

  /** @internal Whether it can no longer be used. */
  protected get isDetached(): boolean {
    return this.#state?.isClosed !== false;
  }

  /** @internal */
  belongsTo(state: Owner): boolean {
    return this.#state === state;
  }

  /** @internal Lets go of a state that has closed. */
  detach(): void {
    this.#state = this.#target = this.#keeper = undefined;
  }

  /** @internal Does something with the value, within the limits of a run that has lent it. */
  protected using<Result>(action: () => Result): Result {
    return this.state.watch.loans.through(this.target, action);
  }

  /** @internal A value that was read from this one, for the host. */
  protected part(value: LuaValue): Value {
    return typeof value === 'object' ? this.using(() => this.state.toHost(value)) : this.state.toHost(value);
  }

  /** @internal Gives the result of an operator, which runs no script unless there is a metatable. */
  protected operate(begin: () => Outcome): LuaValue {
    const { state, target } = this;
    const options = getMetatable(state.vm, target) === undefined ? NO_LIMITS : undefined;
    return this.using(() => state.runner.run(begin, options)[0]);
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
    return this.using(() => state.toHost(getMetatable(state.vm, target))) as TableHandle | undefined;
  }

  /** What Lua's `tostring` gives. */
  toString(): string {
    const { state, target } = this;
    return display(this.operate(() => toDisplayString(state.vm, target)) as string);
  }
}

/** What tables and userdata have in common. */
export abstract class IndexableHandle extends Handle {
  /** @internal The table, if it is one without a metatable. No script can have a say in what is done with that. */
  private get plain(): LuaTable | undefined {
    const { target } = this;
    return target instanceof LuaTable && target.metatable === undefined ? target : undefined;
  }

  /** @internal The value for a key, which is where an error says that it is. */
  protected valueFor(key: Input, value: Input): LuaValue {
    try {
      return this.state.toLua(value);
    } catch (thrown) {
      throw within(stepTo(key), thrown);
    }
  }

  /** `object[key]`, with metamethods. The type argument is the caller's claim, and is not checked. */
  get<Result extends Value = Value>(key: Input): Result {
    const { state, target, plain } = this;
    const luaKey = state.toLua(key);
    return this.part(plain ? plain.get(luaKey) : this.operate(() => index(state.vm, target, luaKey))) as Result;
  }

  /** `object[key] = value`, with metamethods. */
  set(key: Input, value: Input): this {
    const { state, target } = this;
    const luaKey = state.toLua(key);
    const luaValue = this.valueFor(key, value);
    const { plain } = this;
    if (plain === undefined || keyProblem(luaKey) !== undefined) {
      this.operate(() => setIndex(state.vm, target, luaKey, luaValue));
    } else {
      state.runner.checkRoom();
      plain.set(luaKey, luaValue);
    }
    return this;
  }

  /** `#object`, with metamethods. */
  length(): number {
    const { state, target, plain } = this;
    const count = plain ? plain.length() : toInteger(this.operate(() => length(state.vm, target)));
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
    return this.part(this.contents.get(this.state.toLua(key))) as Result;
  }

  rawSet(key: Input, value: Input): this {
    this.state.readOnly.refuseChange(this.target);
    const luaKey = this.state.toLua(key);
    const luaValue = this.valueFor(key, value);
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
    this.using(() =>
      forEachEntry(this.contents, (key, value) => entries.push([state.toHost(key), state.toHost(value)])),
    );
    return entries.values();
  }

  /** A deep copy as arrays, objects and Maps. The type argument is the caller's claim, and is not checked. */
  toJS<Result = Data>(options: DataOptions = {}): Result {
    checkDataOptions(options, 'toJS');
    return this.using(() => this.state.toData(this.target, options)) as Result;
  }

  /** What `JSON.stringify` writes: the contents, for as long as the state is open. */
  toJSON(): unknown {
    return this.isDetached ? { type: this.type } : this.toJS({ json: true });
  }

  /** @internal What `console.log` writes on Node, Bun and Deno. */
  [Symbol.for('nodejs.util.inspect.custom')](depth: number | null, options: object, inspect: Inspect): string {
    return `TableHandle ${this.isDetached ? '(closed)' : inspect(this.toJS(), { ...options, depth })}`;
  }

  /** @internal Whether the table has this host function under a name. */
  hasMethod(name: string, method: unknown): boolean {
    const { state } = this;
    const found = peekField(state.vm, this.target, state.vm.heap.field(encode(name)));
    return found instanceof NativeFunction && state.originOf(found) === method;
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
    const { state, limits } = this;
    const begin = this.resumption(args);
    const wasSuspended = isResumable(this.thread.status);
    return this.using(() => this.conclude(state.runner.run(begin, limits), wasSuspended));
  }

  async resumeAsync(...args: Input[]): Promise<Resumption> {
    const { state, target, limits } = this;
    const begin = this.resumption(args);
    const wasSuspended = isResumable(this.thread.status);
    const results = await this.using(() => state.runner.runAsync(begin, limits));
    return state.watch.loans.through(target, () => this.conclude(results, wasSuspended));
  }

  /** Closes the pending variables of a coroutine that is suspended or dead. Throws only if closing one fails. */
  close(): void {
    const { state, thread, status, limits } = this;
    if (status === 'running' || status === 'normal') throw new Error(`cannot close a ${status} coroutine`);
    const { failure } = thread;
    const [succeeded, error] = this.using(() => state.runner.run(() => closeCoroutine(state.vm, thread), limits));
    if (!succeeded && (failure === undefined || error !== failure.value)) throw state.runner.errorOf(error, limits);
  }

  private resumption(args: Input[]): () => Outcome {
    const { state, thread } = this;
    const values = state.allToLua(args, 'args');
    return () => resumeCoroutine(state.vm, thread, values, 0, Delivery.Status);
  }

  private conclude(results: LuaValue[], wasSuspended: boolean): Resumption {
    const { state, thread } = this;
    if (results[0]) return { done: thread.status === Status.Dead, values: state.allToHost(results.slice(1)) };
    throw state.runner.errorOf(results[1], this.limits, wasSuspended ? thread : undefined);
  }
}
