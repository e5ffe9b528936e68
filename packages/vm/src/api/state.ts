/** What is behind a `Lua` and its handles: the machine, the API's parts, and the conversion of single values. */
import { apply } from '../runtime/calls/calls';
import { isFunction } from '../runtime/state/functions';
import type { NativeFunction, Outcome } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import { nils } from '../values/arrays';
import { LuaTable } from '../values/table';
import { LuaUserdata } from '../values/userdata';
import { float, integer, LuaFloat, MAX_INTEGER, MIN_INTEGER } from '../values/value';
import type { LuaValue } from '../values/value';
import { Classes } from './classes';
import { Export } from './data';
import { HandleTable } from './handle-table';
import { Handle } from './handles';
import type { Data, Owner, Reader, Value } from './handles';
import { HostFunctions } from './host-functions';
import { HostObjects } from './host-objects';
import { Import } from './import';
import type { Importer } from './import';
import { Float, HostObject, Instance } from './inputs';
import type { HostFunction, Input } from './inputs';
import { ReadOnlyTables } from './read-only';
import { refusal, within } from './refusal';
import { Runner } from './runner';
import { Surroundings } from './surroundings';
import { decodeText, encodeText, longText } from './text';
import type { CallOptions, DataOptions, LuaOptions } from './types';
import { Watch } from './watch';

/** A call from the host that is ready to start. */
export interface Work {
  begin(): Outcome;
  /** What it calls, if that is a value, and with what. */
  readonly callee: LuaValue;
  readonly args: readonly LuaValue[];
}

export class State implements Owner, Importer {
  isClosed = false;
  readonly surroundings: Surroundings;
  readonly handles: HandleTable;
  readonly readOnly: ReadOnlyTables;
  readonly watch: Watch;
  readonly runner: Runner;
  readonly hook: LuaOptions['convert'];
  private readonly functions: HostFunctions;
  private readonly objects: HostObjects;
  private readonly integersAreBigints: boolean;
  private exposed: Classes | undefined = undefined;

  constructor(
    readonly vm: Machine,
    options: LuaOptions,
  ) {
    this.surroundings = new Surroundings(vm, options);
    this.handles = new HandleTable(this, vm);
    this.readOnly = new ReadOnlyTables(vm);
    this.watch = new Watch(vm, options.timeout);
    this.functions = new HostFunctions(this, this.watch);
    this.objects = new HostObjects(vm, this.functions, () => this.classes.plainly);
    this.runner = new Runner(this, this.watch, this.functions, this.surroundings);
    this.hook = options.convert;
    // Where all numbers are floats, whether one is held as an integer must not show.
    this.integersAreBigints = options.integers === 'bigint' && vm.version.numbers.hasIntegers;
  }

  get classes(): Classes {
    return (this.exposed ??= new Classes(this, this.functions));
  }

  toLua(input: unknown, isJson = false): LuaValue {
    if (typeof input === 'number') {
      return Number.isSafeInteger(input) && !Object.is(input, -0) && (isJson || !this.integersAreBigints)
        ? input
        : float(input);
    }
    if (typeof input === 'string') return this.counted(encodeText(input));
    if (typeof input === 'boolean' || input === undefined) return input;
    if (typeof input === 'function') return this.functions.nativeOf(input as HostFunction);
    if (typeof input === 'bigint') return this.integerOf(input);
    return input instanceof Handle ? this.targetOf(input) : new Import(this, isJson).run(input);
  }

  allToLua(inputs: readonly unknown[], name: string, isJson = false): LuaValue[] {
    if (!Array.isArray(inputs)) inputs = Array.from(inputs);
    const values = nils(inputs.length);
    let place = 0;
    try {
      for (; place < values.length; place++) values[place] = this.toLua(inputs[place], isJson);
    } catch (thrown) {
      throw within(`${name}[${place}]`, thrown);
    }
    return values;
  }

  toTable(input: unknown, isJson = false): LuaTable {
    const table = this.toLua(input, isJson);
    if (table instanceof LuaTable) return table;
    throw new TypeError('expected a table, an array, a Map or a plain object');
  }

