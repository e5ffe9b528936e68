import type { LuaTable } from './table';
import type { LuaObject, LuaValue } from './value';

/** A host object as a Lua value. */
export class LuaUserdata<Payload = unknown> implements LuaObject {
  mark = 0;
  /** Read freely; set through `setMetatable`, which tells the collector. */
  metatable: LuaTable | undefined = undefined;
  /** @internal What the payload weighs, in bytes. */
  size = 0;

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

  get type(): 'userdata' {
    return 'userdata';
  }
}
