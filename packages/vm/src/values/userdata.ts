import type { LuaTable } from './table';
import type { LuaInteger, LuaObject, LuaValue } from './value';

/** A host object as a Lua value. */
export class LuaUserdata<Payload = unknown> implements LuaObject {
  mark = 0;
  /** Read freely; set through `setMetatable`, which tells the collector. */
  metatable: LuaTable | undefined = undefined;
  /** @internal What the payload weighs, in bytes. */
  size = 0;
  /** @internal The bytes that C code sees, once it has seen the userdata. */
  memory: { readonly address: number } | undefined = undefined;

  /**
   * @param userValues what `debug.getuservalue` sees
   * @param retained other Lua values that the payload refers to, which the collector must find alive
   */
  constructor(
    readonly payload: Payload,
    readonly userValues: LuaValue[] = [],
    public retained: Iterable<LuaValue> | undefined = undefined,
  ) {}

  get type(): 'userdata' {
    return 'userdata';
  }
}

/** A bare identity. It is never collected, and has no metatable of its own. */
export class LightUserdata implements LuaObject {
  mark = 0;
  /** @internal The pointer that it stands for, once C code has made or seen it. */
  address: LuaInteger | undefined = undefined;

  get type(): 'userdata' {
    return 'userdata';
  }
}

/** @internal The address that C code has for an object, written as C writes it. */
export function realAddress(object: object): string | undefined {
  if (!(object instanceof LuaUserdata || object instanceof LightUserdata)) return undefined;
  const address = object instanceof LuaUserdata ? object.memory?.address : object.address;
  return address === undefined ? undefined : `0x${BigInt.asUintN(64, BigInt(address)).toString(16)}`;
}
