/**
 * The commands of rocks, in node_modules/.bin. A launcher is both a shell script, which only replaces itself with Node,
 * and the JavaScript that Node then runs. That hands the launcher to `lua` as its script, and `lua` reads the comment
 * that says what to run (lua-cli's tool-launcher.ts). So `lua OPTIONS LAUNCHER` works as well. Paths within the project
 * are relative.
 */
import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import type { LuaVersion } from '@perilune/vm/bytecode';
import type { Progress } from './progress';
import type { Project } from './project';

export interface Command {
  readonly name: string;
  /** The file in the rock's own folder. */
  readonly file: string;
  readonly isLua: boolean;
}

interface Tool {
  readonly std: LuaVersion;
  readonly tree: string;
  readonly script: string;
}

/** It has Node start only as many background threads as there are cores to spare. */
const NODE = 'node --v8-pool-size=0';
const MARK = '// perilune-tool ';
/** Such a name is plain text to every shell. */
const SAFE_NAME = /^\w[\w.+-]*$/;

/** JSON that is also a literal, and one line, to JavaScript. */
const literal = (value: unknown): string =>
  JSON.stringify(value).replace(/[\u2028\u2029]/g, (character) => `\\u${character.charCodeAt(0).toString(16)}`);

/** The project's own Perilune comes before the one that wrote this, which may be global or in npx's cache. */
const launcher = (tool: Tool, lua: string): string => `#!/bin/sh
':' //; exec ${NODE} "$0" "$@"
${MARK}${literal(tool)}
for (const name of ${literal(['perilune/bin/lua', '@perilune/lua-cli/bin/lua', lua])}) {
  try {
    process.argv.splice(1, 0, require.resolve(name));
  } catch {
    continue;
  }
  return require(process.argv[1]);
}
console.error('Perilune is no longer where it was. Install it, and run "npx perilune install" again.');
process.exitCode = 1;
`;

/** Only in a subroutine is %~dp0 right however the file was called. */
const batchFile = (name: string): string =>
  `@echo off
setlocal
call :locate
${NODE} "%dp0%${name}" %*
exit /b %errorlevel%
:locate
set "dp0=%~dp0"
exit /b
`.replaceAll('\n', '\r\n');

/** What an entry of the folder runs, if it is one of ours. */
function targetOf(bin: string, name: string, tree: string): string | undefined {
  const path = join(bin, name);
  const stats = lstatSync(path);
  if (stats.isSymbolicLink()) {
    const target = resolve(bin, readlinkSync(path));
    return target.startsWith(tree + sep) ? target : undefined;
  }
  const line = stats.isFile() ? readFileSync(path, 'utf8').split('\n', 3)[2] : undefined;
  return line?.startsWith(MARK) ? resolve(bin, (JSON.parse(line.slice(MARK.length)) as Tool).script) : undefined;
}

/** Gives the names of those that it has written. A launcher whose rock has gone is removed. */
export function writeLaunchers(
  { folder, tree }: Project,
  commands: readonly Command[],
  version: LuaVersion,
  lua: string,
  progress: Progress,
): string[] {
  const given = join(folder, 'node_modules/.bin');
  if (commands.length === 0 && !existsSync(given)) return [];
  mkdirSync(given, { recursive: true });
  const bin = realpathSync(given);
  const fromBin = (path: string): string => relative(bin, path).replaceAll(sep, '/');

  for (const name of readdirSync(bin).filter((name) => !name.endsWith('.cmd'))) {
    const target = targetOf(bin, name, tree);
    if (target === undefined || (existsSync(target) && commands.every((command) => command.name !== name))) continue;
    for (const file of [name, `${name}.cmd`]) rmSync(join(bin, file), { force: true });
  }

  const taken = readdirSync(bin);
  function obstacleTo({ name, isLua }: Command): string | undefined {
    if (!SAFE_NAME.test(name)) return 'its name has characters that a shell would act on';
    if (taken.includes(name) || name === 'node') return 'another command has that name';
    return isLua || process.platform !== 'win32' ? undefined : 'it is not written in Lua';
  }

  return commands.flatMap((command) => {
    const { name, file, isLua } = command;
    const path = join(bin, name);
    const obstacle = obstacleTo(command);
    if (obstacle !== undefined) {
      progress.warn(`'${name}' gets no launcher, since ${obstacle}. It is in lua_modules/bin`);
      return [];
    }
    if (isLua) {
      const tool = { std: version, tree: fromBin(tree), script: fromBin(file) };
      writeFileSync(path, launcher(tool, lua), { mode: 0o777, flag: 'wx' });
      // Also elsewhere than on Windows, since a project's folder may be shared with it.
      writeFileSync(`${path}.cmd`, batchFile(name));
    } else symlinkSync(fromBin(join(tree, 'bin', name)), path);
    return [name];
  });
}
