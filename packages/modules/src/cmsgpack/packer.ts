import type { LuaNumber, LuaTable, LuaValue } from '@perilune/vm/native';
import { writeFloat, writeInteger } from '../shared/binary';
import { Output } from '../shared/output';
import { ARRAY, DOUBLE, FLOAT, MAP, SIGNED, STRING, Tag, UNSIGNED } from './format';
import type { Family } from './format';

/** A table inside this many others is written as nil, which is what ends a cycle. */
const DEEPEST = 16;
const TWO_TO_63 = 9223372036854775808;

/** Writes each value in the shortest form that keeps it exact. What the format has no type for becomes nil. */
export class Packer extends Output {
  pack(values: readonly LuaValue[]): string {
    return this.build(() => values.forEach((value) => this.value(value, 0)));
  }

  private value(value: LuaValue, depth: number): void {
    this.lua.spend(1);
    if (typeof value === 'string') {
      this.header(STRING, value.length);
      this.write(value);
    } else if (typeof value === 'boolean') this.put(value ? Tag.True : Tag.False);
    else if (this.lua.isNumber(value)) this.number(value);
    else if (this.lua.isTable(value) && depth < DEEPEST) this.table(value, depth + 1);
    else this.put(Tag.Nil);
  }

  private header({ base, least, most, firstTag, layouts }: Family, number: number | bigint): void {
    if (number >= least && number <= most) return this.put(base + Number(number));
    // A negative number fits where twice its complement does.
    const magnitude = number < 0 ? (-1 - Number(number)) * 2 : Number(number);
    let index = 0;
    while (index < layouts.length - 1 && magnitude >= 256 ** layouts[index].size) index++;
    this.put(firstTag + index);
    writeInteger(this, number, layouts[index]);
  }

  private number(value: LuaNumber): void {
    const number = typeof value === 'bigint' ? value : this.lua.toDouble(value);
    if (typeof number === 'bigint' || (Number.isInteger(number) && number >= -TWO_TO_63 && number < TWO_TO_63)) {
      return this.header(number < 0 ? SIGNED : UNSIGNED, number);
    }
    const isSingle = Math.fround(number) === number;
    this.put(isSingle ? Tag.Float : Tag.Double);
    writeFloat(this, number, isSingle ? FLOAT : DOUBLE);
  }

  /** A table is an array if its keys are those from 1 up, with none missing. */
  private table(table: LuaTable, depth: number): void {
    let count = 0;
    let greatest = 0;
    this.lua.forEach(table, (key) => {
      greatest = Number.isInteger(key) && (key as number) > 0 ? Math.max(greatest, key as number) : Infinity;
      count++;
    });
    this.lua.spend(count);
    if (greatest === count) {
      this.header(ARRAY, count);
      for (let index = 1; index <= count; index++) this.value(table.getInteger(index), depth);
      return;
    }
    this.header(MAP, count);
    this.lua.forEach(table, (key, value) => {
      this.value(key, depth);
      this.value(value, depth);
    });
  }
}
