/**
 * One mark pass. V8 frees memory; this only finds out what Lua would call reachable, and what that weighs. It is
 * iterative, and linear even in chains of ephemerons: a value waits under its key until the key is reached.
 */
import { registersOf } from '../code/body';
import { Op } from '../code/instruction';
import { liveness } from '../code/liveness';
import { FrameKind, Resumption } from '../runtime/state/frames';
import type { LuaFrame } from '../runtime/state/frames';
import { Box, LuaClosure, NativeFunction } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import { LuaThread } from '../runtime/state/thread';
import type { Unit } from '../runtime/state/unit';
import { LENGTH_CLASSES, LONG_STRING, Size } from '../values/heap';
import { LuaTable } from '../values/table';
import { forEachEntry } from '../values/traversal';
import { LightUserdata, LuaUserdata } from '../values/userdata';
import { isObject, LuaFloat, MARK_BITS } from '../values/value';
import type { LuaObject, LuaValue } from '../values/value';

/** Strings this short are interned in the reference, so most references to them cost nothing. */
const SHORT_STRING = 40;

/** Passes are numbered from 1 to this, and then from 1 again. Whatever is alive is marked in every one. */
export const EPOCH_MASK = (1 << MARK_BITS) - 1;

export class Marker {
  bytes = 0;
  readonly weakValues: LuaTable[] = [];
  readonly weakKeys: LuaTable[] = [];
  /** How many long strings of each length class have been counted. */
  readonly longStrings = new Float64Array(LENGTH_CLASSES);
  private readonly gray: LuaObject[] = [];
  private readonly waiting = new Map<LuaValue, LuaValue[]>();

  /** @param ignoresWeakness whether to treat weak tables as strong */
  constructor(
    private readonly vm: Machine,
    private readonly epoch: number,
    private readonly ignoresWeakness: boolean,
  ) {}

  /** Whether a weak table must let go of a value. */
  isDead(value: LuaValue): boolean {
    if (!isObject(value) || (value.mark & EPOCH_MASK) === this.epoch) return false;
    return !(value instanceof LightUserdata || (value instanceof NativeFunction && value.intrinsic !== undefined));
  }

  reach(value: LuaValue): void {
    if (typeof value === 'object') {
      if (value instanceof LuaFloat || (value.mark & EPOCH_MASK) === this.epoch) return;
      value.mark = (value.mark & ~EPOCH_MASK) | this.epoch;
      this.gray.push(value);
    } else if (typeof value === 'string') {
      this.weighString(value.length);
    }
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

  /** Follows everything that has been reached. */
  drain(): void {
    const { gray, waiting } = this;
    for (let object = gray.pop(); object !== undefined; object = gray.pop()) {
      if (object instanceof LuaTable) this.scanTable(object);
      else if (object instanceof LuaClosure) this.scanClosure(object);
      else if (object instanceof LuaThread) this.scanThread(object);
      else if (object instanceof LuaUserdata) this.scanUserdata(object);
      else if (object instanceof NativeFunction) this.reachAll(object.upvalues);
      if (waiting.size === 0) continue;
      this.reachAll(waiting.get(object) ?? []);
      waiting.delete(object);
    }
  }

  /** Strings have no identity, so a long one is counted only as often as one of its length has been made. */
  private weighString(length: number): void {
    if (length < LONG_STRING) {
      this.bytes += length > SHORT_STRING ? Size.String + length : length + (Size.String >> 1);
      return;
    }
    const lengthClass = length % LENGTH_CLASSES;
    if (this.longStrings[lengthClass] >= Math.max(1, this.vm.heap.longStrings[lengthClass])) return;
    this.longStrings[lengthClass]++;
    this.bytes += Size.String + length;
  }

  private scanTable(table: LuaTable): void {
    const { array, hash, metatable } = table;
    const slots = table.shape.keys.length;
    this.bytes +=
      Size.Table + (array.length + table.floats.length) * Size.Element + (slots + (hash?.capacity ?? 0)) * Size.Entry;
    if (metatable !== undefined) {
      this.reach(metatable);
      const mode = metatable.getField(this.vm.events.__mode);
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
    forEachEntry(table, (key, value) => {
      if (hasWeakKeys && this.isDead(key)) {
        if (hasWeakValues || (!isObject(value) && (typeof value !== 'string' || value.length < LONG_STRING))) return;
        const others = this.waiting.get(key);
        if (others === undefined) this.waiting.set(key, [value]);
        else others.push(value);
        return;
      }
      if (hasWeakValues && this.isDead(value) && !isObject(key)) return;
      this.reach(key);
      if (!hasWeakValues || !isObject(value)) this.reach(value);
    });
  }

  private scanClosure(closure: LuaClosure): void {
    const count = closure.unit.proto.upvalues.length;
    this.bytes += Size.Closure + count * Size.Upvalue;
    for (let index = 0; index < count; index++) this.reach(closure.upvalue(index).value);
    this.weighUnit(closure.unit);
  }

  private weighUnit(unit: Unit): void {
    if (unit.mark === this.epoch) return;
    unit.mark = this.epoch;
    this.bytes += unit.proto.code.length * Size.Instruction;
    for (const constant of unit.proto.constants) {
      if (typeof constant === 'string' && constant.length >= LONG_STRING) this.bytes += constant.length;
    }
  }

  private scanUserdata({ metatable, userValues, retained }: LuaUserdata): void {
    this.bytes += Size.Userdata;
    this.reach(metatable);
    this.reachAll(userValues);
    this.reachAll(retained ?? []);
  }

  private scanThread(thread: LuaThread): void {
    this.bytes += Size.Thread;
    this.reachAll([thread.body, thread.resumer, thread.failure?.value, thread.hook?.callback]);
    for (let frame = thread.top; frame !== undefined; frame = frame.parent) {
      if (frame.kind === FrameKind.Lua) this.scanFrame(frame);
      else this.reachAll([frame.callee, frame.coroutine, frame.protection?.handler, ...(frame.args ?? [])]);
    }
  }

  private scanFrame(frame: LuaFrame): void {
    const { at, body, registers } = frame;
    this.bytes += body.proto.maxStackSize * Size.Element;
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
