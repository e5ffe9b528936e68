/** Tables as the host's data. */
import { display } from '../host/text';
import { toText } from '../values/convert';
import type { Shape } from '../values/shape';
import { LuaTable } from '../values/table';
import { advance, END, keyAt, START, valueAt } from '../values/traversal';
import { isObject } from '../values/value';
import type { LuaValue } from '../values/value';
import { arrayMarkers, GraphCopy, Marker } from './convert';
import type { Converter, Data } from './handles';
import { decodeText } from './text';
import type { DataOptions } from './types';

type Fields = { [key: string]: Data };
type Container = Data[] | Fields | Map<Data, Data>;

/** In JSON, integer keys with gaps make an array if they are this low, or fill at least half of it. */
const SHORT_ARRAY = 10;

/** Whether a shape's keys read the same in JavaScript, and can simply be assigned. */
const plainShapes = new WeakMap<Shape, boolean>();

/** Whether a table has nothing but slots, and those of such a shape. Most tables with names in them are so. */
function isRecord({ shape, array, floats, hash }: LuaTable): boolean {
  if (hash !== undefined || array.length + floats.length > 0) return false;
  let isPlain = plainShapes.get(shape);
  if (isPlain === undefined) {
    isPlain = shape.keys.every((key) => decodeText(key) === key && !(key in Object.prototype));
    plainShapes.set(shape, isPlain);
  }
  return isPlain;
}

function define(fields: Fields, key: string, value: Data): void {
  if (!(key in Object.prototype)) fields[key] = value;
  // Assignment would take `__proto__` for the object's prototype.
  else Object.defineProperty(fields, key, { value, writable: true, enumerable: true, configurable: true });
}

export class Export extends GraphCopy<LuaTable, Container> {
  private readonly markers: LuaTable | undefined;

  constructor(
    protected readonly state: Converter,
    private readonly options: DataOptions,
  ) {
    super();
    this.markers = options.json ? arrayMarkers(state.vm) : undefined;
  }

  convert(value: LuaValue): Data {
    if (value instanceof LuaTable) return this.copyOf(value);
    return this.markers === undefined ? this.state.toHost(value) : this.toJson(value, this.markers);
  }

  /** An array for the keys 1 to n, an object for text keys or none, and a Map for any others. */
  protected create(source: LuaTable): Container {
    const table = this.state.readOnly.contentsOf(source);
    let position = advance(table, START);
    if (position === END) return this.isEmptyArray(source) ? [] : {};
    if (isRecord(table)) return {};
    let count = 0;
    let texts = 0;
    let highest = 0;
    for (; position !== END; position = advance(table, position)) {
      const key = keyAt(table, position);
      count++;
      if (typeof key === 'string' && typeof decodeText(key) === 'string') texts++;
      highest = Number.isInteger(key) && (key as number) > 0 ? Math.max(highest, key as number) : Infinity;
    }
    if (highest === count) return new Array<Data>(count);
    if (this.markers === undefined) return texts === count ? {} : new Map();
    return highest <= Math.max(count * 2, SHORT_ARRAY) ? new Array<Data>(highest).fill(null as never) : {};
  }

  protected fill(source: LuaTable, container: Container): void {
    const table = this.state.readOnly.contentsOf(source);
    if (isRecord(table)) return this.fillRecord(table, container as Fields);
    for (let position = advance(table, START); position !== END; position = advance(table, position)) {
      const key = keyAt(table, position);
      const value = valueAt(table, position);
      if (Array.isArray(container)) container[(key as number) - 1] = this.convert(value);
      else if (container instanceof Map) container.set(this.convert(key), this.convert(value));
      else define(container, this.nameOf(key), this.convert(value));
    }
  }

  private fillRecord(table: LuaTable, fields: Fields): void {
    const { keys } = table.shape;
    for (let slot = 0; slot < keys.length; slot++) {
      const value = table.slot(slot);
      if (value !== undefined) fields[keys[slot]] = this.convert(value);
    }
  }

  private isEmptyArray({ metatable }: LuaTable): boolean {
    if (this.options.emptyTable === 'array') return true;
    const isMarked = (marker: Marker): boolean => metatable === this.markers?.getInteger(marker);
    return metatable !== undefined && (isMarked(Marker.Array) || isMarked(Marker.ArrayIfEmpty));
  }

  private nameOf(key: LuaValue): string {
    if (isObject(key)) return this.state.vm.address(key, `${key.type}: `);
    const bytes = toText(key) ?? String(key);
    const name = decodeText(bytes);
    return typeof name === 'string' ? name : display(bytes);
  }

  private toJson(value: LuaValue, markers: LuaTable): Data {
    if (typeof value === 'string') return this.nameOf(value);
    if (typeof value === 'number' || value === undefined) return value;
    if (typeof value === 'bigint') return String(value);
    if (value === this.state.vm.nullPointer) return null as never;
    return value === markers.getInteger(Marker.EmptyArray) ? [] : this.state.toHost(value);
  }
}
