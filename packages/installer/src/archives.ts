/** Unpacks archives. Nothing is written outside the folder that is given. */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, resolve, sep } from 'node:path';
import { extract } from 'tar';
import { Open } from 'unzipper';
import { Failure } from './failure';

const END_OF_DIRECTORY = Buffer.from('PK\x05\x06', 'latin1');
const EXECUTABLE = 0o100;

/** unzipper's own words for this are such as `FILE_ENDED`. */
function damaged(): never {
  throw new Failure('it is damaged, or encrypted');
}

export async function unzip(file: string, folder: string): Promise<void> {
  const archive = readFileSync(file);
  const end = archive.lastIndexOf(END_OF_DIRECTORY);
  if (end < 0) throw new Failure('it is not a zip archive, or only a part of one');
  const { files } = await Open.buffer(archive, { tailSize: archive.length - end }).catch(damaged);
  const top = resolve(folder) + sep;
  for (const entry of files) {
    const path = resolve(top, entry.path.replaceAll('\\', '/'));
    if (!(path + sep).startsWith(top)) throw new Failure(`its entry '${entry.path}' leads outside it`);
    mkdirSync(entry.type === 'Directory' ? path : dirname(path), { recursive: true });
    const mode = (entry.externalFileAttributes >>> 16) & EXECUTABLE ? 0o777 : 0o666;
    if (entry.type === 'File') writeFileSync(path, await entry.buffer().catch(damaged), { mode });
  }
}

/** The archive may be compressed with gzip. An entry that cannot be made, such as a link on Windows, is left out. */
export function untar(file: string, folder: string, part?: { strip: number; filter(path: string): boolean }): void {
  extract({ file, cwd: folder, sync: true, preserveOwner: false, ...part });
}
