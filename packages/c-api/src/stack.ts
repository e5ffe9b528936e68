/**
 * A Lua stack as both sides see it. A slot holds a type, and whatever C can use directly: a number, a pointer, a size.
 * For a string or an object it also holds a handle, which is an index into `objects`. C copies and drops slots without
 * telling, so handles are never freed one by one: when there are many, those still in a slot are numbered afresh.
 */
import type {
  LuaFloat,
  LuaObject,
  LuaTable,
  LuaValue,
  Machine,
  NativeFunction,
  Outcome,
} from '@perilune/vm/vocabulary';
import type { Bridge } from './bridge';
import { ALL_RESULTS, Kind, Limit, readInteger, Slot, StackField, writeInteger } from './layout';
import { recentText, rememberText, Slab } from './memory';
import { runtime } from './runtime';
import type { CThread } from './thread';
import { ENVIRONMENT_INDEX_51, GLOBALS_INDEX_51 } from './versions';

const FIRST_CAPACITY = 40;
const SPARE_HANDLES = 128;
/** A little more than `lua_checkstack` promises. */
const MOST_SLOTS = 1_001_000;
const TEXT_START = StackField.Text * 4;
/** A larger array gets its room as it fills. */
const MOST_PREALLOCATED = 1 << 24;

/** Where a slot starts. */
const offsetOf = (place: number): number => (place + Limit.DeferredSlots) * Slot.Words;

export class Stack {
  readonly vm: Machine;
  readonly address: number;
  thread!: CThread;
  /** The function whose call this is. A thread's own stack has none. */
  callee: NativeFunction | undefined = undefined;
  /** The values beneath a coroutine's function, which are out of sight until that returns. */
  beneath: LuaValue[] = [];
  /** What the reader of `lua_load` has given so far. */
  source = '';
  /** The indices that are to be closed, in rising order. */
  readonly marks: number[] = [];
  /** A value through which the collector finds those of the stack. */
  readonly anchor: readonly LuaValue[];
  private readonly slab = new Slab(TEXT_START + Limit.TextBytes);
  private readonly header = this.slab.words(0, StackField.Text);
  private words!: Int32Array;
  private doubles!: Float64Array;
  private objects: LuaValue[] = [];
  private mostHandles = SPARE_HANDLES;

  constructor(readonly bridge: Bridge) {
    this.vm = bridge.vm;
    this.address = this.slab.address;
    this.anchor = [new runtime.LuaUserdata(undefined, [], this)];
    this.resize(FIRST_CAPACITY);
  }

  get top(): number {
    return this.header[StackField.Top];
  }

  /** Whether it is small enough to keep for another call. */
  get isModest(): boolean {
    return this.header[StackField.Capacity] <= FIRST_CAPACITY * 32;
  }

  *[Symbol.iterator](): Generator<LuaValue> {
    yield* this.beneath;
    for (let place = 1; place <= this.top; place++) yield this.read(place);
  }

  clear(): void {
    const { header, objects } = this;
    header[StackField.Top] = header[StackField.TextUsed] = header[StackField.Patience] = 0;
    header[StackField.OutcomeIndex] = header[StackField.IsContinued] = header[StackField.Closing] = 0;
    for (let handle = header[StackField.Handles] - 1; handle >= 0; handle--) objects[handle] = undefined;
    header[StackField.Handles] = header[StackField.Deferred] = 0;
    if (this.marks.length > 0) this.marks.length = 0;
  }

  reserve(count: number): void {
    const needed = this.top + count;
    if (needed <= this.header[StackField.Capacity]) return;
    if (needed > MOST_SLOTS) throw runtime.runtimeError(runtime.STACK_OVERFLOW);
    this.resize(Math.min(Math.max(needed, this.top * 2), MOST_SLOTS));
  }

  private resize(capacity: number): void {
    const slots = new Slab(offsetOf(capacity + 1) * 4);
    const words = slots.words(0, offsetOf(capacity + 1));
    if (this.words !== undefined) words.set(this.words);
    this.words = words;
    this.doubles = new Float64Array(words.buffer);
    this.header[StackField.Capacity] = capacity;
    writeInteger(this.header, StackField.Slots, slots.address + offsetOf(0) * 4);
  }

  read(place: number): LuaValue {
    const { words } = this;
    const at = offsetOf(place);
    switch (words[at + Slot.Kind] as Kind) {
      case Kind.None:
      case Kind.Nil:
        return undefined;
      case Kind.Boolean:
        return words[at + Slot.Value] !== 0;
      case Kind.Integer:
        return readInteger(words, at + Slot.Value);
      case Kind.Float:
        return runtime.float(this.doubles[(at + Slot.Value) >> 1]);
      case Kind.Pointer:
        return this.bridge.holdings.lightUserdata(readInteger(words, at + Slot.Value));
      case Kind.Text:
        return recentText(words[at + Slot.Recent], words[at + Slot.Serial]) ?? this.readText(at);
      case Kind.String:
      case Kind.Table:
      case Kind.Function:
      case Kind.Userdata:
      case Kind.Thread:
        return this.objects[words[at + Slot.Handle]];
    }
  }

