import { LUA_VERSIONS } from '../bytecode/versions';
import { encode } from '../host/text';
import { perform } from '../runtime/calls/tasks';
import { createCoroutine } from '../runtime/control/coroutines';
import { isFunction } from '../runtime/state/functions';
import { LIBRARY_NAMES, openLibraries } from '../stdlib/index';
import type { LuaTable } from '../values/table';
import { Chunk } from './chunk';
import { copyValue } from './convert';
import { CLOSED, Handle } from './handles';
import type { CoroutineHandle, FunctionHandle, TableHandle, Value } from './handles';
import type { HostFunction, Input } from './inputs';
import { limitMemory } from './limits';
import { createMachine } from './machine';
import { confineLibraries, refuseBinaryChunks } from './sandbox';
import { State } from './state';
import type { CallOptions, Content, LoadOptions, LuaOptions, Metrics, RunOptions } from './types';
import { checkPositive } from './watch';

function checkChoice(value: string | undefined, name: string, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value)) return;
  throw new RangeError(`${name} must be one of '${choices.join("', '")}', not ${JSON.stringify(value)}`);
}

function checkOptions({ version, libraries, jit, integers, timeout, maxMemory, sandbox, host }: LuaOptions): void {
  checkChoice(version, 'version', LUA_VERSIONS);
  checkChoice(jit, 'jit', ['off', 'on', 'always']);
  checkChoice(integers, 'integers', ['number', 'bigint']);
  for (const name of libraries ?? []) checkChoice(name, 'a library', LIBRARY_NAMES);
  checkPositive(timeout, 'timeout');
  checkPositive(maxMemory, 'maxMemory');
  if (typeof sandbox !== 'object') return;
  if (typeof sandbox?.allows !== 'function')
    throw new TypeError('sandbox must be a boolean or come from grantFolders()');
  if (host === undefined) throw new TypeError('a sandbox that grants files needs a host, as from createNodeHost()');
}

/** One Lua state. States share nothing. */
export class Lua {
  #state: State | undefined;

