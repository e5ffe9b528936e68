/** Lua CJSON 2.1.0, with the means that its OpenResty fork adds to tell an empty array from an empty object. */
import type { LuaTable, LuaValue, NativeApi, NativeModule } from '@perilune/vm/native';
import { Decoder } from './decoder';
import { Encoder } from './encoder';
import { Refusal, settingFunctions, Settings } from './settings';
import type { Markers } from './settings';

/** The embedding API has the same list, for its option `json`. Whichever needs it first makes it. */
const MARKERS = 'cjson markers';

function markersOf(lua: NativeApi): Markers {
  const known = lua.registry.getString(MARKERS);
  const list = lua.isTable(known) ? known : lua.newList([lua.newLightUserdata(), lua.newTable(), lua.newTable()]);
  lua.registry.setString(MARKERS, list);
  return {
    null: lua.nullPointer,
    empty_array: list.getInteger(1),
    array_mt: list.getInteger(2) as LuaTable,
    empty_array_mt: list.getInteger(3) as LuaTable,
  };
}

/** An instance of the module, with settings of its own. */
function instance(lua: NativeApi, isSafe: boolean): LuaTable {
  const settings = new Settings();
  const markers = markersOf(lua);
  const encoder = new Encoder(lua, settings, markers);

  const conversion = (convert: (value: LuaValue) => LuaValue): LuaValue =>
    lua.variadic((args) => {
      if (args.length !== 1) throw lua.argumentError(1, 'expected 1 argument');
      try {
        return convert(args[0]);
      } catch (thrown) {
        if (!(thrown instanceof Refusal)) throw thrown;
        if (isSafe) return lua.pair(undefined, thrown.message);
        throw lua.error(thrown.message);
      }
    });

  function checkText(value: LuaValue): string {
    if (!isSafe || lua.toText(value) !== undefined) return lua.checkString(value, 1);
    throw new Refusal(`bad argument #1 to '?' (string expected, got ${lua.typeName(value)})`);
  }

  return lua.newModule({
    ...settingFunctions(lua, settings),
    ...markers,
    _NAME: 'cjson',
    _VERSION: '2.1.0',
    new: () => instance(lua, isSafe),
    encode: conversion((value) => encoder.encode(value)),
    decode: conversion((value) => new Decoder(lua, settings, markers, checkText(value)).decode()),
  });
}

export const openCjson: NativeModule = (lua) => instance(lua, false);
export const openSafeCjson: NativeModule = (lua) => instance(lua, true);
