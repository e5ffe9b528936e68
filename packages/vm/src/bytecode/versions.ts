import type { ChunkFormat } from './chunk-format';
import { format53 } from './chunk-format53';
import { format54 } from './chunk-format54';
import { PerVersion } from './per-version';
import type { LuaVersion } from './proto';

export const DEFAULT_VERSION: LuaVersion = '5.4';
export const LUA_VERSIONS: readonly LuaVersion[] = ['5.1', '5.2', '5.3', '5.4', '5.5'];

export const CHUNK_FORMATS = new PerVersion<ChunkFormat>({ '5.3': format53, '5.4': format54 });
