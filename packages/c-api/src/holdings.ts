/**
 * What a state keeps on behalf of C: copies of strings, the light userdata of each pointer, and `lua_State`s. A module
 * may use a pointer to one for as long as the Lua value is reachable from anywhere. So when enough have piled up, the
 * next mark pass takes a census, and those that neither it nor the one before has seen are let go.
 */
import { Size } from '@perilune/vm/vocabulary';
import type {
  Census,
  LightUserdata,
  LuaInteger,
  LuaObject,
  LuaTable,
  LuaThread,
  Machine,
  Proto,
} from '@perilune/vm/vocabulary';
import { Arena } from './memory';
import type { Block } from './memory';
import { runtime } from './runtime';
import type { CThread } from './thread';

/** To hash a longer string takes more than to copy it, and V8 hashes a very long one by its length alone. */
const LONGEST_HASHED = 2048;
const SAMPLE = 64;
const ENTRY_WEIGHT = 100;
const LEAST_GROWTH = 1 << 19;

interface Held {
  isSeen: boolean;
}

interface Pin extends Held {
  readonly text: string;
  readonly block: Block;
}

interface Pointer extends Held {
  readonly value: LightUserdata;
}

/** A short key for a long string. No Lua string has its first character. */
function fingerprint(text: string): string {
  const middle = text.length >> 1;
  return `\u0100${text.length}${text.slice(0, SAMPLE)}${text.slice(middle, middle + SAMPLE)}${text.slice(-SAMPLE)}`;
}

/** Removes what has not been seen, and gives the weight of the rest. */
function sweep<Entry extends Held>(entries: Map<unknown, Entry>, weigh: (entry: Entry) => number): number {
  let weight = 0;
  for (const [key, entry] of entries) {
    if (entry.isSeen) weight += weigh(entry);
    else entries.delete(key);
    entry.isSeen = false;
  }
  return weight;
}

export class Holdings implements Census {
  private readonly arena = new Arena();
  private readonly pins = new Map<string, Pin>();
  private readonly pointers = new Map<LuaInteger, Pointer>();
  readonly threads = new Map<LuaThread, CThread>();
  private readonly protosSeen = new Set<Proto>();
  /** Whether two long strings have had one fingerprint, so that the second is its own key. */
  private hasLookalikes = false;
  /** What may be added before the next census. */
  private room = LEAST_GROWTH;

  /** @param family the threads of this state, and of those that C has made beside it, by id */
  constructor(
    private readonly vm: Machine,
    readonly family: Map<number, CThread>,
  ) {
    vm.collector.startCensus = () => (this.room < 0 ? this : undefined);
  }

  private grow(weight: number): void {
    this.vm.heap.allocate(weight);
    if ((this.room -= weight) < 0 && this.wantsCollection) this.vm.charge(this.vm.fuelBatch);
  }

  /** The collector runs unasked only where a script could notice, and then seldom enough for the maps to grow slow. */
  get wantsCollection(): boolean {
    const { collector, hostCalls } = this.vm;
    return (
      this.room < 0 && collector.running && !collector.finalizing && collector.hasOutgrown && hostCalls.nested <= 1
    );
  }

  private findPin(text: string): Pin | undefined {
    if (text.length <= LONGEST_HASHED) return this.pins.get(text);
    const sampled = this.pins.get(fingerprint(text));
    return sampled?.text === text ? sampled : this.hasLookalikes ? this.pins.get(text) : undefined;
  }

  /** The address of a copy of a string, with a zero after it. Equal strings share one. */
  pin(text: string): number {
    let pin = this.findPin(text);
    if (pin === undefined) {
      pin = { text, block: this.arena.allocate(text.length + 1), isSeen: true };
      pin.block.write(text);
      const key = text.length > LONGEST_HASHED ? fingerprint(text) : text;
      const isLookalike = key !== text && this.pins.has(key);
      this.hasLookalikes ||= isLookalike;
      this.pins.set(isLookalike ? text : key, pin);
      this.grow(ENTRY_WEIGHT + text.length);
    }
    pin.isSeen = true;
    return pin.block.address;
  }

  lightUserdata(address: LuaInteger): LightUserdata {
    if (address === 0) return this.vm.nullPointer;
    const known = this.pointers.get(address);
    if (known !== undefined) return known.value;
    const value = new runtime.LightUserdata();
    value.address = address;
    this.addressOf(value);
    return value;
  }

  /** One that C did not make gets the address that Lua shows for it. */
  addressOf(value: LightUserdata): LuaInteger {
    if (value === this.vm.nullPointer) return 0;
    const address = (value.address ??= Number(this.vm.address(value)));
    if (!this.pointers.has(address)) {
      this.pointers.set(address, { value, isSeen: true });
      this.grow(ENTRY_WEIGHT);
    }
    return address;
  }

  addThread(thread: CThread): void {
    this.threads.set(thread.thread, thread);
    this.family.set(thread.id, thread);
    this.grow(Size.Thread);
  }

  note(value: string | LuaObject): void {
    let held: Held | undefined;
    if (typeof value === 'string') held = this.findPin(value);
    else if (value instanceof runtime.LuaTable) this.noteTable(value);
    else if (value instanceof runtime.LuaClosure) this.noteProto(value.unit.proto);
    else if (value instanceof runtime.LuaThread) held = this.threads.get(value);
    else if (value instanceof runtime.LightUserdata) held = this.pointers.get(value.address ?? 0);
    if (held !== undefined) held.isSeen = true;
  }

  /** The pass does not stop at the keys that a shape holds, nor at all of a weak table's contents. */
  private noteTable(table: LuaTable): void {
    for (const key of table.shape.keys) this.note(key);
    if (table.metatable?.getString('__mode') === undefined) return;
    runtime.forEachEntry(table, (_, value) => {
      if (typeof value === 'string' || value instanceof runtime.LightUserdata) this.note(value);
    });
  }

  private noteProto(proto: Proto): void {
    if (this.protosSeen.has(proto)) return;
    this.protosSeen.add(proto);
    for (const constant of proto.constants) if (typeof constant === 'string') this.note(constant);
    for (const { name } of [...proto.locals, ...proto.upvalues]) if (name !== undefined) this.note(name);
    for (const nested of proto.protos) this.noteProto(nested);
  }

  finish(): void {
    this.protosSeen.clear();
    for (const thread of this.threads.values()) if (!thread.isSeen) this.family.delete(thread.id);
    const kept =
      sweep(this.pins, ({ text }) => ENTRY_WEIGHT + text.length) +
      sweep(this.pointers, () => ENTRY_WEIGHT) +
      sweep(this.threads, () => Size.Thread);
    this.room = Math.max(LEAST_GROWTH, kept / 2);
  }
}
