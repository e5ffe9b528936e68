/**
 * A Lua table, in three parts. A key lives in exactly one.
 *
 * - Keys 1 to n are in `array`, which may have nils and is sized as the reference sizes its own, so that `#` picks
 *   the same border. While they are all floats and have no gaps they are in `floats` instead, unboxed.
 * - String keys are in the slots that `shape` names: five inline, then `extra`. A table with too many or too
 *   irregular string keys is a *dictionary*, and keeps them all in `hash`.
 * - Everything else is in `hash`.
 *
 * All methods are raw: none looks at a metatable, and none fails. When memory runs out, the next safe point raises
 * the error.
 */
import { doubles, nils, NO_FLOATS, NO_VALUES, resized } from './arrays';
import { HashPart } from './hash-part';
import { Size } from './heap';
import { FloatCell } from './shape';
import type { Field, Shape } from './shape';
import { canAfford, findBorder, growArray, makeRoom, MOST_FLOATS, reseat, unpackFloats } from './table-layout';
import { doubleToInteger, float, isFloat, LuaFloat, toDouble } from './value';
import type { LuaInteger, LuaNumber, LuaObject, LuaValue } from './value';

export const INLINE_SLOTS = 5;

/** A float that equals an integer is that integer when used as a key. */
export function normaliseKey(key: LuaValue): LuaValue {
  return key instanceof LuaFloat ? (doubleToInteger(key.value) ?? key) : key;
}

/** @internal The `border` of a new array. A version with a search of its own gets one that is out of bounds. */
export function freshBorder({ heap }: Shape, size: number): number {
  return size > 0 && heap.tableRules.findBorder !== undefined ? size + 1 : size;
}

export class LuaTable implements LuaObject {
  /** @internal */ shape: Shape;
  /** Read freely; set through `setMetatable`, which tells the collector. */
  metatable: LuaTable | undefined;
  /** @internal */ array: LuaValue[];
  /** @internal */ floats: number[];
  /** @internal */ hash: HashPart | undefined;
  /** @internal Where in `array` a border was last seen. */ border: number;
  mark: number;
  /** @internal */ extra: LuaValue[];
  /** @internal */ s0: LuaValue | FloatCell;
  /** @internal */ s1: LuaValue | FloatCell;
  /** @internal */ s2: LuaValue | FloatCell;
  /** @internal */ s3: LuaValue | FloatCell;
  /** @internal */ s4: LuaValue | FloatCell;

  /** @internal The caller counts the allocation, and sizes `extra` for a shape that needs it. */
  constructor(shape: Shape) {
    this.shape = shape;
    this.metatable = undefined;
    this.array = NO_VALUES;
    this.floats = NO_FLOATS;
    this.hash = undefined;
    this.border = 0;
    this.mark = 0;
    this.extra = NO_VALUES;
    this.s0 = undefined;
    this.s1 = undefined;
    this.s2 = undefined;
    this.s3 = undefined;
    this.s4 = undefined;
  }

  get type(): 'table' {
    return 'table';
  }

  get(key: LuaValue): LuaValue {
    if (typeof key === 'string') return this.getString(key);
    if (Number.isInteger(key)) return this.getInteger(key as number);
    if (key instanceof LuaFloat && Number.isSafeInteger(key.value)) return this.getInteger(key.value + 0);
    const hash = this.hash;
    if (hash === undefined) return undefined;
    const entry = hash.find(normaliseKey(key));
    return entry < 0 ? undefined : hash.values[entry];
  }

  /** @param key a safe integer */
  getInteger(key: number): LuaValue {
    if (key > 0) {
      if (key <= this.array.length) return this.array[key - 1];
      if (key <= this.floats.length) return float(this.floats[key - 1]);
    }
    const hash = this.hash;
    if (hash === undefined) return undefined;
    const entry = hash.findInteger(key);
    return entry < 0 ? undefined : hash.values[entry];
  }

  getString(key: string): LuaValue {
    const shape = this.shape;
    if (shape.keys.length > 0) {
      const slot = shape.slotOf(key);
      return slot < 0 ? undefined : this.slot(slot);
    }
    const hash = this.hash;
    if (hash === undefined) return undefined;
    const entry = hash.findOther(key);
    return entry < 0 ? undefined : hash.values[entry];
  }

