// The programs: programs/<group>/<name>.lua. A line `-- needs: a, b` names what a program asks of an engine
// (see `lacks` in engines.mjs) or, by any other word, a Lua library from Debian's packages.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { outsidePrograms } from './outside.mjs';

export const groups = ['language', 'library', 'idioms', 'real', 'modules', 'startup', 'memory'];

/** Debian installs every pure Lua library here, and only some of them for later versions. */
export const libraries = '/usr/share/lua/5.1';

const engineFeatures = ['5.2', '5.3', 'wide integers', 'lfs', 'lpeg', 'luasql'];

function readProgram(group, file) {
  const needs = /^-- needs: (.*)$/m.exec(readFileSync(file, 'utf8'))?.[1].split(', ') ?? [];
  const isPresent = (need) => existsSync(join(libraries, need)) || existsSync(join(libraries, `${need}.lua`));
  const missing = needs.filter((need) => !engineFeatures.includes(need) && !isPresent(need));
  return { group, name: basename(file, '.lua'), args: [file, libraries], needs, missing };
}

/** The programs of which a filter names the group or a part of the name; without filters, all. Paths of folders take the place of our own programs. */
export function findPrograms(words) {
  const folders = words.filter((word) => /[\\/]/.test(word));
  const filters = words.filter((word) => !folders.includes(word));
  const all =
    folders.length > 0
      ? folders.flatMap(outsidePrograms)
      : groups.flatMap((group) => {
          const folder = fileURLToPath(new URL(`programs/${group}`, import.meta.url));
          return readdirSync(folder).map((name) => readProgram(group, join(folder, name)));
        });
  const matches = (program, filter) => program.group === filter || program.name.includes(filter);
  const unknown = filters.find((filter) => !all.some((program) => matches(program, filter)));
  if (unknown !== undefined) throw new Error(`no program or group matches '${unknown}'`);
  return all.filter((program) => filters.length === 0 || filters.some((filter) => matches(program, filter)));
}
