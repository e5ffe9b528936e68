/** Locks on directories and files. */
import { rmSync, symlinkSync, writeFileSync } from 'node:fs';
import type { LuaValue, NativeApi, NativeBody, OpenFile, Outcome } from '@perilune/vm/native';
import { checkPath } from './calls';

const TYPE_NAME = 'lock metatable';
const FLOCK_OPTIONS: Record<string, string | undefined> = { r: '-s', w: '-x', u: '-u' };

class DirectoryLock {
  constructor(public file: Buffer | undefined) {}
}

export function checkOpenFile(lua: NativeApi, value: LuaValue, caller: string): OpenFile {
  const file = lua.checkFile(value, 1);
  if (file === undefined) throw lua.error(`${caller}: closed file`);
  return file;
}

/**
 * Node cannot lock a file, but flock(1) can lock a descriptor that it inherits, and the lock stays with that
 * descriptor after the command has ended. Gives the code of the error, if there is one.
 */
function flock({ descriptor, readable, writable }: OpenFile, mode: string): string | undefined {
  if (descriptor === undefined || (mode === 'r' && !readable) || (mode === 'w' && !writable)) return 'EBADF';
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- it takes milliseconds to load
  const { spawnSync } = require('node:child_process') as typeof import('node:child_process');
  try {
    const { status } = spawnSync('flock', ['-n', FLOCK_OPTIONS[mode] as string, '0'], {
      stdio: [descriptor, 'ignore', 'ignore'],
    });
    return status === 0 ? undefined : status === 1 ? 'EAGAIN' : 'ENOTSUP';
  } catch {
    // The runtime allows no children.
    return 'ENOTSUP';
  }
}

export function lockFunctions(lua: NativeApi): Record<string, NativeBody> {
  const failure = (error: unknown): Outcome => lua.pair(undefined, lua.systemError(error).message);

  const free = lua.function((value) => {
    const lock = lua.checkUserdata(value, 1, DirectoryLock, TYPE_NAME);
    if (lock.file !== undefined) rmSync(lock.file, { force: true });
    lock.file = undefined;
    return lua.none();
  });
  const metatable = lua.newMetatable(TYPE_NAME, { __index: lua.newModule({ free }), __gc: free });

  function lockFile(file: OpenFile, mode: string, range: LuaValue[], firstOfRange: number): Outcome {
    range.forEach((bound, index) => lua.optionalIndex(bound, firstOfRange + index, 0));
    if (FLOCK_OPTIONS[mode] === undefined) throw lua.error('lock: invalid mode');
    lua.checkpoint();
    const code = flock(file, mode);
    return code === undefined ? true : failure({ code });
  }

  return {
    lock: (file, mode, start, length) =>
      lockFile(checkOpenFile(lua, file, 'lock'), lua.checkString(mode, 2).charAt(0), [start, length], 3),
    unlock: (file, start, length) => lockFile(checkOpenFile(lua, file, 'unlock'), 'u', [start, length], 2),
    lock_dir: (directory) => {
      const file = Buffer.concat([checkPath(lua, directory, 1), Buffer.from('/lockfile.lfs')]);
      try {
        if (process.platform === 'win32') writeFileSync(file, '', { flag: 'wx' });
        else symlinkSync('lock', file);
      } catch (thrown) {
        return failure(thrown);
      }
      return lua.newUserdata(new DirectoryLock(file), metatable);
    },
  };
}
