import type { LuaTable, LuaValue } from '@perilune/vm/native';
import { readFloat, readInteger } from '../shared/binary';
import type { Layout } from '../shared/binary';
import { Input, TABLE_BYTES } from '../shared/input';
import { DOUBLE, FLOAT, HEADERS, Tag } from './format';

const TOO_MANY = 'too many return values at once; use unpack_one or unpack_limit instead.';

/** A map has a key that no table can: nil or NaN. */
export class BadKey {
  constructor(readonly key: LuaValue) {}
}

/** An array or a map that is being filled. Those around it form a list, so nesting needs no JavaScript stack. */
class Container {
  /** How many values it has taken. A map takes two for each entry. */
  private taken = 0;
  private key: LuaValue = undefined;

  constructor(
    readonly table: LuaTable,
    private readonly isMap: boolean,
    private readonly length: number,
    readonly outer: Container | undefined,
  ) {}

  get isFull(): boolean {
    return this.taken === (this.isMap ? this.length * 2 : this.length);
  }

  add(value: LuaValue): void {
    this.taken++;
    if (!this.isMap) this.table.setInteger(this.taken, value);
    else if (this.taken % 2 === 1) this.key = value;
    else if (this.key === undefined || Number.isNaN(this.key)) throw new BadKey(this.key);
    else this.table.set(this.key, value);
  }
}

export class Unpacker extends Input {
  private open: Container | undefined = undefined;

  get isAtEnd(): boolean {
    return this.offset === this.data.length;
  }

  /** Reads values into the results, until there are this many or the data ends. */
  unpack(limit: number): void {
    while (this.results.length < limit && !this.isAtEnd) this.addResult(this.value(), TOO_MANY);
  }

  private value(): LuaValue {
    for (;;) {
      const around = this.open;
      let value = this.item();
      if (this.open !== around) continue;
      for (; this.open !== undefined; this.open = this.open.outer) {
        this.open.add(value);
        if (!this.open.isFull) break;
        value = this.open.table;
      }
      if (this.open === undefined) return value;
    }
  }

  /** Reads a simple value, or the header of a container, which is left open unless it is empty. */
  private item(): LuaValue {
    const tag = this.data.charCodeAt(this.take(1));
    const header = HEADERS[tag];
    this.account(0);
    if (header === undefined) return this.constant(tag);
    const { family, layout } = header;
    const { kind } = family;
    const number =
      layout === undefined
        ? tag - family.base
        : readInteger(this.data, this.take(layout.size), layout, kind === 'signed');
    if (typeof number === 'bigint') return this.lua.integer(number);
    if (kind === 'signed' || kind === 'unsigned') return number;
    if (kind === 'string') return this.textAt(this.take(number), number);
    this.account(TABLE_BYTES);
    const table = this.lua.newTable();
    if (number > 0) this.open = new Container(table, kind === 'map', number, this.open);
    return table;
  }

  private constant(tag: number): LuaValue {
    if (tag === Tag.Nil) return undefined;
    if (tag === Tag.False || tag === Tag.True) return tag === Tag.True;
    if (tag === Tag.Float || tag === Tag.Double) return this.float(tag === Tag.Float ? FLOAT : DOUBLE);
    throw this.lua.error('Bad data format in input.');
  }

  private float(layout: Layout): LuaValue {
    return this.lua.float(readFloat(this.data, this.take(layout.size), layout));
  }

  /** Passes over some bytes, and gives the offset of the first. */
  private take(count: number): number {
    if (count > this.data.length - this.offset) throw this.lua.error('Missing bytes in input.');
    this.offset += count;
    return this.offset - count;
  }
}