  private readText(at: number): string {
    const { words } = this;
    const start = TEXT_START + words[at + Slot.Handle];
    const text = this.slab.bytes.latin1Slice(start, start + words[at + Slot.Size]);
    this.vm.heap.allocateString(text.length);
    rememberText(words[at + Slot.Recent], words[at + Slot.Serial], text);
    return text;
  }

  get hasDeferred(): boolean {
    return this.header[StackField.Deferred] !== 0;
  }

  /** Makes and fills the tables that C has only made a note of. */
  takeDeferredSteps(): void {
    const { header, objects, words } = this;
    const last = -header[StackField.Deferred] * Limit.StepSlots;
    header[StackField.Deferred] = 0;
    for (let place = -Limit.StepSlots; place >= last; place -= Limit.StepSlots) {
      const handle = words[offsetOf(place) + Slot.Handle];
      const key = this.read(place + 1);
      const value = this.read(place + 2);
      if (key === undefined) objects[handle] = this.newTable(value as number);
      else (objects[handle] as LuaTable).set(key, value);
    }
    if (header[StackField.Handles] >= this.mostHandles) this.renumber();
  }

  newTable(elements: number): LuaTable {
    return this.vm.newTable(Math.min(Math.max(elements, 0), MOST_PREALLOCATED));
  }

  write(place: number, value: LuaValue): void {
    const { words } = this;
    const at = offsetOf(place);
    if (typeof value === 'string') {
      this.writeHandle(at, Kind.String, value);
      words[at + Slot.Value] = words[at + Slot.Value + 1] = words[at + Slot.Size + 1] = 0;
      words[at + Slot.Size] = value.length;
    } else if (value instanceof runtime.LuaTable) {
      this.writeHandle(at, Kind.Table, value);
      words[at + Slot.Size] = words[at + Slot.Size + 1] = 0;
    } else if (value instanceof runtime.LuaClosure) {
      this.writeHandle(at, Kind.Function, value);
    } else if (typeof value === 'object') {
      this.writeObject(at, value);
    } else if (value === undefined || typeof value === 'boolean') {
      words[at + Slot.Kind] = value === undefined ? Kind.Nil : Kind.Boolean;
      words[at + Slot.Value] = value ? 1 : 0;
      words[at + Slot.Value + 1] = 0;
    } else if (typeof value === 'bigint' || Number.isInteger(value)) {
      words[at + Slot.Kind] = Kind.Integer;
      writeInteger(words, at + Slot.Value, value);
    } else {
      this.writeFloat(at, value);
    }
  }

  private writeFloat(at: number, value: number): void {
    this.words[at + Slot.Kind] = Kind.Float;
    this.doubles[(at + Slot.Value) >> 1] = value;
  }

  private writeObject(at: number, value: LuaObject | LuaFloat): void {
    const { words } = this;
    if (value instanceof runtime.LuaUserdata) {
      const { address, size } = this.bridge.memoryOf(value);
      this.writeHandle(at, Kind.Userdata, value);
      writeInteger(words, at + Slot.Value, address);
      writeInteger(words, at + Slot.Size, size);
    } else if (value instanceof runtime.LightUserdata) {
      words[at + Slot.Kind] = Kind.Pointer;
      writeInteger(words, at + Slot.Value, this.bridge.holdings.addressOf(value));
    } else if (value.type === 'number') {
      this.writeFloat(at, value.value);
    } else {
      this.writeHandle(at, value.type === 'thread' ? Kind.Thread : Kind.Function, value);
    }
  }

  private writeHandle(at: number, kind: Kind, value: LuaValue): void {
    if (this.header[StackField.Handles] >= this.mostHandles) this.renumber();
    const handle = this.header[StackField.Handles]++;
    this.words[at + Slot.Kind] = kind;
    this.words[at + Slot.Handle] = handle;
    this.objects[handle] = value;
  }

  private renumber(): void {
    const { words } = this;
    const kept: LuaValue[] = [];
    for (let at = offsetOf(this.top); at > offsetOf(0); at -= Slot.Words) {
      const kind: Kind = words[at + Slot.Kind];
      if (kind >= Kind.String && kind <= Kind.Thread)
        words[at + Slot.Handle] = kept.push(this.objects[words[at + Slot.Handle]]) - 1;
    }
    this.objects = kept;
    this.header[StackField.Handles] = kept.length;
    this.mostHandles = kept.length + this.top + SPARE_HANDLES;
  }

  /** Gives the string in a slot its pointer. */
  pin(place: number, text: string): void {
    writeInteger(this.words, offsetOf(place) + Slot.Value, this.bridge.holdings.pin(text));
  }

