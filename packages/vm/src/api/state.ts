/** What is behind a `Lua` and its handles: the machine, the API's parts, and the conversion of single values. */
import { decode, encode } from '../host/text';
import { apply } from '../runtime/calls/calls';
import { isFunction } from '../runtime/state/functions';
import type { NativeFunction, Outcome } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import { LuaTable } from '../values/table';
import { float, integer, LuaFloat, MAX_INTEGER, MIN_INTEGER } from '../values/value';
import type { LuaValue } from '../values/value';
import { dataOfTable, isContainer, tableOfContainer } from './convert';
import { HandleTable } from './handle-table';
import { Handle } from './handles';
import type { Data, Owner, Value } from './handles';
import { HostFunctions } from './host-functions';
import { HostObjects } from './host-objects';
import { Float, HostObject } from './inputs';
import type { HostFunction, Input } from './inputs';
import { ReadOnlyTables } from './read-only';
import { Runner } from './runner';
import { Surroundings } from './surroundings';
import type { CallOptions, LuaOptions } from './types';
import { Watch } from './watch';

export class State implements Owner {
  isClosed = false;
  readonly surroundings: Surroundings;
  readonly handles: HandleTable;
  readonly readOnly: ReadOnlyTables;
  readonly watch: Watch;
  readonly runner: Runner;
  private readonly functions: HostFunctions;
  private readonly objects: HostObjects;
  private readonly integersAreBigints: boolean;

  constructor(
    readonly vm: Machine,
    options: LuaOptions,
  ) {
    this.surroundings = new Surroundings(vm, options);
    this.handles = new HandleTable(this, vm);
    this.readOnly = new ReadOnlyTables(vm);
    this.watch = new Watch(vm, options.timeout);
    this.functions = new HostFunctions(this, this.watch);
    this.objects = new HostObjects(vm, this.functions);
    this.runner = new Runner(this, this.watch, this.functions, this.surroundings);
    this.integersAreBigints = options.integers === 'bigint';
  }

  toLua(input: unknown): LuaValue {
    switch (typeof input) {
      case 'undefined':
      case 'boolean':
        return input;
      case 'number':
        return Number.isSafeInteger(input) && !Object.is(input, -0) && !this.integersAreBigints ? input : float(input);
      case 'bigint':
        if (!this.vm.version.numbers.hasIntegers && !Number.isSafeInteger(Number(input))) return float(Number(input));
        if (input < MIN_INTEGER || input > MAX_INTEGER) throw new RangeError(`${input} does not fit in a Lua integer`);
        return integer(input);
      case 'string':
        return this.newString(input);
      case 'function':
        return this.functions.nativeOf(input as HostFunction);
      case 'object':
        return input === null ? undefined : this.objectToLua(input);
      default:
        throw new TypeError(`a ${typeof input} cannot be given to Lua`);
    }
  }

  allToLua(inputs: readonly unknown[]): LuaValue[] {
    return Array.from(inputs, (input) => this.toLua(input));
  }

  toTable(input: unknown): LuaTable {
    const table = this.toLua(input);
    if (table instanceof LuaTable) return table;
    throw new TypeError('expected a table, an array, a Map or a plain object');
  }

  originOf(made: NativeFunction): HostFunction | undefined {
    return this.functions.originOf(made);
  }

  accepts(input: unknown): boolean {
    return !(input instanceof Handle) || input.belongsTo(this);
  }

  toHost(value: LuaValue): Value {
    if (typeof value === 'string') return decode(value);
    if (typeof value !== 'object')
      return this.integersAreBigints && Number.isInteger(value) ? BigInt(value as number) : value;
    if (value instanceof LuaFloat) return value.value;
    this.watch.loans.pass(value);
    return this.handles.handleOf(value) as Value;
  }

  allToHost(values: readonly LuaValue[]): Value[] {
    return values.map((value) => this.toHost(value));
  }

  toData(table: LuaTable): Data {
    return dataOfTable(this, table);
  }

  call(callee: LuaValue, args: readonly Input[], options?: CallOptions): Value[] {
    const values = this.allToLua(args);
    return this.run(() => apply(this.vm, callee, values), [callee, ...values], options);
  }

  async callAsync(callee: LuaValue, args: readonly Input[], options?: CallOptions): Promise<Value[]> {
    const values = this.allToLua(args);
    return this.runAsync(() => apply(this.vm, callee, values), [callee, ...values], options);
  }

  /** @param used the callee, and then its arguments */
  run(begin: () => Outcome, used: readonly LuaValue[], options?: CallOptions): Value[] {
    return this.watch.loans.through(this.lentAmong(used), () => this.allToHost(this.runner.run(begin, options)));
  }

  async runAsync(begin: () => Outcome, used: readonly LuaValue[], options?: CallOptions): Promise<Value[]> {
    const { loans } = this.watch;
    const lent = this.lentAmong(used);
    const results = await loans.through(lent, () => this.runner.runAsync(begin, options));
    return loans.through(lent, () => this.allToHost(results));
  }

  /** The callee, or a function among its arguments, that a waiting run has lent to the host. */
  private lentAmong(used: readonly LuaValue[]): LuaValue {
    return used.find((value, place) => (place === 0 || isFunction(value)) && this.watch.loans.loanOf(value));
  }

  private newString(content: string | Uint8Array): string {
    const string = encode(content);
    this.vm.heap.allocateString(string.length);
    return string;
  }

  private objectToLua(input: object): LuaValue {
    if (input instanceof Handle) {
      if (input.state !== this) throw new TypeError(`this ${input.type} belongs to another Lua state; use copy()`);
      return input.target;
    }
    if (ArrayBuffer.isView(input) && input[Symbol.toStringTag as never] === 'Uint8Array') {
      return this.newString(input as Uint8Array);
    }
    if (input instanceof Float) return float(input.value);
    if (input instanceof HostObject) return this.objects.userdataOf(input);
    if (isContainer(input)) return tableOfContainer(this, input);
    throw new TypeError(`an instance of ${input.constructor?.name} cannot be given to Lua; use wrap() or plain data`);
  }
}
