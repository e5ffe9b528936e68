/** lua-cmsgpack 0.4.0, the MessagePack module of Redis. */
import type { LuaFunction, LuaTable, LuaValue, NativeApi, NativeModule, Outcome, Task } from '@perilune/vm/native';
import { registered } from '../shared/versions';
import { Packer } from './packer';
import { BadKey, Unpacker } from './unpacker';

/** Gives up to `limit` values, after the offset of the next or -1. With neither a limit nor an offset, just all. */
function unpack(lua: NativeApi, packed: LuaValue, limit: number, offset: number): Outcome {
  const data = lua.checkString(packed, 1);
  if (offset < 0 || limit < 0) {
    // The original shows the length of the data for the limit.
    throw lua.error(`Invalid request to unpack with offset of ${offset} and limit of ${data.length}.`);
  }
  if (offset > data.length) throw lua.error(`Start offset ${offset} greater than input length ${data.length}.`);
  const wantsAll = limit === 0 && offset === 0;
  const unpacker = new Unpacker(lua, data, offset);
  try {
    unpacker.unpack(wantsAll ? Infinity : limit);
  } catch (thrown) {
    // The error is the language's own.
    if (thrown instanceof BadKey) return lua.setIndex(lua.newTable(), thrown.key, true);
    throw thrown;
  }
  if (!wantsAll) unpacker.results.unshift(unpacker.isAtEnd ? -1 : unpacker.offset);
  return lua.list(unpacker.results);
}

function* safely(lua: NativeApi, callee: LuaFunction, args: readonly LuaValue[]): Task {
  const [succeeded, ...values] = yield* lua.allResults(lua.protectedCall(callee, args));
  return succeeded ? lua.list(values) : lua.pair(undefined, values[0]);
}

function instance(lua: NativeApi, wrap: (callee: LuaFunction) => LuaFunction): LuaTable {
  const packer = new Packer(lua);
  const pack = lua.variadic((args) => {
    if (args.length === 0) throw lua.argumentError(0, 'MessagePack pack needs input.');
    return packer.pack(args);
  });
  return lua.newModule({
    _NAME: 'cmsgpack',
    _VERSION: 'lua-cmsgpack 0.4.0',
    _DESCRIPTION: 'The functions of lua-cmsgpack, as bundled with Perilune',
    _COPYRIGHT: 'MIT licence, as part of Perilune',
    pack: wrap(pack),
    unpack: wrap(lua.function((data) => unpack(lua, data, 0, 0))),
    unpack_one: wrap(lua.function((data, offset) => unpack(lua, data, 1, lua.optionalIndex(offset, 2, 0)))),
    unpack_limit: wrap(
      lua.function((data, limit, offset) =>
        unpack(lua, data, lua.checkIndex(limit, 2), lua.optionalIndex(offset, 3, 0)),
      ),
    ),
  });
}

export const openCmsgpack: NativeModule = (lua) => {
  const cmsgpack = instance(lua, (callee) => callee);
  return registered(lua, 'cmsgpack', cmsgpack);
};

/** Its functions give nil and a message for an error. */
export const openSafeCmsgpack: NativeModule = (lua) => {
  const cmsgpack = instance(lua, (callee) => lua.variadic((args) => lua.perform(safely(lua, callee, args))));
  return registered(lua, 'cmsgpack_safe', cmsgpack);
};
