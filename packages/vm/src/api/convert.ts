/** Deep copies: from the host's data to tables, from tables to the host's data, and from state to state. */
import { decode } from '../host/text';
import { keyProblem } from '../runtime/operators/indexing';
import { NativeFunction } from '../runtime/state/functions';
import { LuaTable } from '../values/table';
import { forEachEntry } from '../values/traversal';
import { LuaUserdata } from '../values/userdata';
import { isObject } from '../values/value';
import type { LuaValue } from '../values/value';
import type { Converter, Data } from './handles';
import { HostObject } from './inputs';

/**
 * Copies a graph of containers without recursion, keeping its cycles and whatever it shares.
 * @param create makes an empty copy of a container
 * @param fill gives it its contents, and gets the copies of the containers among them from `copyOf`
 */
export function copyGraph<Source, Copy>(
  root: Source,
  create: (source: Source) => Copy,
  fill: (source: Source, copy: Copy, copyOf: (inner: Source) => Copy) => void,
): Copy {
  const copies = new Map<Source, Copy>();
  function copyOf(source: Source): Copy {
    if (!copies.has(source)) copies.set(source, create(source));
    return copies.get(source) as Copy;
  }
  const result = copyOf(root);
  // A Map's iterator goes on to the entries that are added meanwhile.
  for (const [source, copy] of copies) fill(source, copy, copyOf);
  return result;
}

/** Whether a value is an array, a Map or a plain object, of any realm. */
export function isContainer(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null || Array.isArray(value) || isMap(value);
}

function isMap(value: object): value is Map<unknown, unknown> {
  return (value as Map<unknown, unknown>)[Symbol.toStringTag] === 'Map';
}

export function tableOfContainer(state: Converter, root: object): LuaTable {
  return copyGraph(
    root,
    (source) => state.vm.newTable(Array.isArray(source) ? source.length : 0),
    (source, table, copyOf) => {
      const convert = (item: unknown): LuaValue => (isContainer(item) ? copyOf(item as object) : state.toLua(item));
      if (Array.isArray(source)) return source.forEach((item, index) => table.setInteger(index + 1, convert(item)));
      for (const [name, item] of isMap(source) ? source : Object.entries(source)) {
        const key = convert(name);
        const problem = keyProblem(key);
        if (problem !== undefined) throw new TypeError(problem);
        table.set(key, convert(item));
      }
    },
  );
}

type Container = Data[] | { [key: string]: Data } | Map<Data, Data>;

/** An array for the keys 1 to n, an object for text keys or none, and a Map for any others. */
function emptyContainer(table: LuaTable): Container {
  let count = 0;
  let texts = 0;
  let highest = 0;
  forEachEntry(table, (key) => {
    count++;
    if (typeof key === 'string' && typeof decode(key) === 'string') texts++;
    highest = Number.isInteger(key) && (key as number) > 0 ? Math.max(highest, key as number) : Infinity;
  });
  if (texts === count) return {};
  return highest === count ? new Array<Data>(count).fill(undefined) : new Map();
}

function store(container: Container, key: Data, value: Data): void {
  if (Array.isArray(container)) container[Number(key) - 1] = value;
  else if (container instanceof Map) container.set(key, value);
  // Assignment would take `__proto__` for the object's prototype.
  else Object.defineProperty(container, key as string, { value, writable: true, enumerable: true, configurable: true });
}

export function dataOfTable(state: Converter, root: LuaTable): Data {
  return copyGraph(
    root,
    (table) => emptyContainer(state.readOnly.contentsOf(table)),
    (table, container, copyOf) => {
      const convert = (value: LuaValue): Data => (value instanceof LuaTable ? copyOf(value) : state.toHost(value));
      forEachEntry(state.readOnly.contentsOf(table), (key, value) => store(container, convert(key), convert(value)));
    },
  );
}

/** A value other than a table, as another state can have it. */
function transfer(from: Converter, to: Converter, value: LuaValue): LuaValue {
  if (typeof value === 'string') to.vm.heap.allocateString(value.length);
  if (from === to || !isObject(value)) return value;
  if (value instanceof LuaUserdata && value.payload instanceof HostObject) return to.toLua(value.payload);
  const origin = value instanceof NativeFunction ? from.originOf(value) : undefined;
  if (origin === undefined) throw new TypeError(`a Lua ${value.type} cannot be copied to another state`);
  return to.toLua(origin);
}

/**
 * Copies a value, with its integers and floats as they are, and without metatables.
 * @param create makes each new table, which may be a read-only one
 */
export function copyValue(from: Converter, to: Converter, root: LuaValue, create: () => LuaTable): LuaValue {
  if (!(root instanceof LuaTable)) return transfer(from, to, root);
  return copyGraph(root, create, (source, copy, copyOf) => {
    const contents = to.readOnly.contentsOf(copy);
    const convert = (value: LuaValue): LuaValue =>
      value instanceof LuaTable ? copyOf(value) : transfer(from, to, value);
    forEachEntry(from.readOnly.contentsOf(source), (key, value) => contents.set(convert(key), convert(value)));
  });
}
