/** `lfs.attributes` and `lfs.symlinkattributes`. */
import { lstatSync, readlinkSync, statSync } from 'node:fs';
import type { BigIntStats } from 'node:fs';
import type { LuaValue, NativeApi, NativeBody, Outcome } from '@perilune/vm/native';
import { attempt, checkPath } from './calls';

function modeOf(stats: BigIntStats): string {
  if (stats.isFile()) return 'file';
  if (stats.isDirectory()) return 'directory';
  if (stats.isSymbolicLink()) return 'link';
  if (stats.isSocket()) return 'socket';
  if (stats.isFIFO()) return 'named pipe';
  if (stats.isCharacterDevice()) return 'char device';
  return stats.isBlockDevice() ? 'block device' : 'other';
}

function permissionsOf(stats: BigIntStats): string {
  return Array.from('rwxrwxrwx', (letter, index) => (Number(stats.mode) & (0o400 >> index) ? letter : '-')).join('');
}

function seconds(nanoseconds: bigint): bigint {
  return (nanoseconds < 0n ? nanoseconds - 999999999n : nanoseconds) / 1000000000n;
}

const ATTRIBUTES = new Map<string, (stats: BigIntStats) => string | bigint>([
  ['mode', modeOf],
  ['dev', (stats) => stats.dev],
  ['ino', (stats) => stats.ino],
  ['nlink', (stats) => stats.nlink],
  ['uid', (stats) => stats.uid],
  ['gid', (stats) => stats.gid],
  ['rdev', (stats) => stats.rdev],
  ['access', (stats) => seconds(stats.atimeNs)],
  ['modification', (stats) => seconds(stats.mtimeNs)],
  ['change', (stats) => seconds(stats.ctimeNs)],
  ['size', (stats) => stats.size],
  ['permissions', permissionsOf],
  ['blocks', (stats) => stats.blocks],
  ['blksize', (stats) => stats.blksize],
]);

export function attributeFunctions(lua: NativeApi): Record<string, NativeBody> {
  const toLua = (value: string | bigint): LuaValue => (typeof value === 'string' ? value : lua.integer(value));

  /** @param request the name of one attribute, or a table to fill with all */
  function describe(path: Buffer, request: LuaValue, stat: typeof statSync): Outcome {
    function read(): Outcome {
      const stats = stat(path, { bigint: true });
      const name = lua.toText(request);
      if (name !== undefined) {
        const attribute = ATTRIBUTES.get(name);
        if (attribute === undefined) throw lua.error(`invalid attribute name '${name}'`);
        return toLua(attribute(stats));
      }
      const table = lua.isTable(request) ? request : lua.newTable();
      for (const [key, attribute] of ATTRIBUTES) table.setString(key, toLua(attribute(stats)));
      if (stats.isSymbolicLink()) table.setString('target', readlinkSync(path, 'latin1'));
      return table;
    }
    return attempt(lua, read, `cannot obtain information from file '${path.toString('latin1')}': `);
  }

  return {
    attributes: (name, request) => describe(checkPath(lua, name, 1), request, statSync),
    symlinkattributes: (name, request) => {
      const path = checkPath(lua, name, 1);
      if (request !== 'target') return describe(path, request, lstatSync);
      return attempt(lua, () => readlinkSync(path, 'latin1'), 'could not obtain link target: ');
    },
  };
}
