/**
 * Runs a tool by way of its launcher: one that `perilune install` has written, or a wrapper of LuaRocks's. Both are
 * shell scripts and never valid Lua. The command line is rewritten to run the Lua script that they stand for, so that
 * `lua --coverage "$(which busted)"` works.
 */
import { readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fromBytes, toBytes, toPath } from '@perilune/vm/node';
import { parseOptions } from './options';

const LARGEST_LAUNCHER = 16_384;
/** Among a tool's arguments, `--perilune-NAME` is our option `--NAME`. The plain names may be the tool's own. */
const PREFIX = '--perilune-';

/** All in byte strings. */
interface Tool {
  readonly version: string | undefined;
  /** Lua that sets the search paths. */
  readonly preparation: string;
  readonly script: string;
}

/** The text of a shell script that is small enough to be a launcher. */
function readShellScript(path: string): string | undefined {
  try {
    const stats = statSync(toPath(path), { throwIfNoEntry: false });
    if (!stats?.isFile() || stats.size > LARGEST_LAUNCHER || path.startsWith('/dev/')) return undefined;
    const text = readFileSync(toPath(path), 'latin1');
    return text.startsWith('#!/bin/sh\n') ? text : undefined;
  } catch {
    // Loading the script reports the cause.
    return undefined;
  }
}

function quote(bytes: string): string {
  return `"${bytes.replace(/[^\w/.: -]/g, (byte) => `\\${`${byte.charCodeAt(0)}`.padStart(3, '0')}`)}"`;
}

/** Under another version than its own, a tool gets that version's rocks where there are any. */
function searchPaths(tree: string, version: string): string {
  const library = process.platform === 'win32' ? 'dll' : 'so';
  return `local tree, own, now = ${quote(tree)}, ${quote(version)}, _VERSION:sub(5)
    local function at(kind, version, ending) return tree .. "/" .. kind .. "/lua/" .. version .. "/?" .. ending .. ";" end
    local function lua(version) return at("share", version, ".lua") .. at("share", version, "/init.lua") end
    package.path = lua(now) .. (now == own and "" or lua(own)) .. package.path
    package.cpath = at("lib", now, ".js") .. at("lib", now, ".${library}") .. package.cpath`.replace(/\n +/g, ' ');
}

function toolOfLauncher(text: string, path: string): Tool | undefined {
  const record = /^\/\/ perilune-tool (.*)/m.exec(text)?.[1];
  try {
    const { std, tree, script } = JSON.parse(fromBytes(record ?? '')) as Record<string, string>;
    const folder = dirname(realpathSync(toPath(path)));
    const locate = (relative: string): string => toBytes(resolve(folder, relative));
    return { version: std, preparation: searchPaths(locate(tree), std), script: locate(script) };
  } catch {
    // It is some other script.
    return undefined;
  }
}

function toolOfWrapper(text: string): Tool | undefined {
  const word = String.raw`'((?:'\\''|[^'])*)'`;
  const match = new RegExp(String.raw`^(?:\w+=${word} )?exec ${word} -e ${word} ${word} "\$@"$`, 'm').exec(text);
  if (match === null) return undefined;
  const [preparation, script] = match.slice(3).map((quoted) => quoted.replaceAll(`'\\''`, `'`));
  return { version: /\/rocks-(5\.\d)\//.exec(script)?.[1], preparation, script };
}

/** The arguments as they are, unless the script is a launcher. */
export function followLauncher(args: readonly string[]): readonly string[] {
  const { scriptIndex, end } = parseOptions(args);
  const text = scriptIndex === undefined || args[scriptIndex] === '-' ? undefined : readShellScript(args[scriptIndex]);
  if (scriptIndex === undefined || text === undefined) return args;
  const tool = toolOfLauncher(text, args[scriptIndex]) ?? toolOfWrapper(text);
  if (tool === undefined) return args;
  const rest = args.slice(scriptIndex + 1);
  const limit = rest.includes('--') ? rest.indexOf('--') : rest.length;
  const isOurs = (word: string, position: number): boolean => position < limit && word.startsWith(PREFIX);
  return [
    ...(tool.version === undefined || process.env.PERILUNE_STD ? [] : [`--std=${tool.version}`]),
    ...['-e', tool.preparation],
    ...args.slice(0, end),
    ...rest.filter(isOurs).map((word) => `--${word.slice(PREFIX.length)}`),
    // An option that lacks its value must not take the script for it.
    '--',
    tool.script,
    ...rest.filter((word, position) => !isOurs(word, position)),
  ];
}
