/** What the host gives to Lua, and ways to say what a plain JavaScript value cannot. None belongs to a state. */

/**
 * What the host may give to Lua. Among objects, those are handles, bytes, instances of exposed classes, and arrays, Maps
 * and plain objects of further inputs: `object` stands for them so that values of an interface type are accepted.
 */
export type Input = undefined | null | boolean | number | bigint | string | Float | HostObject | HostFunction | object;

/** What a host function may return. A promise needs an asynchronous run. */
export type Returned = Input | Results | void | PromiseLike<Input | Results | void>;

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- A host function declares the Values that it expects.
export type Arguments = any[];

/** A JavaScript function that Lua can call. It gets Values, and what it throws becomes a Lua error. */
export type HostFunction = (...args: Arguments) => Returned;

/** A function that gets a wrapped object itself, and then Values. */
export type Method<Self> = (self: Self, ...args: Arguments) => Returned;

type BinaryEvent = `__${
  | 'add'
  | 'sub'
  | 'mul'
  | 'div'
  | 'mod'
  | 'pow'
  | 'idiv'
  | 'band'
  | 'bor'
  | 'bxor'
  | 'shl'
  | 'shr'
  | 'concat'
  | 'eq'
  | 'lt'
  | 'le'}`;

export const OWN_EVENTS = [
  '__index',
  '__newindex',
  '__gc',
  '__close',
  '__call',
  '__len',
  '__pairs',
  '__tostring',
  '__unm',
  '__bnot',
] as const;

/** All that Lua can do with a wrapped object. A binary operator's function gets both operands as Values. */
export type UserdataType<Self> = {
  /** What messages and `tostring` call it. */
  readonly name: string;
  /** Called as `object:method(...)`. `__index` gets the other keys. */
  readonly methods?: Readonly<Record<string, Method<Self>>>;
} & { readonly [Event in (typeof OWN_EVENTS)[number]]?: Method<Self> } & {
  readonly [Event in BinaryEvent]?: HostFunction;
};

export type Class<Self extends object = object> = abstract new (...args: never[]) => Self;

/** All that Lua can do with the instances of a class. Metamethods are as for a wrapped object. */
export type ClassMembers<Self> = Omit<UserdataType<Self>, 'name' | 'methods' | '__index' | '__newindex'> & {
  /** What messages and `tostring` call it. The name of the class unless given. */
  readonly name?: string;
  /** Called as `object:method(...)`. */
  readonly methods?: readonly (keyof Self & string)[];
  /** Those that Lua may read and assign. */
  readonly properties?: readonly (keyof Self & string)[];
  /** Those that it may only read. */
  readonly readOnly?: readonly (keyof Self & string)[];
};

export class Float {
  /** @internal */
  constructor(readonly value: number) {}
}

export class Results {
  /** @internal */
  constructor(
    readonly values: readonly Input[],
    readonly yields: boolean,
  ) {}
}

export class HostObject<Self extends object = object> {
  /** @internal */
  constructor(
    readonly object: Self,
    /** @internal */ readonly type: UserdataType<never>,
  ) {}
}

/** @internal An object of an exposed class. */
export class Instance extends HostObject {}

/** A number that is a float in Lua even if it is whole. */
export function float(value: number): Float {
  return new Float(value);
}

/** Return this from a host function to give any number of results. */
export function multiple(...values: Input[]): Results {
  return new Results(values, false);
}

/** Return this from a host function to yield from the running coroutine. The call gives what that is resumed with. */
export function yielding(...values: Input[]): Results {
  return new Results(values, true);
}

/** An object as a userdata. Any number of states may be given it; each sees only what `type` defines. */
export function wrap<Self extends object>(object: Self, type: UserdataType<Self>): HostObject<Self> {
  if (Object(object) !== object) throw new TypeError(`only an object can be wrapped, not ${String(object)}`);
  if (typeof type?.name !== 'string') throw new TypeError("a wrapped object's type needs a name");
  return new HostObject(object, type);
}
