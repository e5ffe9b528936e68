/** How C modules differ with the version of Lua that they are built for. */
import type { LuaTable, LuaValue, NativeApi } from '@perilune/vm/native';

/** Whether the state's version is older than another, such as `5.4`. */
export function isBefore(lua: NativeApi, version: string): boolean {
  return lua.version < version;
}

/** In Lua 5.1 it is the custom that a module makes itself a global. */
export function registered(lua: NativeApi, name: string, module: LuaTable): LuaValue {
  if (isBefore(lua, '5.2')) lua.globals.setString(name, module);
  return module;
}
