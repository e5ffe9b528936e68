import { display, encode } from '../host/text';
import { perform } from '../runtime/calls/tasks';
import { createCoroutine } from '../runtime/control/coroutines';
import { isFunction } from '../runtime/state/functions';
import { LIBRARY_NAMES, openLibraries } from '../stdlib/index';
import { addLastResort } from '../stdlib/package/last-resort';
import { nativeLoader } from '../stdlib/package/native-binding';
import type { LuaTable } from '../values/table';
import { Chunk } from './chunk';
import { Transfer } from './convert';
import { CLOSED, Handle } from './handles';
import type { CoroutineHandle, Data, FunctionHandle, Reader, TableHandle, UserdataHandle, Value } from './handles';
import type { Class, ClassMembers, HostFunction, Input } from './inputs';
import { limitMemory } from './limits';
import { createMachine } from './machine';
import { checkChoice, checkDataOptions, checkOptions, checkRunOptions } from './options';
import { confineLibraries, refuseBinaryChunks } from './sandbox';
import { State } from './state';
import type { Work } from './state';
import type { CallOptions, Content, DataOptions, LoadOptions, LuaOptions, Metrics, RunOptions } from './types';

/** As in the command, a module of the script's own comes before these. */
function addNativeModules({ vm, surroundings }: State, { nativeModules = {}, host, sandbox }: LuaOptions): void {
  const hasSystem = host !== undefined && !sandbox;
  const allowed = new Map(Object.entries(nativeModules).filter(([, open]) => hasSystem || !open.reachesSystem));
  addLastResort(vm, (name) => {
    const open = allowed.get(display(name));
    return open && nativeLoader(vm, surroundings.host, open);
  });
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
    if (options.nativeModules !== undefined) addNativeModules(state, options);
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

  /** What stands for `null` under the option `json`. It equals `cjson.null`. */
  get null(): UserdataHandle {
    return this.state.toHost(this.state.vm.nullPointer) as UserdataHandle;
  }

  /** Makes a function of source text or a binary chunk. */
  load(chunk: Content, options: LoadOptions = {}): FunctionHandle {
    checkRunOptions(options, 'load');
    const source = this.prepare(chunk, options);
    const work = { begin: () => source.load(), callee: undefined, args: [] };
    return source.checked(this.state.run(work))[0] as FunctionHandle;
  }

  /** Loads and calls a chunk, and gives all of its results. */
  run(chunk: Content, options: RunOptions = {}): Value[] {
    checkRunOptions(options, 'run');
    const source = this.prepare(chunk, options);
    return source.checked(this.state.run(this.running(source, options), options));
  }

  /** Like `run`, but host functions may return promises, and a signal can stop the script at any time. */
  async runAsync(chunk: Content, options: RunOptions = {}): Promise<Value[]> {
    checkRunOptions(options, 'runAsync');
    const source = this.prepare(chunk, options);
    return source.checked(await this.state.runAsync(this.running(source, options), options));
  }

  /** Like `run`, but gives tables as plain data. The type argument is the caller's claim, and is not checked. */
  runData<Results extends unknown[] = Data[]>(chunk: Content, options: RunOptions & DataOptions = {}): Results {
    const read = this.reader(options, 'runData');
    const source = this.prepare(chunk, options);
    return source.checked(this.state.run(this.running(source, options, options.json), options, read)) as Results;
  }

  async runDataAsync<Results extends unknown[] = Data[]>(
    chunk: Content,
    options: RunOptions & DataOptions = {},
  ): Promise<Results> {
    const read = this.reader(options, 'runDataAsync');
    const source = this.prepare(chunk, options);
    const work = this.running(source, options, options.json);
    return source.checked(await this.state.runAsync(work, options, read)) as Results;
  }

  /** Calls anything that Lua can call, with limits of its own. */
  call(callee: Input, args: readonly Input[] = [], options?: CallOptions): Value[] {
    checkRunOptions(options, 'call');
    return this.state.call(this.state.toLua(callee), args, options);
  }

  async callAsync(callee: Input, args: readonly Input[] = [], options?: CallOptions): Promise<Value[]> {
    checkRunOptions(options, 'callAsync');
    return this.state.callAsync(this.state.toLua(callee), args, options);
  }

  /** Like `call`, but gives tables as plain data. The type argument is the caller's claim, and is not checked. */
  callData<Results extends unknown[] = Data[]>(
    callee: Input,
    args: readonly Input[] = [],
    options: CallOptions & DataOptions = {},
  ): Results {
    const { state } = this;
    const read = this.reader(options, 'callData');
    return state.run(state.calling(state.toLua(callee), args, options.json), options, read) as Results;
  }

  async callDataAsync<Results extends unknown[] = Data[]>(
    callee: Input,
    args: readonly Input[] = [],
    options: CallOptions & DataOptions = {},
  ): Promise<Results> {
    const { state } = this;
    const read = this.reader(options, 'callDataAsync');
    return (await state.runAsync(state.calling(state.toLua(callee), args, options.json), options, read)) as Results;
  }

  /** A new table, with the contents of an array, a Map or a plain object. */
  table(contents: object = {}, options: Pick<DataOptions, 'json'> = {}): TableHandle {
    return this.state.toHost(this.state.toTable(contents, checkDataOptions(options, 'table').json)) as TableHandle;
  }

  /** Lets the instances of a class cross in both directions, with these members. The class crosses as a function. */
  expose<Self extends object>(exposed: Class<Self>, members: ClassMembers<Self>): this {
    this.state.classes.expose(exposed, members as ClassMembers<Record<string, unknown>>);
    return this;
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
    return to.toHost(new Transfer(from, to, create).convert(from.toLua(input)));
  }

  private reader(options: DataOptions, taker: string): Reader {
    const { state } = this;
    checkDataOptions(options, taker);
    return (value) => state.toData(value, options);
  }

  private running(source: Chunk, options: RunOptions, isJson = false): Work {
    const args = this.state.allToLua(options.args ?? [], 'args', isJson);
    return { begin: () => source.call(args), callee: undefined, args };
  }

  private prepare(chunk: Content, { name, environment, mode }: LoadOptions): Chunk {
    const { state } = this;
    if (typeof chunk !== 'string' && !ArrayBuffer.isView(chunk)) throw new TypeError('a chunk must be text or bytes');
    checkChoice(mode, 'mode', ['text', 'binary']);
    const globals = environment === undefined ? state.vm.globals : state.toLua(environment);
    return new Chunk(state.vm, encode(chunk), name, mode?.[0] ?? 'bt', globals);
  }
}
