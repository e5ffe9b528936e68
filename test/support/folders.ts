import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

let parent: string | undefined;

/** A new folder holding the given files (relative path to byte string). It is removed when this process exits. */
export function temporaryFolder(files: Record<string, string> = {}): string {
  if (parent === undefined) {
    const created = (parent = realpathSync(mkdtempSync(join(tmpdir(), 'perilune-'))));
    process.on('exit', () => rmSync(created, { recursive: true, force: true }));
  }
  const folder = mkdtempSync(join(parent, 'test-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content, 'latin1');
  }
  return folder;
}
