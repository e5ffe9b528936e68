/**
 * One mark pass. V8 frees memory; this only finds out what Lua would call reachable, and what that weighs. It is
 * iterative, and linear even in chains of ephemerons: a value waits under its key until the key is reached.
 */
import type { Proto } from '../bytecode/proto';
import { Op } from '../code/instruction';
import { liveness } from '../code/liveness';
import { registersOf } from '../code/masks';
import { codeWeight, frameWeight } from '../runtime/control/weights';
import type { Census } from '../runtime/state/collector';
import { FrameKind, Resumption } from '../runtime/state/frames';
import type { LuaFrame } from '../runtime/state/frames';
import { Box, LuaClosure, NativeFunction } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import { LuaThread } from '../runtime/state/thread';
import type { Unit } from '../runtime/state/unit';
import { emptyWithRoom } from '../values/arrays';
import { LENGTH_CLASSES, LONG_STRING, Size } from '../values/heap';
import { flattened, SHORTEST_VIEW } from '../values/strings';
import { LuaTable } from '../values/table';
import { advance, END, keyAt, START, valueAt } from '../values/traversal';
import { LightUserdata, LuaUserdata } from '../values/userdata';
import { isObject, LuaFloat, MARK_BITS } from '../values/value';
import type { LuaObject, LuaValue } from '../values/value';

/** Strings this short are interned in the reference, so most references to them cost nothing. */
const SHORT_STRING = 40;

/** Passes are numbered from 1 to this, and then from 1 again. Whatever is alive is marked in at least every other one. */
export const EPOCH_MASK = (1 << (MARK_BITS - 1)) - 1;

/** The bytes marked between calls of the monitor. */
const BYTES_PER_LOOK = 1 << 20;

const codeWeights = new WeakMap<Proto, number>();

export class Marker {
  bytes = 0;
  census: Census | undefined = undefined;
  readonly weakValues: LuaTable[] = [];
  readonly weakKeys: LuaTable[] = [];
  private readonly gray = emptyWithRoom() as LuaObject[];
  private readonly waiting = new Map<LuaValue, LuaValue[]>();
  /** Strings are flattened while the pass is within a limit, since a rope takes many times its weight. */
  private readonly flattensUpTo: number;

  /**
   * @param ignoresWeakness whether to treat weak tables as strong
   * @param longStrings is where to count the long strings of each length class
   */
  constructor(
    private readonly vm: Machine,
    private readonly epoch: number,
    private readonly ignoresWeakness: boolean,
    private readonly longStrings: Float64Array,
  ) {
    longStrings.fill(0);
    this.flattensUpTo = vm.collector.limit === Infinity ? 0 : vm.collector.limit;
  }

  /** Whether a weak table must let go of a value. */
  isDead(value: LuaValue): boolean {
    if (value instanceof LuaTable) return (value.mark & EPOCH_MASK) !== this.epoch;
    if (!isObject(value) || (value.mark & EPOCH_MASK) === this.epoch) return false;
    return !(value instanceof LightUserdata || (value instanceof NativeFunction && value.intrinsic !== undefined));
  }

  reach(value: LuaValue): void {
    if (typeof value === 'object') {
      // Apart from the rest, so that V8 sees one class here.
      if (value instanceof LuaTable) return this.reachTable(value);
      if (value instanceof LuaFloat || (value.mark & EPOCH_MASK) === this.epoch) return;
      value.mark = (value.mark & ~EPOCH_MASK) | this.epoch;
      this.gray.push(value);
    } else if (typeof value === 'string') {
      this.census?.note(value);
      this.weighString(value);
    }
  }

  private reachTable(table: LuaTable): void {
    const { mark } = table;
    if ((mark & EPOCH_MASK) === this.epoch) return;
    table.mark = (mark & ~EPOCH_MASK) | this.epoch;
    this.gray.push(table);
  }

  reachAll(values: Iterable<LuaValue>): void {
    for (const value of values) this.reach(value);
  }

  /** Reaches the variables of a thread that closures have captured, but not the thread. */
  reachCaptured(thread: LuaThread): void {
    for (let frame = thread.top; frame !== undefined; frame = frame.parent) {
      if (frame.kind !== FrameKind.Lua) continue;
      for (const content of frame.registers as unknown[]) if (content instanceof Box) this.reach(content.value);
    }
  }

  /**
   * Follows everything that has been reached.
   * @param monitor is called now and then, and may abandon the pass by throwing
   */
  drain(monitor?: () => void): void {
    const { gray, waiting } = this;
    let nextLook = this.bytes + BYTES_PER_LOOK;
    for (let object = gray.pop(); object !== undefined; object = gray.pop()) {
      if (object instanceof LuaTable) this.scanTable(object);
      else if (object instanceof LuaClosure) this.scanClosure(object);
      else if (object instanceof LuaThread) this.scanThread(object);
      else if (object instanceof LuaUserdata) this.scanUserdata(object);
      else if (object instanceof NativeFunction) this.scanNative(object);
      this.census?.note(object);
      if (this.bytes > nextLook) {
        nextLook = this.bytes + BYTES_PER_LOOK;
        monitor?.();
      }
      if (waiting.size === 0) continue;
      this.reachAll(waiting.get(object) ?? []);
      waiting.delete(object);
    }
  }

