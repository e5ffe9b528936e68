/**
 * Bounds a cache folder without listing it at each write. Writers add a byte to a tally file for each block that they
 * write, and the one that finds the tally at a quarter of the limit brings the folder down to three quarters.
 */
import { appendFileSync, lstatSync, readdirSync, rmSync, statSync } from 'node:fs';

const BLOCK = 4096;
const TALLY = 'perilune-tally';
/** An entry, or one that is being written. The folder may hold the user's own files too. */
const OUR_FILE = /^[\da-f]{8}-.+\.perilune(\.\w+)?$/;

const blocksOf = (bytes: number): number => Math.ceil(bytes / BLOCK);

/** Keeps the files that were last used, as far as the file system takes note of reading. */
function evict(folder: string, room: number): void {
  const files = readdirSync(folder).flatMap((name) => {
    const path = `${folder}/${name}`;
    const stats = OUR_FILE.test(name) ? lstatSync(path, { throwIfNoEntry: false }) : undefined;
    return stats?.isFile() ? [{ path, size: stats.size, used: Math.max(stats.atimeMs, stats.mtimeMs) }] : [];
  });
  for (const { path, size } of files.sort((left, right) => right.used - left.used)) {
    if ((room -= blocksOf(size) * BLOCK) < 0) rmSync(path, { force: true });
  }
}

/** Makes room for an entry that is about to be written. Gives false if it is too large to keep. */
export function makeRoom(folder: string, bytes: number, limit: number): boolean {
  const allowance = limit / 4;
  if (bytes > allowance) return false;
  const tally = `${folder}/${TALLY}`;
  const written = (statSync(tally, { throwIfNoEntry: false })?.size ?? 0) * BLOCK;
  if (written + bytes > allowance) {
    evict(folder, limit - allowance);
    rmSync(tally, { force: true });
  }
  appendFileSync(tally, '.'.repeat(blocksOf(bytes)), { mode: 0o600 });
  return true;
}