  leafOf(input: object): LuaValue {
    if (input instanceof Handle) return this.targetOf(input);
    if (ArrayBuffer.isView(input) && input[Symbol.toStringTag as never] === 'Uint8Array') {
      return this.counted(longText.encode(input as Uint8Array));
    }
    if (input instanceof Float) return float(input.value);
    const wrapped = input instanceof HostObject ? input : this.exposed?.instanceOf(input);
    return wrapped && this.objects.userdataOf(wrapped);
  }

  isExposed(input: HostFunction): boolean {
    return this.exposed?.has(input) === true;
  }

  originOf(made: NativeFunction): HostFunction | undefined {
    return this.functions.originOf(made);
  }

  accepts(input: unknown): boolean {
    return !(input instanceof Handle) || input.belongsTo(this);
  }

  toHost(value: LuaValue): Value {
    if (typeof value === 'string') return decodeText(value);
    if (typeof value !== 'object')
      return this.integersAreBigints && Number.isInteger(value) ? BigInt(value as number) : value;
    if (value instanceof LuaFloat) return value.value;
    if (value instanceof LuaUserdata && value.payload instanceof Instance) return value.payload.object as Value;
    this.watch.loans.pass(value);
    return this.handles.handleOf(value) as Value;
  }

  allToHost(values: readonly LuaValue[], read?: Reader): Value[] {
    const results = new Array<Value>(values.length);
    for (let place = 0; place < values.length; place++) {
      results[place] = read === undefined ? this.toHost(values[place]) : (read(values[place]) as Value);
    }
    return results;
  }

  toData(value: LuaValue, options: DataOptions): Data {
    return value instanceof LuaTable || options.json ? new Export(this, options).convert(value) : this.toHost(value);
  }

  /** The work of calling a value. */
  calling(callee: LuaValue, inputs: readonly Input[], isJson = false): Work {
    const args = this.allToLua(inputs, 'args', isJson);
    return { begin: () => apply(this.vm, callee, args), callee, args };
  }

  call(callee: LuaValue, args: readonly Input[], options?: CallOptions, read?: Reader): Value[] {
    return this.run(this.calling(callee, args), options, read);
  }

  async callAsync(callee: LuaValue, args: readonly Input[], options?: CallOptions): Promise<Value[]> {
    return this.runAsync(this.calling(callee, args), options);
  }

  run(work: Work, options?: CallOptions, read?: Reader): Value[] {
    const lent = this.lentAmong(work);
    return lent === undefined ? this.finish(work, options, read) : this.finishOnLoan(lent, work, options, read);
  }

  async runAsync(work: Work, options?: CallOptions, read?: Reader): Promise<Value[]> {
    const { loans } = this.watch;
    const lent = this.lentAmong(work);
    const results = await loans.through(lent, () => this.runner.runAsync(work.begin, options));
    return loans.through(lent, () => this.allToHost(results, read));
  }

  private finish(work: Work, options?: CallOptions, read?: Reader): Value[] {
    return this.allToHost(this.runner.run(work.begin, options), read);
  }

  /** Apart from `run`, which would otherwise pay for this closure's variables in every call. */
  private finishOnLoan(lent: LuaValue, work: Work, options?: CallOptions, read?: Reader): Value[] {
    return this.watch.loans.through(lent, () => this.finish(work, options, read));
  }

  /** The callee, or a function among its arguments, that a waiting run has lent to the host. */
  private lentAmong({ callee, args }: Work): LuaValue {
    const { loans } = this.watch;
    if (loans.areNone) return undefined;
    return loans.loanOf(callee) ? callee : args.find((value) => isFunction(value) && loans.loanOf(value));
  }

  private counted(string: string): string {
    this.vm.heap.allocateString(string.length);
    return string;
  }

  private integerOf(input: bigint): LuaValue {
    if (!this.vm.version.numbers.hasIntegers && !Number.isSafeInteger(Number(input))) return float(Number(input));
    if (input < MIN_INTEGER || input > MAX_INTEGER) throw refusal(`${input} does not fit in a Lua integer`, RangeError);
    return integer(input);
  }

  private targetOf(handle: Handle): LuaValue {
    if (handle.state !== this) throw refusal(`this ${handle.type} belongs to another Lua state; use copy()`);
    return handle.target;
  }
}