  /** Strings have no identity, so a long one is counted only as often as one of its length has been made. */
  private weighString(text: string): void {
    const { length } = text;
    if (length >= LONG_STRING) {
      const lengthClass = length % LENGTH_CLASSES;
      if (this.longStrings[lengthClass] >= Math.max(1, this.vm.heap.longStrings[lengthClass])) return;
      this.longStrings[lengthClass]++;
    }
    this.bytes += length > SHORT_STRING ? Size.String + length : length + (Size.String >> 1);
    if (this.bytes < this.flattensUpTo && length >= SHORTEST_VIEW) flattened(text);
  }

  private scanTable(table: LuaTable): void {
    const { array, hash, metatable } = table;
    const slots = table.shape.keys.length;
    this.bytes +=
      Size.Table + (array.length + table.floats.length) * Size.Element + (slots + (hash?.capacity ?? 0)) * Size.Entry;
    if (metatable !== undefined) {
      this.reach(metatable);
      const mode = metatable.handler(this.vm.events.__mode);
      if (typeof mode === 'string' && /[kv]/.test(mode) && !this.ignoresWeakness)
        return this.scanWeakTable(table, mode);
    }
    for (let index = 0; index < array.length; index++) this.reach(array[index]);
    for (let slot = 0; slot < slots; slot++) this.reach(table.slot(slot));
    if (hash === undefined) return;
    for (let entry = 0; entry < hash.keys.length; entry++) {
      if (hash.values[entry] === undefined) continue;
      this.reach(hash.keys[entry]);
      this.reach(hash.values[entry]);
    }
  }

  private scanWeakTable(table: LuaTable, mode: string): void {
    const hasWeakKeys = mode.includes('k');
    const hasWeakValues = mode.includes('v');
    if (hasWeakKeys) this.weakKeys.push(table);
    if (hasWeakValues) this.weakValues.push(table);
    for (let position = advance(table, START); position !== END; position = advance(table, position)) {
      const key = keyAt(table, position);
      const value = valueAt(table, position);
      if (hasWeakKeys && this.isDead(key)) {
        if (!hasWeakValues && this.vm.version.collector.lacksEphemerons) this.reach(value);
        if (hasWeakValues || (!isObject(value) && (typeof value !== 'string' || value.length < LONG_STRING))) continue;
        const others = this.waiting.get(key);
        if (others === undefined) this.waiting.set(key, [value]);
        else others.push(value);
        continue;
      }
      if (hasWeakValues && this.isDead(value) && !isObject(key)) continue;
      this.reach(key);
      if (!hasWeakValues || !isObject(value)) this.reach(value);
    }
  }

  private scanClosure(closure: LuaClosure): void {
    const count = closure.unit.proto.upvalues.length;
    this.bytes += Size.Closure + count * Size.Upvalue;
    for (let index = 0; index < count; index++) this.reach(closure.upvalue(index).value);
    this.weighUnit(closure.unit);
  }

  /** Any function keeps its whole chunk. */
  private weighUnit(unit: Unit): void {
    if (unit.mark === this.epoch) return;
    unit.mark = this.epoch;
    const { parent, proto } = unit;
    if (parent !== undefined) return this.weighUnit(parent);
    if (!codeWeights.has(proto)) codeWeights.set(proto, codeWeight(proto));
    this.bytes += codeWeights.get(proto) as number;
    this.reach(proto.source);
  }

  private scanNative({ intrinsic, upvalues }: NativeFunction): void {
    if (intrinsic === undefined) this.bytes += Size.Native + upvalues.length * Size.Element;
    this.reachAll(upvalues);
  }

  private scanUserdata({ metatable, userValues, retained, size }: LuaUserdata): void {
    this.bytes += Size.Userdata + size;
    this.reach(metatable);
    this.reachAll(userValues);
    this.reachAll(retained ?? []);
  }

  private scanThread(thread: LuaThread): void {
    this.bytes += Size.Thread;
    this.reachAll([thread.body, thread.resumer, thread.failure?.value, thread.hook?.callback, thread.environment]);
    for (let frame = thread.top; frame !== undefined; frame = frame.parent) {
      this.bytes += frameWeight(frame);
      if (frame.kind === FrameKind.Lua) this.scanFrame(frame);
      else this.reachAll([frame.callee, frame.coroutine, frame.protection?.handler, ...(frame.args ?? [])]);
    }
  }

  private scanFrame(frame: LuaFrame): void {
    const { at, body, registers } = frame;
    this.reach(frame.closure);
    this.reachAll(frame.varargs);
    if (at.op === Op.Call && frame.resumption === Resumption.Finish) {
      for (let register = 0; register < at.a; register++) this.scanRegister(frame, register);
      return;
    }
    for (const register of registersOf(liveness(body)[at.index])) {
      if (!(registers[register] instanceof Box)) this.scanRegister(frame, register);
    }
  }

  private scanRegister({ body, registers }: LuaFrame, register: number): void {
    const shadow = body.shadows[register];
    const box: unknown = shadow === undefined ? undefined : registers[shadow];
    const content: unknown = box instanceof Box ? box.value : registers[register];
    if (Array.isArray(content)) this.reachAll(content);
    else this.reach(content as LuaValue);
  }
}
