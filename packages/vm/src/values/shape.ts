/**
 * Shapes map the string keys of record-like tables to slots. Tables that gain the same keys in the same order
 * share a shape, so one comparison tells compiled code where a key is, or that it is absent.
 *
 * - A slot may hold nil: clearing a field keeps the shape, and constructors get their final shape at once.
 * - A shape's *twin* has the same keys, but lets slots hold a FloatCell, which is updated in place. It is made
 *   when a float first replaces a float. A table may move to the twin at any time; it never moves back.
 * - Whether a computed key gets a slot shows in the order of `pairs`. So it depends only on what the program has done,
 *   never on the shapes that compiled code has had made ahead of time.
 * - A state makes a bounded number of shapes. Beyond that, tables become dictionaries.
 */
import type { Heap } from './heap';

export const MOST_SLOTS = 40;
const MOST_SHAPES = 30000;
/** Keys that are computed at run time come in many orders, so they stop making shapes sooner. */
const MOST_SHAPES_FOR_COMPUTED_KEYS = 3000;
export const LONGEST_NAME = 40;
const LINEAR_SEARCH = 6;

/** Metamethods that common operations must rule out. A shape knows which it has slots for. */
export const enum Event {
  NewIndex = 1,
  Length = 2,
  Equal = 4,
  Pairs = 8,
  /** `__gc` or `__mode` */
  Collection = 16,
  /** Any other key, and so every shape has it. */
  Other = 32,
  All = 63,
}

const EVENTS = new Map([
  ['__newindex', Event.NewIndex],
  ['__len', Event.Length],
  ['__eq', Event.Equal],
  ['__pairs', Event.Pairs],
  ['__ipairs', Event.Pairs],
  ['__gc', Event.Collection],
  ['__mode', Event.Collection],
]);

/** A float that belongs to one slot of one table. Never a Lua value: reading the slot copies it out. */
export class FloatCell {
  value: number = 0.5;

  constructor(value: number) {
    this.value = value;
  }
}

export class Shape {
  readonly id: number;
  /** The slot of `__index`, or -1. */
  readonly indexSlot: number;
  /** The events that its tables may have a value for. */
  readonly events: number;
  twin: Shape | undefined = undefined;
  /** For a twin, the shape that it was made from. */
  base: Shape = this;
  /** Whether a computed key has been allowed to lead here, and to how many children. */
  private isComputed = false;
  private computedChildren = 0;
  private children: Map<string, Shape> | undefined = undefined;
  private lastChild: Shape | undefined = undefined;
  private slots: Map<string, number> | undefined = undefined;

  constructor(
    readonly heap: Heap,
    readonly keys: readonly string[],
    readonly hasCells: boolean,
    /** Whether its tables keep their string keys in their hash parts. */
    readonly isDictionary = false,
    events = isDictionary ? Event.All : Event.Other,
  ) {
    this.events = events;
    this.id = heap.shapeCount++;
    this.indexSlot = keys.indexOf('__index');
  }

  /** The slot of a key, or -1. */
  slotOf(key: string): number {
    const keys = this.keys;
    if (keys.length > LINEAR_SEARCH) {
      this.slots ??= new Map(keys.map((name, slot) => [name, slot]));
      return this.slots.get(key) ?? -1;
    }
    for (let slot = 0; slot < keys.length; slot++) if (keys[slot] === key) return slot;
    return -1;
  }

  /** The shape with one more key, or nothing if the table should become a dictionary. */
  extended(key: string, computed: boolean): Shape | undefined {
    const base = this.base;
    let child = base.lastChild;
    if (child === undefined || child.keys[base.keys.length] !== key) child = base.children?.get(key);
    if (child === undefined || (computed && !child.isComputed)) child = base.admit(key, child, computed);
    if (child === undefined) return undefined;
    base.lastChild = child;
    return this.hasCells ? child.withCells() : (child.twin ?? child);
  }

  withCells(): Shape {
    if (this.twin === undefined) {
      const twin = new Shape(this.heap, this.keys, true, false, this.events);
      twin.base = this;
      this.twin = twin.twin = twin;
    }
    return this.twin;
  }

  /** Whether a computed key looks like a field: code names it, or the table is small and like few others. */
  private suits(key: string): boolean {
    const variety = this.computedChildren / (this.keys.length === 0 ? 32 : 1);
    return this.heap.isFieldName(key) || (this.keys.length < 4 && variety < 4 && key.length <= LONGEST_NAME);
  }

  private admit(key: string, child: Shape | undefined, computed: boolean): Shape | undefined {
    const heap = this.heap;
    if (computed && (heap.computedShapeCount >= MOST_SHAPES_FOR_COMPUTED_KEYS || !this.suits(key))) return undefined;
    if (child === undefined) {
      if (this.keys.length >= MOST_SLOTS || heap.shapeCount >= MOST_SHAPES) return undefined;
      child = new Shape(heap, [...this.keys, key], false, false, this.events | (EVENTS.get(key) ?? Event.Other));
      (this.children ??= new Map()).set(key, child);
    }
    if (computed) {
      child.isComputed = true;
      this.computedChildren++;
      heap.computedShapeCount++;
    }
    return child;
  }
}

/** The entries of a state's SlotCache. */
const CACHED_SLOTS = 4096;

/** The slots that constant keys have lately been found at: a key's id, and a shape's id above the slot plus one. */
export type SlotCache = Int32Array;

export function createSlotCache(): SlotCache {
  return new Int32Array(CACHED_SLOTS * 2);
}

/** A constant key. It is found in any shape without a look at its text. */
export class Field {
  /** Where the key last was in a hash part. */
  hint = 0;
  readonly event: Event;
  private readonly spread: number;

  /** @param id from 1 up, and no other's in its state */
  constructor(
    readonly name: string,
    private readonly id: number,
    private readonly cache: SlotCache,
  ) {
    this.event = EVENTS.get(name) ?? Event.Other;
    this.spread = Math.imul(id, 0x9e3779b1) >>> 20;
  }

  /** The slot of this key, or -1. */
  slotIn(shape: Shape): number {
    const { cache } = this;
    const place = ((this.spread + shape.id) & (CACHED_SLOTS - 1)) << 1;
    const known = cache[place + 1];
    return cache[place] === this.id && known >> 8 === shape.id ? (known & 255) - 1 : this.learn(shape, place);
  }

  private learn(shape: Shape, place: number): number {
    const slot = shape.keys.indexOf(this.name);
    this.cache[place] = this.id;
    this.cache[place + 1] = (shape.id << 8) | (slot + 1);
    return slot;
  }
}
