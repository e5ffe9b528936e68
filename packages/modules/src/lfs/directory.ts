/** `lfs.dir` */
import { opendirSync } from 'node:fs';
import type { LuaValue, NativeApi, NativeBody } from '@perilune/vm/native';
import { isBefore } from '../shared/versions';
import { checkPath } from './calls';

const TYPE_NAME = 'directory metatable';
const NAMES_PER_READ = 256;
/** What a string weighs beyond its bytes. */
const NAME_OVERHEAD = 25;

/** The names of a directory, read all at once so that no descriptor waits for a finalizer. */
class Listing {
  /** The names that are left, last first, until the listing is closed. */
  constructor(public names: string[] | undefined) {}
}

/** In the file system's own order, as C gets them. `readdirSync` would sort them. */
function readNames(lua: NativeApi, path: Buffer): string[] {
  const names = ['.', '..'];
  const directory = opendirSync(path, { encoding: 'latin1', bufferSize: NAMES_PER_READ });
  try {
    for (let size = 0, entry; (entry = directory.readSync()) !== null;) {
      size += NAME_OVERHEAD + entry.name.length;
      if (names.push(lua.countString(entry.name)) % NAMES_PER_READ !== 0) continue;
      lua.reserveString(size);
      lua.checkpoint();
    }
  } finally {
    directory.closeSync();
  }
  return names;
}

export function directoryFunction(lua: NativeApi): NativeBody {
  const checkListing = (value: LuaValue): Listing => lua.checkUserdata(value, 1, Listing, TYPE_NAME);
  const next = lua.function((value) => {
    const listing = checkListing(value);
    if (listing.names === undefined) throw lua.argumentError(1, 'closed directory');
    const name = listing.names.pop();
    if (name === undefined) listing.names = undefined;
    return name ?? lua.none();
  });
  const close = lua.function((value) => {
    const listing = checkListing(value);
    listing.names?.splice(0);
    listing.names = undefined;
    return lua.none();
  });
  const metatable = lua.newMetatable(TYPE_NAME, { __index: lua.newModule({ next, close }), __close: close });

  return (name) => {
    const path = checkPath(lua, name, 1);
    try {
      const names = readNames(lua, path).reverse();
      const listing = lua.newUserdata(new Listing(names), metatable, names);
      return isBefore(lua, '5.4') ? lua.pair(next, listing) : lua.list([next, listing, undefined, listing]);
    } catch (thrown) {
      throw lua.error(`cannot open ${path.toString('latin1')}: ${lua.systemError(thrown).message}`);
    }
  };
}
