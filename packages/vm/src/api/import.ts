/** The host's data as tables. */
import { keyProblem } from '../runtime/operators/indexing';
import type { LuaTable } from '../values/table';
import type { LuaValue } from '../values/value';
import { arrayMarkers, GraphCopy, isContainer, isMap, Marker } from './convert';
import type { Converter } from './handles';
import type { HostFunction } from './inputs';
import { asMethod } from './methods';
import { refusal, stepTo, within } from './refusal';
import type { LuaOptions } from './types';

export interface Importer extends Converter {
  readonly hook: LuaOptions['convert'];
  /** The Lua value of an object that is not copied as a table, or else nothing. */
  leafOf(input: object): LuaValue;
  isExposed(input: HostFunction): boolean;
}

/** A table, and where its container was first met. */
interface Place {
  readonly table: LuaTable;
  readonly parent: Place | undefined;
  readonly key: unknown;
}

export class Import extends GraphCopy<object, Place> {
  /** Where the value is that is being converted. */
  private place: Place | undefined = undefined;
  private key: unknown = undefined;
  /** The objects that the hook has given, so that what is shared or cyclic stays so. */
  private replacements: Map<unknown, unknown> | undefined = undefined;

  constructor(
    private readonly state: Importer,
    private readonly isJson: boolean,
  ) {
    super();
  }

  run(input: unknown): LuaValue {
    try {
      return this.convert(input);
    } catch (thrown) {
      let path = '';
      for (let { place, key } = this; place !== undefined; { key, parent: place } = place) path = stepTo(key) + path;
      throw within(path, thrown);
    }
  }

  protected create(source: object): Place {
    const { vm } = this.state;
    const isArray = Array.isArray(source);
    const table = vm.newTable(isArray ? source.length : 0);
    if (isArray && this.isJson) table.metatable = arrayMarkers(vm).getInteger(Marker.Array) as LuaTable;
    return { table, parent: this.place, key: this.key };
  }

  protected fill(source: object, place: Place): void {
    const { state } = this;
    const { table } = (this.place = place);
    if (Array.isArray(source)) {
      for (let index = 0; index < source.length; index++) {
        this.key = index;
        table.setInteger(index + 1, this.convert(source[index]));
      }
    } else if (isMap(source)) {
      for (const [name, item] of source) {
        const key = this.convert((this.key = name));
        const problem = keyProblem(key);
        if (problem !== undefined) throw refusal(problem);
        table.set(key, this.convert(item));
      }
    } else {
      for (const name of Object.keys(source)) {
        const item = (source as Record<string, unknown>)[(this.key = name)] as HostFunction;
        const bound = typeof item === 'function' && !state.isExposed(item) ? asMethod(item, source, name) : item;
        table.setString(state.toLua(name) as string, this.convert(bound));
      }
    }
  }

  private convert(input: unknown, mayReplace = true): LuaValue {
    const { state } = this;
    if (typeof input === 'object') {
      if (input === null) return this.isJson ? state.vm.nullPointer : undefined;
      const isLiteral = Object.getPrototypeOf(input) === Object.prototype;
      const leaf = isLiteral ? undefined : state.leafOf(input);
      if (leaf !== undefined) return leaf;
      if (isLiteral || isContainer(input)) return this.copyOf(input).table;
    } else if (typeof input !== 'symbol') {
      return state.toLua(input, this.isJson);
    }
    const replacement = mayReplace ? (this.replacements?.get(input) ?? state.hook?.(input)) : undefined;
    if (typeof replacement === 'object') (this.replacements ??= new Map()).set(input, replacement);
    if (replacement !== undefined) return this.convert(replacement, false);
    if (typeof input === 'symbol') throw refusal('a symbol cannot be given to Lua');
    const advice = "use wrap(), expose(), the option 'convert' or plain data";
    throw refusal(`an instance of ${input.constructor?.name} cannot be given to Lua; ${advice}`);
  }
}
