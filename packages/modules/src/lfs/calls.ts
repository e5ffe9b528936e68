/** The way from Lua to Node's file functions and back. */
import type { LuaValue, NativeApi, Outcome } from '@perilune/vm/native';

/** A path as the bytes that Lua gave, up to a zero as in C. */
export function checkPath(lua: NativeApi, value: LuaValue, position: number): Buffer {
  // A call to the system follows, which takes as long as thousands of loop turns.
  lua.checkpoint();
  return Buffer.from(lua.checkString(value, position).split('\0', 1)[0], 'latin1');
}

/** The outcome of an action, `true` if it gives none, or else nil, the system's message and its error number. */
export function attempt(lua: NativeApi, action: () => Outcome | void, prefix = ''): Outcome {
  try {
    return action() ?? true;
  } catch (thrown) {
    const { message, errno } = lua.systemError(thrown);
    return lua.triple(undefined, lua.countString(prefix + message), errno);
  }
}
