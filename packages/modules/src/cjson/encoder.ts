import type { LuaNumber, LuaTable, LuaValue, NativeApi } from '@perilune/vm/native';
import { Output } from '../shared/output';
import { Refusal } from './settings';
import type { Markers, Settings } from './settings';

const SLASH = 0x2f;

/** What a byte becomes in a string, if not itself. */
const ESCAPES = Array.from({ length: 256 }, (_, byte) => {
  const letter = 'btnfr"\\/'['\b\t\n\f\r"\\/'.indexOf(String.fromCharCode(byte))];
  if (letter !== undefined) return `\\${letter}`;
  return byte < 0x20 || byte === 0x7f ? `\\u${byte.toString(16).padStart(4, '0')}` : undefined;
});

export class Encoder extends Output {
  constructor(
    lua: NativeApi,
    private readonly settings: Settings,
    private readonly markers: Markers,
  ) {
    super(lua);
  }

  encode(value: LuaValue): string {
    return this.build(() => this.value(value, 0), this.settings.keepBuffer);
  }

  private value(value: LuaValue, depth: number): void {
    if (typeof value === 'string') this.quote(value);
    else if (typeof value === 'boolean') this.write(value ? 'true' : 'false');
    else if (this.lua.isTable(value)) this.table(value, depth + 1);
    else if (this.lua.isNumber(value)) this.write(this.numeral(value));
    else if (value === undefined || value === this.markers.null) this.write('null');
    else if (value === this.markers.empty_array) this.write('[]');
    else throw this.refusal(value, 'type not supported');
  }

  private refusal(value: LuaValue, reason: string): Refusal {
    return new Refusal(`Cannot serialise ${this.lua.typeName(value)}: ${reason}`);
  }

  private quote(text: string): void {
    this.write('"');
    for (let index = 0; index < text.length; index++) {
      const byte = text.charCodeAt(index);
      const escape = ESCAPES[byte];
      if (escape === undefined || (byte === SLASH && !this.settings.escapeSlash)) this.put(byte);
      else this.write(escape);
    }
    this.write('"');
  }

  private numeral(value: LuaNumber): string {
    const { precision, encodeInvalidNumbers } = this.settings;
    const double = this.lua.toDouble(value);
    // Most numbers are short, and JavaScript then writes them as C does.
    const shortest = Math.abs(double) >= 1e-4 && Math.abs(double) < 1e14 ? `${double}` : undefined;
    if (shortest !== undefined && shortest.length <= precision) return shortest;
    if (Number.isFinite(double)) return this.lua.formatDouble(double, precision);
    if (encodeInvalidNumbers === false) throw this.refusal(value, 'must not be NaN or Inf');
    if (encodeInvalidNumbers === 'null') return 'null';
    return Number.isNaN(double) ? 'nan' : double > 0 ? 'inf' : '-inf';
  }

  /** The length of the array that a table stands for, or -1 for an object. */
  private arrayLength(table: LuaTable): number {
    const { convertSparse, sparseRatio, sparseSafe, emptyTableAsObject } = this.settings;
    if (table.metatable === this.markers.array_mt) return Number(table.length());
    let length = 0;
    let count = 0;
    this.lua.forEach(table, (key) => {
      length = length >= 0 && Number.isInteger(key) && (key as number) > 0 ? Math.max(length, key as number) : -1;
      count++;
    });
    this.lua.spend(count);
    if (count === 0) return emptyTableAsObject && table.metatable !== this.markers.empty_array_mt ? -1 : 0;
    if (sparseRatio === 0 || length <= count * sparseRatio || length <= sparseSafe) return length;
    if (!convertSparse) throw this.refusal(table, 'excessively sparse array');
    return -1;
  }

  private table(table: LuaTable, depth: number): void {
    if (depth > this.settings.encodeDepth) throw new Refusal(`Cannot serialise, excessive nesting (${depth})`);
    const length = this.arrayLength(table);
    if (length < 0) return this.object(table, depth);
    this.write('[');
    for (let index = 1; index <= length; index++) {
      if (index > 1) this.write(',');
      this.value(table.getInteger(index), depth);
    }
    this.write(']');
  }

  private object(table: LuaTable, depth: number): void {
    this.write('{');
    const start = this.length;
    this.lua.forEach(table, (key, value) => {
      if (this.length > start) this.write(',');
      if (typeof key === 'string') this.quote(key);
      else if (this.lua.isNumber(key)) this.quote(this.numeral(key));
      else throw this.refusal(key, 'table key must be a number or string');
      this.write(':');
      this.value(value, depth);
    });
    this.write('}');
  }
}