  push(value: LuaValue): void {
    const { header } = this;
    const place = header[StackField.Top] + 1;
    if (place > header[StackField.Capacity]) this.reserve(1);
    this.write(place, value);
    header[StackField.Top] = place;
  }

  pushAll(values: readonly LuaValue[]): void {
    for (let index = 0; index < values.length; index++) this.push(values[index]);
  }

  pop(): LuaValue {
    this.expect(1);
    return this.read(this.header[StackField.Top]--);
  }

  /** Removes values from the top, and gives them in order. */
  take(count: number): LuaValue[] {
    this.expect(count);
    if (count === 0) return [];
    const values = runtime.nils(count);
    const base = (this.header[StackField.Top] -= count);
    for (let place = 0; place < count; place++) values[place] = this.read(base + 1 + place);
    return values;
  }

  /** The same, as an outcome. */
  takeResults(count: number): Outcome {
    return count === 1 ? this.pop() : count === 0 ? this.vm.none() : this.vm.list(this.take(count));
  }

  /** Removes a function and its arguments, and calls it. */
  call(count: number): Outcome {
    const { vm } = this;
    if (count > 3) {
      const args = this.take(count);
      return runtime.apply(vm, this.pop(), args);
    }
    this.expect(count + 1);
    const place = (this.header[StackField.Top] -= count + 1) + 1;
    const callee = this.read(place);
    if (count < 2) return count === 1 ? runtime.call(vm, callee, this.read(place + 1)) : runtime.call(vm, callee);
    const first = this.read(place + 1);
    const second = this.read(place + 2);
    return count === 2
      ? runtime.call(vm, callee, first, second)
      : runtime.call(vm, callee, first, second, this.read(place + 3));
  }

  private expect(count: number): void {
    if (count < 0 || count > this.top) throw misuse('took more values than its stack has');
  }

  /** Pushes the results of a finished call, cut or filled to a number. */
  receive(outcome: Outcome, wanted: number): void {
    const { vm } = this;
    if (wanted === 1) return this.push(vm.first(outcome));
    const count = outcome === null ? vm.count : 1;
    const total = wanted === ALL_RESULTS ? count : wanted;
    for (let index = 0; index < total; index++)
      this.push(index >= count ? undefined : outcome === null ? vm.results[index] : outcome);
  }

  /** Whether an index of the C API names a value. */
  has(index: number): boolean {
    const { registryIndex, upvalueBase } = this.bridge.interface;
    if (index > registryIndex) return index !== 0 && Math.abs(index) <= this.top;
    return upvalueBase - index <= (this.callee?.upvalues.length ?? 0);
  }

  /** The value at an index of the C API, or nil. */
  at(index: number): LuaValue {
    const { top } = this;
    if (index > 0) return index <= top ? this.read(index) : undefined;
    const { registryIndex, upvalueBase } = this.bridge.interface;
    if (index > registryIndex) return index < 0 && -index <= top ? this.read(top + index + 1) : undefined;
    if (index === registryIndex) return this.vm.registry;
    if (index < upvalueBase) return this.callee?.upvalues[upvalueBase - index - 1];
    return index === GLOBALS_INDEX_51 ? this.globals : this.environment;
  }

  tableAt(index: number): LuaTable {
    const table = this.at(index);
    if (table instanceof runtime.LuaTable) return table;
    throw misuse('used as a table what is none');
  }

  /** Puts the value of a pseudo-index in slot 0. */
  fetch(index: number): void {
    if (this.has(index)) this.write(0, this.at(index));
    else this.words[offsetOf(0) + Slot.Kind] = Kind.None;
  }

  /** Assigns to a pseudo-index. */
  store(index: number, value: LuaValue): void {
    const { upvalueBase } = this.bridge.interface;
    if (index < upvalueBase) {
      if (this.has(index)) (this.callee as NativeFunction).upvalues[upvalueBase - index - 1] = value;
    } else if (value instanceof runtime.LuaTable && (index === GLOBALS_INDEX_51 || index === ENVIRONMENT_INDEX_51)) {
      runtime.setEnvironment(this.vm, index === GLOBALS_INDEX_51 ? this.thread.thread : this.callee, value);
    }
  }

  get globals(): LuaValue {
    const { vm } = this;
    return vm.version.language.hasEnvironments
      ? (this.thread.thread.environment ?? vm.globals)
      : vm.registry.getInteger(2);
  }

  /** In 5.1: that of the functions and userdata that are made here. */
  get environment(): LuaTable {
    return runtime.environmentOf(this.vm, this.callee ?? this.thread.thread) as LuaTable;
  }

  mark(index: number): void {
    this.marks.push((this.header[StackField.Closing] = index));
  }

  /** Gives the last value that was marked. */
  unmark(): LuaValue {
    const value = this.at(this.marks.pop() as number);
    this.header[StackField.Closing] = this.marks.at(-1) ?? 0;
    return value;
  }
}

/** An error where the reference would crash. */
export function misuse(deed: string): unknown {
  return new runtime.Fault(`a C module ${deed}`, 1);
}
