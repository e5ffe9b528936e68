// Leaves the `prepare` script out of the tarball's package.json. A checkout and a git URL need it, but npm warns of it
// in a tarball, although it never runs it there. `npm pack` calls this with `begin`, and then with `end`.
import { copyFileSync, existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';

const MANIFEST = 'package.json';
const ORIGINAL = 'package.json.orig';

// A pack that was cut short has left the original aside too.
if (existsSync(ORIGINAL)) renameSync(ORIGINAL, MANIFEST);
if (process.argv[2] === 'begin') {
  const manifest = JSON.parse(readFileSync(MANIFEST, 'utf8'));
  delete manifest.scripts.prepare;
  copyFileSync(MANIFEST, ORIGINAL);
  writeFileSync(MANIFEST, `${JSON.stringify(manifest, undefined, 2)}\n`);
}
