/** LuaSystem: the time functions that make up 0.2, and the environment and random bytes of later releases. */
import type { NativeApi, NativeModule } from '@perilune/vm/native';
import { isattyFunction } from './term';

/** The most that `getRandomValues` fills at once. */
const RANDOM_BLOCK = 65536;

function randomBytes(lua: NativeApi, count: number): string {
  const bytes = Buffer.alloc(count);
  for (let start = 0; start < count; start += RANDOM_BLOCK) {
    lua.checkpoint();
    crypto.getRandomValues(bytes.subarray(start, start + RANDOM_BLOCK));
  }
  return bytes.toString('latin1');
}

export const openSystemCore: NativeModule = (lua) =>
  lua.newModule({
    _VERSION: 'LuaSystem 0.2.1',
    windows: process.platform === 'win32',
    gettime: () => lua.float(Date.now() / 1000),
    monotime: () => lua.float(Number(process.hrtime.bigint()) / 1e9),
    sleep: (duration) => {
      const seconds = lua.checkDouble(duration, 1);
      if (seconds > 0) lua.host.sleep(seconds);
      return lua.none();
    },
    isatty: isattyFunction(lua),
    getenv: (variable) => {
      const name = lua.checkString(variable, 1);
      lua.spend(name.length >> 4);
      return lua.host.environment(name);
    },
    getenvs: () => {
      lua.checkpoint();
      const table = lua.newTable();
      for (const name of Object.keys(process.env).map(lua.toBytes)) table.setString(name, lua.host.environment(name));
      return table;
    },
    setenv: (variable, value) => {
      const name = lua.fromBytes(lua.checkString(variable, 1));
      if (!/^[^=\0]+$/.test(name)) return false;
      if (value === undefined) delete process.env[name];
      else process.env[name] = lua.fromBytes(lua.checkString(value, 2));
      (lua.host as { forgetEnvironment?(): void }).forgetEnvironment?.();
      return true;
    },
    random: (length) => {
      const count = lua.optionalIndex(length, 1, 1);
      if (count < 0) return lua.pair(undefined, 'invalid number of bytes, must not be less than 0');
      lua.reserveString(count);
      return lua.countString(randomBytes(lua, count));
    },
  });
