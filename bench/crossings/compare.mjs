// The time of each kind of crossing and the peak memory of its process, beside those of fengari and wasmoon.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { kinds } from './kinds.mjs';

const script = fileURLToPath(new URL('measure.mjs', import.meta.url));

function measure(engine, kind, folder) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [script, engine, kind, folder], { encoding: 'utf8' });
  if (status === 0) return JSON.parse(stdout);
  const problem = `${engine} failed at '${kind}': ${/^\w*Error: .*/m.exec(stderr)?.[0] ?? stderr}`;
  if (engine === 'perilune') throw new Error(problem);
  console.error(problem);
  return undefined;
}

const cell = (figures) =>
  figures ? `${figures.microseconds.toFixed(2)} µs, ${figures.megabytes.toFixed(0)} MB` : 'fails';

/** @param folder where the peers are installed, if they are to be measured */
export function compareCrossings(part, folder) {
  const chosen = Object.keys(kinds).filter((kind) => kind.includes(part));
  if (chosen.length === 0) return;
  const engines = folder === undefined ? ['perilune'] : ['perilune', 'fengari', 'wasmoon'];
  const printRow = (title, cells) => console.log(title.padEnd(30) + cells.map((text) => text.padStart(21)).join(''));
  printRow('One crossing, and peak memory', folder === undefined ? engines : [...engines, 'time over the best']);
  for (const kind of chosen) {
    const [ours, ...peers] = engines.map((engine) => measure(engine, kind, folder ?? '.'));
    const best = Math.min(...peers.map((figures) => figures?.microseconds ?? Infinity));
    printRow(kind, [
      ...[ours, ...peers].map(cell),
      ...(best < Infinity ? [(ours.microseconds / best).toFixed(2)] : []),
    ]);
  }
  console.log();
}
