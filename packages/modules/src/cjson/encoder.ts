import type { LuaNumber, LuaTable, LuaValue, NativeApi } from '@perilune/vm/native';
import { Refusal } from './settings';
import type { Markers, Settings } from './settings';

const SPECIAL = /[\0-\x1f"\\/\x7f]/;
const EVERY_SPECIAL = new RegExp(SPECIAL, 'g');
const ESCAPES: Record<string, string> = {
  '\b': 'b',
  '\t': 't',
  '\n': 'n',
  '\f': 'f',
  '\r': 'r',
  '"': '"',
  '\\': '\\',
  '/': '/',
};
/** The number of values to write between checkpoints. Shared tables can make the text exponentially long. */
const FUEL = 100000;

export class Encoder {
  private fuel = FUEL;

  constructor(
    private readonly lua: NativeApi,
    private readonly settings: Settings,
    private readonly markers: Markers,
  ) {}

  encode(value: LuaValue, depth = 0): string {
    if (--this.fuel < 0) {
      this.fuel = FUEL;
      this.lua.checkpoint();
    }
    if (typeof value === 'string') return this.quote(value);
    if (typeof value === 'boolean') return `${value}`;
    if (this.lua.isNumber(value)) return this.number(value);
    if (this.lua.isTable(value)) return this.table(value, depth + 1);
    if (value === undefined || value === this.markers.null) return 'null';
    if (value === this.markers.empty_array) return '[]';
    throw this.refusal(value, 'type not supported');
  }

  private refusal(value: LuaValue, reason: string): Refusal {
    return new Refusal(`Cannot serialise ${this.lua.typeName(value)}: ${reason}`);
  }

  private quote(text: string): string {
    if (!SPECIAL.test(text)) return `"${text}"`;
    const escape = (byte: string): string => {
      if (byte === '/' && !this.settings.escapeSlash) return byte;
      return `\\${ESCAPES[byte] ?? `u${byte.charCodeAt(0).toString(16).padStart(4, '0')}`}`;
    };
    return `"${text.replace(EVERY_SPECIAL, escape)}"`;
  }

  private number(value: LuaNumber): string {
    const { precision, encodeInvalidNumbers } = this.settings;
    if (precision === 14 && Number.isInteger(value) && Math.abs(value as number) < 1e14) return `${value}`;
    const double = this.lua.toDouble(value);
    if (Number.isFinite(double)) return this.lua.formatDouble(double, precision);
    if (encodeInvalidNumbers === false) throw this.refusal(value, 'must not be NaN or Inf');
    if (encodeInvalidNumbers === 'null') return 'null';
    return Number.isNaN(double) ? 'nan' : double > 0 ? 'inf' : '-inf';
  }

  /** The length of the array that a table stands for, or -1 for an object. */
  private arrayLength(table: LuaTable): number {
    const { convertSparse, sparseRatio, sparseSafe, emptyTableAsObject } = this.settings;
    if (table.metatable === this.markers.array_mt) return Number(table.length());
    let [length, count] = [0, 0];
    this.lua.forEach(table, (key) => {
      length = Number.isInteger(key) && (key as number) > 0 ? Math.max(length, key as number) : NaN;
      count++;
    });
    if (count === 0) return emptyTableAsObject && table.metatable !== this.markers.empty_array_mt ? -1 : 0;
    if (Number.isNaN(length)) return -1;
    if (sparseRatio === 0 || length <= count * sparseRatio || length <= sparseSafe) return length;
    if (!convertSparse) throw this.refusal(table, 'excessively sparse array');
    return -1;
  }

  private table(table: LuaTable, depth: number): string {
    if (depth > this.settings.encodeDepth) throw new Refusal(`Cannot serialise, excessive nesting (${depth})`);
    const length = this.arrayLength(table);
    let text = '';
    const add = (item: string): void => {
      this.lua.reserveString(text.length + item.length);
      text = text === '' ? item : `${text},${item}`;
    };
    if (length < 0) this.lua.forEach(table, (key, value) => add(`${this.key(key)}:${this.encode(value, depth)}`));
    for (let index = 1; index <= length; index++) add(this.encode(table.getInteger(index), depth));
    return length < 0 ? `{${text}}` : `[${text}]`;
  }

  private key(key: LuaValue): string {
    if (typeof key === 'string') return this.quote(key);
    if (this.lua.isNumber(key)) return `"${this.number(key)}"`;
    throw this.refusal(key, 'table key must be a number or string');
  }
}
