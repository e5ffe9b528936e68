/** Ways to say what a plain JavaScript value cannot. None belongs to a state. */
import type { Input, UserdataType } from './types';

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
