/** Shows values readably, and as Lua where it can. All text here is byte strings. */
import { forEachEntry, isNumber, LuaTable, metafield, plainToString, toDouble } from '@perilune/vm/internal';
import type { LuaValue, Machine } from '@perilune/vm/internal';
import { fromBytes, toBytes } from '@perilune/vm/node';
import type { Palette } from './palette';
import { isName } from './syntax';

const MOST_LEVELS = 4;
const MOST_ENTRIES = 100;
/** Once a display has this many entries in all, further tables stay shut. */
const MOST_IN_ALL = 1000;
const LONGEST_STRING = 200;
const INDENT = '  ';
const ESCAPES: Record<string, string | undefined> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', '"': '\\"', '\\': '\\\\' };

const widthOf = (text: string): number => fromBytes(text.replace(/\x1b\[\d+m/g, '')).length;

/** A literal in which valid UTF-8 stays as it is. */
function quote(bytes: string): string {
  const escape = (byte: string): string => ESCAPES[byte] ?? `\\${`${byte.charCodeAt(0)}`.padStart(3, '0')}`;
  const escaped = bytes.replace(/[\xc2-\xf4][\x80-\xbf]+|[^ !#-[\]-~]/g, (unit) =>
    unit.length > 1 && toBytes(fromBytes(unit)) === unit ? unit : unit.replace(/[^]/g, escape),
  );
  return `"${escaped}"`;
}

/** Numbers, then strings, each in order, and then the rest. */
function compareKeys(left: LuaValue, right: LuaValue): number {
  const rank = (key: LuaValue): number => (isNumber(key) ? 0 : typeof key === 'string' ? 1 : 2);
  if (isNumber(left) && isNumber(right)) return toDouble(left) - toDouble(right);
  if (typeof left === 'string' && typeof right === 'string') return left < right ? -1 : 1;
  return rank(left) - rank(right);
}

/** Puts as many items on each line as fit. */
function fill(items: readonly string[], width: number): string[] {
  const lines = [items[0]];
  for (const item of items.slice(1)) {
    const joined = `${lines.at(-1)}, ${item}`;
    if (widthOf(joined) < width) lines[lines.length - 1] = joined;
    else lines.push(item);
  }
  return lines;
}

export class Inspector {
  /** The tables that the current value is inside. */
  private readonly path: LuaTable[] = [];
  private entries = 0;

  /** @param describe calls a value's `__tostring` */
  constructor(
    private readonly vm: Machine,
    private readonly palette: Palette,
    private readonly width: number,
    private readonly describe: (value: LuaValue) => string,
  ) {}

  /** A string on its own is shown as `print` would show it. */
  show(value: LuaValue): string {
    return typeof value === 'string' ? value : this.render(value, 0);
  }

  /** @param taken how much of the line is in use, beyond its indentation */
  private render(value: LuaValue, taken: number): string {
    const { palette } = this;
    if (typeof value === 'string') {
      const rest = value.length > LONGEST_STRING ? palette.comment(`... (${value.length} bytes)`) : '';
      return palette.string(quote(value.slice(0, LONGEST_STRING))) + rest;
    }
    const text = plainToString(this.vm, value);
    if (text === undefined) return this.describe(value);
    if (value instanceof LuaTable) return this.renderTable(value, taken);
    return isNumber(value)
      ? palette.number(text)
      : typeof value === 'object'
        ? palette.reference(text)
        : palette.constant(text);
  }

  private renderTable(table: LuaTable, taken: number): string {
    if (this.path.includes(table)) return this.palette.reference('<cycle>');
    const name = metafield(this.vm, table, '__name');
    const opening = typeof name === 'string' ? `${this.palette.reference(name)} {` : '{';
    const listed = Number(table.length());
    const keys: LuaValue[] = [];
    let length = 0;
    while (length < listed && table.getInteger(length + 1) !== undefined) length++;
    forEachEntry(table, (key) => {
      if (!Number.isInteger(key) || (key as number) < 1 || (key as number) > length) keys.push(key);
    });
    if (length + keys.length === 0) return `${opening}}`;
    if (this.path.length >= MOST_LEVELS || this.entries >= MOST_IN_ALL)
      return `${opening}${this.palette.comment('...')}}`;

    this.path.push(table);
    const elements = this.some(length, (index) => this.render(table.getInteger(index + 1), 0));
    keys.sort(compareKeys);
    const fields = this.some(keys.length, (index) => this.renderField(keys[index], table.get(keys[index])));
    this.path.pop();
    return this.layOut(opening, elements, fields, taken);
  }

  /** The first of `count` items, and a note of how many are left out. */
  private some(count: number, item: (index: number) => string): string[] {
    const shown = Math.min(count, MOST_ENTRIES);
    this.entries += shown;
    const items = Array.from({ length: shown }, (_, index) => item(index));
    return count > shown ? [...items, this.palette.comment(`... ${count - shown} more`)] : items;
  }

  private renderField(key: LuaValue, value: LuaValue): string {
    const label = `${typeof key === 'string' && isName(key) ? key : `[${this.render(key, 0)}]`} = `;
    return label + this.render(value, widthOf(label));
  }

  private layOut(opening: string, elements: string[], fields: string[], taken: number): string {
    const room = this.width - this.path.length * INDENT.length;
    const flat = `${opening} ${[...elements, ...fields].join(', ')} }`;
    if (!flat.includes('\n') && taken + widthOf(flat) < room) return flat;
    const areSimple = elements.length > 0 && elements.every((element) => !/[{\n]/.test(element));
    const lines = [...(areSimple ? fill(elements, room - INDENT.length - 1) : elements), ...fields];
    return `${opening}\n${INDENT}${lines.join(',\n').replaceAll('\n', `\n${INDENT}`)}\n}`;
  }
}
