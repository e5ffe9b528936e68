/**
 * Leads LuaRocks to the system's Lua headers, for rocks with C in them. It looks for them beside the interpreter that it
 * has found, and there are none beside this one.
 */
import { existsSync, readFileSync, readlinkSync } from 'node:fs';
import { addLastResort, native } from '@perilune/vm/internal';
import type { Feature } from '../feature';

/** Where an installed LuaRocks keeps the settings of its build. Debian's and a checkout have none. */
const SETTINGS = 'luarocks.core.hardcoded';
/** How LuaRocks asks a `lua` on PATH what it is. */
const QUESTION = 'io.write(_VERSION:sub(5))';

function headersUnder(prefix: string, version: string): string | undefined {
  const folders = [`${prefix}/include/lua${version}`, `${prefix}/include/lua/${version}`];
  return folders.find((folder) => existsSync(`${folder}/lua.h`));
}

/** Whether the question comes, perhaps through a shell, from a LuaRocks that another Lua runs, and that is searching. */
function isAskedByForeignLuaRocks(): boolean {
  try {
    for (let id = process.ppid, left = 2; left > 0; left--) {
      const words = readFileSync(`/proc/${id}/cmdline`, 'latin1').split('\0');
      if (words.some((word) => /(^|\/)luarocks[^/ ]*$/.test(word)))
        return (
          readlinkSync(`/proc/${id}/exe`) !== process.execPath && !words.some((word) => word.startsWith('--lua-dir'))
        );
      id = Number(/^PPid:\s*(\d+)/m.exec(readFileSync(`/proc/${id}/status`, 'latin1'))?.[1]);
    }
  } catch {
    // Only Linux tells.
  }
  return false;
}

export const luarocks: Feature = {
  options: {},

  attach(session, given) {
    if (given.has('sandbox')) return;
    const { vm } = session;
    const version = vm.version.name;
    // Without an answer it goes on along PATH, to the system's own Lua.
    if (process.argv[3] === QUESTION && existsSync(`/usr/bin/lua${version}`) && headersUnder('/usr', version)) {
      if (isAskedByForeignLuaRocks()) session.exit(0);
    }
    addLastResort(vm, (name) => {
      if (
        name !== SETTINGS ||
        process.argv.some((word) => /^--lua-(version|dir)/.test(word) && !word.endsWith(version))
      )
        return undefined;
      const folder = ['/usr/local', '/opt/homebrew', '/usr']
        .map((prefix) => headersUnder(prefix, version))
        .find(Boolean);
      if (folder === undefined) return undefined;
      const settings = vm.newTable();
      settings.setString('LUA_INCDIR', folder);
      return native(vm, () => settings);
    });
  },
};
