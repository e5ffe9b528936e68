import { PerVersion } from '../bytecode/per-version';
import type { LuaVersion } from '../bytecode/proto';
import type { Version } from '../runtime/state/version';
import { defineLua53 } from './lua53';
import { defineLua54 } from './lua54';

export const VERSIONS = new PerVersion<Version>({ '5.4': defineLua54, '5.3': defineLua53 });

/** A version of Lua. Nothing of it is built until it is first asked for. */
export function versionNamed(name: LuaVersion): Version {
  return VERSIONS.get(name);
}
