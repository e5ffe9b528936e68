// The programs: programs/<group>/<name>.lua. A line `-- needs: a, b` names what a program asks of an engine
// (see `lacks` in engines.mjs) or, by any other word, a Lua library from Debian's packages.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const groups = ['language', 'library', 'real', 'modules', 'startup', 'memory'];

/** Debian installs every pure Lua library here, and only some of them for later versions. */
export const libraries = '/usr/share/lua/5.1';

const engineFeatures = ['5.3', 'wide integers', 'lfs', 'lpeg'];

function readProgram(group, file) {
  const needs = /^-- needs: (.*)$/m.exec(readFileSync(file, 'utf8'))?.[1].split(', ') ?? [];
  const isPresent = (need) => existsSync(join(libraries, need)) || existsSync(join(libraries, `${need}.lua`));
  const missing = needs.filter((need) => !engineFeatures.includes(need) && !isPresent(need));
  return { group, name: basename(file, '.lua'), file, needs, missing };
}

/** The programs of which a filter names the group or a part of the name; without filters, all. */
export function findPrograms(filters) {
  const all = groups.flatMap((group) => {
    const folder = fileURLToPath(new URL(`programs/${group}`, import.meta.url));
    return readdirSync(folder).map((name) => readProgram(group, join(folder, name)));
  });
  const matches = (program, filter) => program.group === filter || program.name.includes(filter);
  const unknown = filters.find((filter) => !all.some((program) => matches(program, filter)));
  if (unknown !== undefined) throw new Error(`no program or group matches '${unknown}'`);
  return all.filter((program) => filters.length === 0 || filters.some((filter) => matches(program, filter)));
}