  /** @internal */
  getField(field: Field): LuaValue {
    if (!this.shape.isDictionary) {
      const slot = field.slotIn(this.shape);
      return slot < 0 ? undefined : this.slot(slot);
    }
    const entry = this.entryOf(field);
    return entry < 0 ? undefined : (this.hash as HashPart).values[entry];
  }

  /** @internal `getField` for a metamethod, which is quick to find absent. */
  handler(event: Field): LuaValue {
    return (this.shape.events & event.event) === 0 ? undefined : this.getField(event);
  }

  /** @param key neither nil nor NaN */
  set(key: LuaValue, value: LuaValue): void {
    if (typeof key === 'string') return this.setString(key, value);
    const normal = normaliseKey(key);
    if (Number.isInteger(normal)) return this.setInteger(normal as number, value);
    this.setEntry(this.hash === undefined ? -1 : this.hash.find(normal), normal, value);
  }

  /** @param key a safe integer */
  setInteger(key: number, value: LuaValue): void {
    if (key > 0 && key <= this.array.length) this.array[key - 1] = value;
    else this.setOutsideArray(key, value);
  }

  setString(key: string, value: LuaValue): void {
    if (this.isDictionary()) return this.setEntry((this.hash as HashPart).findOther(key), key, value);
    const slot = this.shape.slotOf(key);
    if (slot >= 0) this.setSlot(slot, value);
    else if (value !== undefined) this.addString(key, value, true);
  }

  /** @internal */
  setField(field: Field, value: LuaValue): void {
    if (this.shape.isDictionary) return this.setEntry(this.entryOf(field), field.name, value);
    const slot = field.slotIn(this.shape);
    if (slot >= 0) this.setSlot(slot, value);
    else if (value !== undefined) this.addString(field.name, value, false);
  }

  /** A border: what `#` gives without a metamethod. */
  length(): LuaInteger {
    const array = this.array;
    const hint = this.border;
    if (hint < array.length) {
      if (array[hint] === undefined) {
        if (hint === 0 || array[hint - 1] !== undefined) return hint;
      } else if (hint + 1 < array.length && array[hint + 1] === undefined) {
        return (this.border = hint + 1);
      }
    } else if (this.hash === undefined) {
      if (hint === 0) return this.floats.length;
      if (hint === array.length && array[hint - 1] !== undefined) return hint;
    }
    return (this.shape.heap.tableRules.findBorder ?? findBorder)(this);
  }

  /** @internal Makes `values` the array part of a table that has none yet. */
  adoptArray(values: LuaValue[]): void {
    this.array = values;
    this.border = freshBorder(this.shape, values.length);
  }

  /** @internal */
  isDictionary(): boolean {
    return this.shape.isDictionary;
  }

  /** @internal Moves the string keys to the hash part, for good. */
  makeDictionary(): void {
    const { keys, heap } = this.shape;
    const hash = (this.hash ??= new HashPart(4));
    for (let slot = 0; slot < keys.length; slot++) {
      const value = this.slot(slot);
      if (value !== undefined) hash.append(keys[slot], value);
    }
    this.shape = heap.dictionaryShape;
    this.s0 = this.s1 = this.s2 = this.s3 = this.s4 = undefined;
    this.extra = NO_VALUES;
  }

  /** @internal The hash entry of a constant key, or -1. */
  entryOf(field: Field): number {
    const hash = this.hash;
    if (hash === undefined) return -1;
    if (field.hint < hash.keys.length && hash.keys[field.hint] === field.name) return field.hint;
    const entry = hash.findOther(field.name);
    if (entry >= 0) field.hint = entry;
    return entry;
  }

  /** @internal */
  slot(slot: number): LuaValue {
    const value = this.rawSlot(slot);
    return this.shape.hasCells && value instanceof FloatCell ? float(value.value) : (value as LuaValue);
  }

  /** @internal */
  rawSlot(slot: number): LuaValue | FloatCell {
    if (slot < 2) return slot === 0 ? this.s0 : this.s1;
    if (slot < 4) return slot === 2 ? this.s2 : this.s3;
    return slot === 4 ? this.s4 : this.extra[slot - INLINE_SLOTS];
  }

