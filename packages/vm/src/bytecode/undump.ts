import { CHUNK_SIGNATURE, ChunkError } from './chunk-format';
import { ChunkReader } from './chunk-reader';
import type { LuaVersion, Proto } from './proto';
import { verify } from './verify';
import { CHUNK_FORMATS, DEFAULT_VERSION, LUA_VERSIONS } from './versions';

export { ChunkError };

const LUAJIT_SIGNATURE = '\x1bLJ';

/** The version that a chunk's header names, if it is a binary chunk of a supported one. */
export function chunkVersion(bytes: string): LuaVersion | undefined {
  if (!bytes.startsWith(CHUNK_SIGNATURE)) return undefined;
  const versionByte = bytes.charCodeAt(CHUNK_SIGNATURE.length);
  return LUA_VERSIONS.find((version) => version === `${versionByte >> 4}.${versionByte & 15}`);
}

/**
 * Reads and verifies a binary chunk, or throws a `ChunkError`. Given a version, it takes only chunks of that one.
 * Like the reference, it ignores whatever follows the chunk.
 */
export function undump(bytes: string, chunkName: string, version?: LuaVersion): Proto {
  version ??= chunkVersion(bytes) ?? DEFAULT_VERSION;
  const format = CHUNK_FORMATS.get(version);
  function fail(cause: string, advice = ''): never {
    throw new ChunkError(`${displayName(chunkName)}: ${format.describeFailure(cause)}${advice}`);
  }

  if (bytes.startsWith(LUAJIT_SIGNATURE)) fail('not a binary chunk', recompileAdvice('LuaJIT'));
  const reader = new ChunkReader(bytes, version, format, fail);
  if (format.needsWholeHeader)
    reader.require(format.header.reduce((size, [field]) => size + field.length, CHUNK_SIGNATURE.length + 1));
  if (reader.bytes(CHUNK_SIGNATURE.length) !== CHUNK_SIGNATURE) fail('not a binary chunk');
  const versionByte = reader.byte();
  if (versionByte !== format.versionByte) fail('version mismatch', versionAdvice(versionByte));
  for (const [field, cause] of format.header) if (reader.bytes(field.length) !== field) fail(cause);

  const main = reader.function(undefined);
  if (main.upvalues.length !== (reader.closureSize ?? main.upvalues.length)) fail('upvalue count mismatch');
  verify(main, fail);
  return main;
}

function displayName(chunkName: string): string {
  if (chunkName[0] === '@' || chunkName[0] === '=') return chunkName.slice(1);
  return chunkName[0] === CHUNK_SIGNATURE[0] ? 'binary string' : chunkName;
}

function recompileAdvice(implementation: string): string {
  return `: the chunk is for ${implementation}, so compile its source again`;
}

/** What to add to "version mismatch", when the header names a version that exists. */
function versionAdvice(versionByte: number): string {
  const named = `${versionByte >> 4}.${versionByte & 15}`;
  if (LUA_VERSIONS.some((version) => version === named))
    return `: the chunk is for Lua ${named}, so --std=${named} is needed`;
  return named === '5.0' ? recompileAdvice('Lua 5.0') : '';
}