  constructor(options: LuaOptions = {}) {
    checkOptions(options);
    const { version, jit, libraries = LIBRARY_NAMES, sandbox, maxMemory, modules = {} } = options;
    const vm = createMachine({ version, jit: { mode: jit } });
    const state = (this.#state = new State(vm, options));
    openLibraries(vm, state.surroundings.host, sandbox ? confineLibraries(libraries) : libraries);
    if (sandbox) refuseBinaryChunks(vm);
    if (maxMemory !== undefined) limitMemory(vm, maxMemory);
    for (const [name, module] of Object.entries(modules)) this.defineModule(name, module);
  }

  /** @internal */
  protected get state(): State {
    if (this.#state === undefined) throw new Error(CLOSED);
    return this.#state;
  }

  get globals(): TableHandle {
    return this.state.toHost(this.state.vm.globals) as TableHandle;
  }

  /** A table for the host's own use. Scripts reach it only through the debug library. */
  get registry(): TableHandle {
    return this.state.toHost(this.state.vm.registry) as TableHandle;
  }

  get metrics(): Metrics {
    const { heap, collector, engine } = this.state.vm;
    return {
      memory: Math.round(heap.bytes),
      collections: collector.collections,
      compiledFunctions: engine.statistics.compilations,
    };
  }

  /** Makes a function of source text or a binary chunk. */
  load(chunk: Content, options: LoadOptions = {}): FunctionHandle {
    const { state } = this;
    const source = this.prepare(chunk, options);
    return source.checked(state.run(() => source.load(), []))[0] as FunctionHandle;
  }

  /** Loads and calls a chunk, and gives all of its results. */
  run(chunk: Content, options: RunOptions = {}): Value[] {
    const { state } = this;
    const source = this.prepare(chunk, options);
    const args = state.allToLua(options.args ?? []);
    return source.checked(state.run(() => source.call(args), [undefined, ...args], options));
  }

  /** Like `run`, but host functions may return promises, and a signal can stop the script at any time. */
  async runAsync(chunk: Content, options: RunOptions = {}): Promise<Value[]> {
    const { state } = this;
    const source = this.prepare(chunk, options);
    const args = state.allToLua(options.args ?? []);
    return source.checked(await state.runAsync(() => source.call(args), [undefined, ...args], options));
  }

  /** Calls anything that Lua can call, with limits of its own. */
  call(callee: Input, args: readonly Input[] = [], options?: CallOptions): Value[] {
    return this.state.call(this.state.toLua(callee), args, options);
  }

  async callAsync(callee: Input, args: readonly Input[] = [], options?: CallOptions): Promise<Value[]> {
    return this.state.callAsync(this.state.toLua(callee), args, options);
  }

  /** A new table, with the contents of an array, a Map or a plain object. */
  table(contents: object = {}): TableHandle {
    return this.state.toHost(this.state.toTable(contents)) as TableHandle;
  }

  /** A deep copy of a table, of any state, or of plain data, in which no table can be changed. */
  readOnly(contents: object): TableHandle {
    const { state } = this;
    const copy = this.copyWith(contents, () => state.readOnly.create());
    if (copy instanceof Handle && copy.type === 'table') return copy;
    throw new TypeError('only a table can be made read-only');
  }

  /** A deep copy of a value of any state, without metatables. Lua functions and coroutines cannot change states. */
  copy<Copied extends Value>(value: Copied): Copied {
    const { vm } = this.state;
    return this.copyWith(value, () => vm.newTable()) as Copied;
  }

  /** @param limits apply to each resumption, in place of the state's timeout */
  coroutine(body: FunctionHandle | HostFunction, limits?: CallOptions): CoroutineHandle {
    const { state } = this;
    const callee = state.toLua(body);
    if (!isFunction(callee)) throw new TypeError("a coroutine's body must be a function");
    const coroutine = createCoroutine(state.vm, callee);
    if (limits !== undefined) state.watch.limitCoroutine(coroutine, limits);
    return state.watch.loans.through(callee, () => state.toHost(coroutine)) as CoroutineHandle;
  }

  /** Says what `require` gives for a name. A function is a loader: it is called, once, for the module's value. */
  defineModule(name: string, module: Input): void {
    const { state } = this;
    const preload = state.vm.registry.getString('_PRELOAD') as LuaTable | undefined;
    if (preload === undefined) throw new Error(`the module '${name}' needs the package library`);
    const isLoader = typeof module === 'function' || (module instanceof Handle && module.type === 'function');
    preload.setString(encode(name), state.toLua(isLoader ? module : () => module));
  }

  /** A full collection, with its finalizers. */
  collect(): void {
    const { vm, runner } = this.state;
    runner.run(() => perform(vm, vm.collector.collect()));
  }

  /** Runs every finalizer, closes files, and aborts the runs that are waiting. Closing again does nothing. */
  close(): void {
    const state = this.#state;
    if (state === undefined) return;
    const { vm } = state;
    if (vm.hostCalls.nested > 0) throw new Error('a Lua state cannot be closed while it is running');
    try {
      state.runner.run(() => perform(vm, vm.collector.finalizeAll()));
    } finally {
      this.#state = undefined;
      state.isClosed = true;
      state.watch.stopAll(new Error(CLOSED));
      state.handles.detachAll();
      state.surroundings.close();
    }
  }

  private copyWith(input: Input, create: () => LuaTable): Value {
    const to = this.state;
    const from = input instanceof Handle ? input.state : to;
    return to.toHost(copyValue(from, to, from.toLua(input), create));
  }

  private prepare(chunk: Content, { name, environment, mode }: LoadOptions): Chunk {
    const { state } = this;
    if (typeof chunk !== 'string' && !ArrayBuffer.isView(chunk)) throw new TypeError('a chunk must be text or bytes');
    checkChoice(mode, 'mode', ['text', 'binary']);
    const globals = environment === undefined ? state.vm.globals : state.toLua(environment);
    return new Chunk(state.vm, encode(chunk), name, mode?.[0] ?? 'bt', globals);
  }
}
