/** What all deep copies share, and the one from state to state. `import.ts` and `data.ts` have the other two. */
import { NativeFunction } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import { LuaTable } from '../values/table';
import { forEachEntry } from '../values/traversal';
import { LightUserdata, LuaUserdata } from '../values/userdata';
import { isObject } from '../values/value';
import type { LuaValue } from '../values/value';
import type { Converter } from './handles';
import { HostObject } from './inputs';

/** Copies a graph of containers without recursion, keeping its cycles and whatever it shares. */
export abstract class GraphCopy<Source extends object, Copy extends object> {
  private root: Source | undefined = undefined;
  private result: Copy | undefined = undefined;
  /** Most roots have no container inside, and need no Map. */
  private others: Map<Source, Copy> | undefined = undefined;

  /** An empty copy of a container. */
  protected abstract create(source: Source): Copy;
  /** Gives a copy its contents, and gets the containers among them from `copyOf`. */
  protected abstract fill(source: Source, copy: Copy): void;

  /** The first call makes the whole copy. Those from within `fill` give one that is still to be filled. */
  protected copyOf(source: Source): Copy {
    if (this.root === undefined) return this.copyAll(source);
    if (source === this.root) return this.result as Copy;
    const others = (this.others ??= new Map());
    let copy = others.get(source);
    if (copy === undefined) others.set(source, (copy = this.create(source)));
    return copy;
  }

  private copyAll(root: Source): Copy {
    this.root = root;
    this.fill(root, (this.result = this.create(root)));
    // This goes on to the entries that are added meanwhile.
    this.others?.forEach((copy, source) => this.fill(source, copy));
    return this.result;
  }
}

/** Whether a value is an array, a Map or a plain object, of any realm. */
export function isContainer(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null || Array.isArray(value) || isMap(value);
}

export function isMap(value: object): value is Map<unknown, unknown> {
  return (value as Map<unknown, unknown>)[Symbol.toStringTag] === 'Map';
}

/** A plain object is a table, even with a function named `then`. */
export function isPromise(value: unknown): value is PromiseLike<unknown> {
  const isReference = (typeof value === 'object' && value !== null) || typeof value === 'function';
  return isReference && typeof (value as PromiseLike<unknown>).then === 'function' && !isContainer(value);
}

/** The places of cjson's `empty_array`, `array_mt` and `empty_array_mt` in the list of `arrayMarkers`. */
export const enum Marker {
  EmptyArray = 1,
  Array = 2,
  ArrayIfEmpty = 3,
}

/** What tells an array from an object in JSON. The bundled cjson has the same list, whichever of the two makes it. */
export function arrayMarkers(vm: Machine): LuaTable {
  const key = 'cjson markers';
  const known = vm.registry.getString(key);
  if (known instanceof LuaTable) return known;
  const markers = vm.newList([new LightUserdata(), vm.newTable(), vm.newTable()]);
  vm.registry.setString(key, markers);
  return markers;
}

/** Copies a value, with its integers and floats as they are, and without metatables. */
export class Transfer extends GraphCopy<LuaTable, LuaTable> {
  /** @param create makes each new table, which may be a read-only one */
  constructor(
    private readonly from: Converter,
    private readonly to: Converter,
    protected readonly create: () => LuaTable,
  ) {
    super();
  }

  convert(value: LuaValue): LuaValue {
    const { from, to } = this;
    if (value instanceof LuaTable) return this.copyOf(value);
    if (typeof value === 'string') to.vm.heap.allocateString(value.length);
    if (from === to || !isObject(value)) return value;
    if (value === from.vm.nullPointer) return to.vm.nullPointer;
    if (value instanceof LuaUserdata && value.payload instanceof HostObject) return to.toLua(value.payload);
    const origin = value instanceof NativeFunction ? from.originOf(value) : undefined;
    if (origin === undefined) throw new TypeError(`a Lua ${value.type} cannot be copied to another state`);
    return to.toLua(origin);
  }

  protected fill(source: LuaTable, copy: LuaTable): void {
    const contents = this.to.readOnly.contentsOf(copy);
    forEachEntry(this.from.readOnly.contentsOf(source), (key, value) =>
      contents.set(this.convert(key), this.convert(value)),
    );
  }
}