  /** @internal */
  setSlot(slot: number, value: LuaValue | FloatCell): void {
    if (slot === 0) this.s0 = value;
    else if (slot === 1) this.s1 = value;
    else if (slot === 2) this.s2 = value;
    else if (slot === 3) this.s3 = value;
    else if (slot === 4) this.s4 = value;
    else this.extra[slot - INLINE_SLOTS] = value as LuaValue;
  }

  /** @internal Moves to `shape`, which has one more key, and gives that key its value. */
  addSlot(shape: Shape, value: LuaValue): void {
    const slot = shape.keys.length - 1;
    if (slot - INLINE_SLOTS >= this.extra.length) this.extra = resized(this.extra, slot * 2 - 6);
    this.shape = shape;
    this.setSlot(slot, value);
    shape.heap.bytes += Size.Entry;
  }

  private addString(key: string, value: LuaValue, computed: boolean): void {
    const shape = this.shape.extended(key, computed);
    if (shape !== undefined) return this.addSlot(shape, value);
    this.makeDictionary();
    this.setEntry(-1, key, value);
  }

  private setOutsideArray(key: number, value: LuaValue): void {
    const entry = this.hash === undefined ? -1 : this.hash.findInteger(key);
    const { floats, hash } = this;
    const isNew = entry < 0 && value !== undefined;
    const extendsFloats = floats.length > 0 && key > 0 && key <= floats.length + 1;
    if (isNew && !extendsFloats && hash?.seat(key, value, this.shape.heap.tableRules)) return;
    if (extendsFloats) {
      if (this.setAmongFloats(key, value, entry) || !canAfford(this, floats.length)) return;
      unpackFloats(this);
      return this.setInteger(key, value);
    }
    if (isNew && key === this.array.length + 1) {
      if (key === 1 && isFloat(value)) {
        this.floats = doubles();
        this.floats.push(toDouble(value as LuaNumber));
        return this.shape.heap.allocate(Size.Element);
      }
      if (growArray(this)) {
        this.array[key - 1] = value;
        return;
      }
    }
    if (!isNew || !reseat(this, key, value)) this.setEntry(entry, key, value);
  }

  /** Stores at or just after the unboxed floats, unless that would leave a gap or another type among them. */
  private setAmongFloats(key: number, value: LuaValue, entry: number): boolean {
    const floats = this.floats;
    if (key <= floats.length) {
      if (isFloat(value)) floats[key - 1] = toDouble(value as LuaNumber);
      else if (value === undefined && key === floats.length && key > 1) floats.pop();
      else return false;
    } else if (entry >= 0) {
      return false;
    } else if (value !== undefined) {
      if (!isFloat(value) || key > MOST_FLOATS) return false;
      floats.push(toDouble(value as LuaNumber));
      this.shape.heap.allocate(Size.Element);
    }
    return true;
  }

  /** Stores in the hash part, given the key's entry or -1. */
  private setEntry(entry: number, key: LuaValue, value: LuaValue): void {
    const hash = this.hash;
    if (entry >= 0) {
      const found = hash as HashPart;
      found.values[entry] = value;
      if (entry < found.firstLive) found.firstLive = entry;
    } else if (value === undefined) {
      return;
    } else if (hash !== undefined && hash.keys.length < hash.capacity) {
      hash.append(key, value);
    } else {
      makeRoom(this, key);
      const inArray = Number.isInteger(key) && (key as number) > 0 && (key as number) <= this.array.length;
      if (inArray) this.array[(key as number) - 1] = value;
      else (this.hash as HashPart).append(key, value);
    }
  }
}

/** @internal A table with all of a shape's keys, nil for now, and room for `arraySize` elements. */
export function createTable(shape: Shape, arraySize: number): LuaTable {
  const table = new LuaTable(shape);
  const slots = shape.keys.length;
  if (slots > INLINE_SLOTS) table.extra = nils(slots - INLINE_SLOTS);
  if (arraySize > 0) table.adoptArray(nils(arraySize));
  shape.heap.allocate(Size.Table + slots * Size.Entry + arraySize * Size.Element);
  return table;
}
