/** LuaFileSystem 1.9. */
import { linkSync, mkdirSync, realpathSync, rmdirSync, symlinkSync, utimesSync } from 'node:fs';
import type { NativeModule } from '@perilune/vm/native';
import { attributeFunctions } from './attributes';
import { attempt, checkPath } from './calls';
import { directoryFunction } from './directory';
import { checkOpenFile, lockFunctions } from './locks';

/** `process.cwd` would decode the name, and remember a directory that has since been moved. */
function currentDirectory(): string {
  return process.platform === 'win32'
    ? Buffer.from(process.cwd()).toString('latin1')
    : realpathSync.native('.', 'latin1');
}

export const openLfs: NativeModule = (lua) => {
  const lfs = lua.newModule({
    _VERSION: 'LuaFileSystem 1.9.0',
    _DESCRIPTION: 'The functions of LuaFileSystem, as bundled with Perilune',
    ...attributeFunctions(lua),
    ...lockFunctions(lua),
    dir: directoryFunction(lua),
    currentdir: () => attempt(lua, currentDirectory, 'get_dir getcwd() failed: '),
    chdir: (name) => {
      const path = checkPath(lua, name, 1);
      try {
        process.chdir(path.toString());
        return true;
      } catch (thrown) {
        const { message } = lua.systemError(thrown);
        const text = `Unable to change working directory to '${path.toString('latin1')}'\n${message}\n`;
        return lua.pair(undefined, lua.countString(text));
      }
    },
    mkdir: (name) => attempt(lua, () => mkdirSync(checkPath(lua, name, 1), 0o775)),
    rmdir: (name) => attempt(lua, () => rmdirSync(checkPath(lua, name, 1))),
    link: (target, name, symbolic) => {
      const link = lua.isTruthy(symbolic) ? symlinkSync : linkSync;
      return attempt(lua, () => link(checkPath(lua, target, 1), checkPath(lua, name, 2)));
    },
    touch: lua.variadic((args) => {
      const path = checkPath(lua, args[0], 1);
      const access = args.length === 1 ? Date.now() / 1000 : Math.trunc(lua.checkDouble(args[1] ?? 0, 2));
      const modification = lua.optionalIndex(args[2], 3, access);
      // As numbers, Node would take times before 1970 to mean now.
      return attempt(lua, () => utimesSync(path, new Date(access * 1000), new Date(modification * 1000)));
    }),
    setmode: (file, mode) => {
      const open = checkOpenFile(lua, file, 'setmode');
      return lua.pair(true, open.setMode(lua.checkOption(mode, 2, ['binary', 'text'])));
    },
  });
  lua.globals.setString('lfs', lfs);
  return lfs;
};
