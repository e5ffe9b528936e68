/** The `struct` library, as Redis has it: the forerunner of `string.pack`, with other options and fewer checks. */
import type { NativeApi, NativeModule } from '@perilune/vm/native';
import { registered } from '../shared/versions';
import { Format } from './format';
import { Packer } from './packer';
import { Unpacker } from './unpacker';

/** Letters and digits that mean nothing are passed over here, and only here. */
function sizeOf(lua: NativeApi, format: Format): number {
  let size = 0;
  while (format.advance()) {
    const { kind, letter } = format;
    if (kind === 'ended' || kind === 'counted') {
      throw lua.argumentError(1, `option '${kind === 'ended' ? 's' : 'c0'}' has no fixed size`);
    }
    if (kind === 'unknown' && !/[a-z\d]/i.test(letter)) throw format.refusal();
    size += format.paddingAt(size) + format.size;
  }
  return size;
}

export const openStruct: NativeModule = (lua) => {
  const packer = new Packer(lua);
  const struct = lua.newModule({
    pack: lua.variadic((args) => packer.pack(args)),
    unpack: (source, packed, start) => {
      const format = new Format(lua, lua.checkString(source, 1));
      const data = lua.checkString(packed, 2);
      const position = lua.optionalIndex(start, 3, 1);
      if (position === 0) throw lua.argumentError(3, 'offset must be 1 or greater');
      const unpacker = new Unpacker(lua, data, position - 1);
      unpacker.unpack(format);
      unpacker.results.push(unpacker.offset + 1);
      return lua.list(unpacker.results);
    },
    size: (source) => sizeOf(lua, new Format(lua, lua.checkString(source, 1))),
  });
  return registered(lua, 'struct', struct);
};
