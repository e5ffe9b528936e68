/**
 * Exposed classes. Their code knows nothing of Lua, so it meets no handles: an instance is a userdata in Lua and itself
 * again outside, and its members are given plain data and plain functions.
 */
import { isFunction, NativeFunction } from '../runtime/state/functions';
import type { LuaFunction } from '../runtime/state/functions';
import type { LuaValue } from '../values/value';
import { Export } from './data';
import type { Converter, Data, FunctionHandle, Owner } from './handles';
import type { HostFunctions } from './host-functions';
import { Instance } from './inputs';
import type { Arguments, Class, ClassMembers, HostFunction, Method, UserdataType } from './inputs';
import { warnOfUnknown } from './options';

type Members = ClassMembers<Record<string, unknown>>;
type Self = Record<string, HostFunction>;

const LISTS = ['methods', 'properties', 'readOnly'] as const;

function typeOf({ name, methods = [], properties = [], readOnly = [], ...events }: Members): UserdataType<Self> {
  const readable = new Set<unknown>([...properties, ...readOnly]);
  const writable = new Set<unknown>(properties.filter((key) => !readOnly.includes(key)));
  function methodNamed(key: string): Method<Self> {
    return (self, ...args) => {
      if (typeof self[key] !== 'function') throw new TypeError(`${name} has no method '${key}'`);
      return self[key](...args);
    };
  }
  return {
    ...events,
    name: name as string,
    methods: Object.fromEntries(methods.map((key) => [key, methodNamed(key)])),
    ...(readable.size > 0 && { __index: (self, key) => (readable.has(key) ? self[key] : undefined) }),
    __newindex(self, key, value) {
      if (!writable.has(key)) throw new TypeError(`cannot set field '${String(key)}' of ${name}`);
      self[key] = value;
    },
  };
}

/** Plain data in which functions, too, are JavaScript's own. */
class PlainExport extends Export {
  constructor(
    state: Converter,
    private readonly callableOf: (value: LuaFunction) => unknown,
  ) {
    super(state, {});
  }

  override convert(value: LuaValue): Data {
    return isFunction(value) ? (this.callableOf(value) as Data) : super.convert(value);
  }
}

export class Classes {
  /** By the prototype of the instances. */
  private readonly exposed = new Map<unknown, { readonly members: Members; readonly type: UserdataType<never> }>();
  private readonly callables = new WeakMap<FunctionHandle, HostFunction>();

  constructor(
    private readonly state: Owner,
    private readonly functions: HostFunctions,
  ) {}

  expose(exposed: Class, own: Members): void {
    if (typeof exposed?.prototype !== 'object' || exposed.prototype === Object.prototype)
      throw new TypeError('only a class can be exposed');
    if (this.has(exposed)) throw new TypeError(`${exposed.name} has been exposed already`);
    if (typeof own !== 'object' || own === null) throw new TypeError(`name the members of ${exposed.name} to expose`);
    const events = Object.keys(own).filter((key) => /^__(?!(?:new)?index$)/.test(key));
    warnOfUnknown(own, ['name', ...LISTS, ...events], 'expose');
    const inherited = this.nearest(exposed.prototype)?.members;
    const members: Members = { ...inherited, ...own, name: own.name ?? exposed.name };
    for (const list of LISTS) {
      const names = own[list] ?? [];
      if (!Array.isArray(names) || names.some((name) => typeof name !== 'string'))
        throw new TypeError(`${list} must be a list of names`);
      Object.assign(members, { [list]: [...(inherited?.[list] ?? []), ...names] });
    }
    const type = typeOf(members);
    this.exposed.set(exposed.prototype, { members, type });
    const construct = (values: Arguments): object => Reflect.construct(exposed, values);
    this.functions.adopt(exposed as unknown as HostFunction, construct, this.plainly);
  }

  has(candidate: Class | HostFunction): boolean {
    return this.exposed.has(candidate.prototype);
  }

  /** An object as an instance of the nearest of its classes that is exposed, if any is. */
  instanceOf(object: object): Instance | undefined {
    const type = this.nearest(object)?.type;
    return type && new Instance(object, type);
  }

  /** An argument as the code of a class gets it. */
  readonly plainly = (value: LuaValue): unknown => {
    const { state } = this;
    if (typeof value !== 'object' || value.type === 'userdata') return state.toHost(value);
    const copy = new PlainExport(state, (inner) => this.callableOf(inner));
    return state.watch.loans.through(value, () => copy.convert(value));
  };

  private nearest(object: object): { readonly members: Members; readonly type: UserdataType<never> } | undefined {
    for (let link = Object.getPrototypeOf(object); link !== null; link = Object.getPrototypeOf(link)) {
      const found = this.exposed.get(link);
      if (found !== undefined) return found;
    }
    return undefined;
  }

  private callableOf(value: LuaFunction): HostFunction {
    const origin = value instanceof NativeFunction ? this.functions.originOf(value) : undefined;
    if (origin !== undefined) return origin;
    // The handle is what keeps the function alive in Lua.
    const handle = this.state.toHost(value) as FunctionHandle;
    let callable = this.callables.get(handle);
    if (callable === undefined) {
      callable = (...args) => handle.state.call(handle.target, args, undefined, this.plainly)[0];
      this.callables.set(handle, callable);
      this.functions.alias(callable, value);
    }
    return callable;
  }
}
