/** Which version of Lua a command line asks for. */
import { statSync } from 'node:fs';
import { chunkVersion, DEFAULT_VERSION, LUA_VERSIONS, prepareSourceFile } from '@perilune/vm/bytecode';
import type { LuaVersion } from '@perilune/vm/bytecode';
import type { Host } from '@perilune/vm/internal';
import { toBytes, toPath } from '@perilune/vm/node';
import { Failure } from './failure';

/** The package's version, which the bundler fills in. */
declare const RELEASE: string;

/** Enough for a `#!` line and a chunk's header. */
export const HEAD_SIZE = 4096;

export const banner = (version: LuaVersion): string => `Lua ${version}  Perilune ${RELEASE}`;

/** The start of a file, if reading it takes nothing away, as it would from a pipe. */
export function headOfFile(host: Host, path: string): string {
  try {
    if (!statSync(toPath(path)).isFile() || path.startsWith('/dev/')) return '';
    const file = host.open(path, 'r');
    const head = file.read(HEAD_SIZE);
    file.close();
    return head;
  } catch {
    // Loading the script reports the cause.
    return '';
  }
}

/** `--std` decides, then the header of a script that is a binary chunk, then the environment. */
export function chooseVersions(option: string | undefined, readHead: () => string): readonly LuaVersion[] {
  const script = option === undefined ? prepareSourceFile(readHead()) : undefined;
  const ofScript = script?.kind === 'binary' ? chunkVersion(script.bytes) : undefined;
  const given = option ?? ofScript ?? (process.env.PERILUNE_STD || DEFAULT_VERSION);
  if (given === 'all') return LUA_VERSIONS;
  const versions = given.split(',') as LuaVersion[];
  if (versions.every((version) => LUA_VERSIONS.includes(version))) return [...new Set(versions)];
  const setting = option === undefined ? `PERILUNE_STD is '${toBytes(given)}'` : `'--std' is '${given}'`;
  throw new Failure(`${setting}, but must be one of ${LUA_VERSIONS.join(', ')}, a list of those, or all`);
}
