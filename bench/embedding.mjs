// Times what the embedding API and the command's options cost: making a state, each kind of crossing between Lua
// and JavaScript, and whole runs with an option on.
// Usage: node bench/embedding.mjs [--only=crossings|options] [--peers-from=FOLDER] [part of a name]
// The folder is one where `npm install fengari fengari-interop wasmoon` has been run.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { Lua } from '@perilune/vm';
import { compareCrossings } from './crossings/compare.mjs';

const { values: given, positionals } = parseArgs({
  options: { only: { type: 'string' }, 'peers-from': { type: 'string' } },
  allowPositionals: true,
});
const part = positionals[0] ?? '';
if (![undefined, 'crossings', 'options'].includes(given.only)) throw new Error('--only takes crossings or options');

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const median = (values) => values.toSorted((left, right) => left - right)[values.length >> 1];
const rounds = 3;

function time(action) {
  const start = performance.now();
  action();
  return performance.now() - start;
}

const states = Array.from({ length: 2000 }, () => time(() => new Lua().close()));
console.log(`A state made and closed: ${median(states).toFixed(2)} ms (the first: ${states[0].toFixed(1)} ms)\n`);

if (given.only !== 'options') compareCrossings(part, given['peers-from']);

const reports = mkdtempSync(join(tmpdir(), 'perilune-bench-'));
const options = {
  coverage: `--coverage=${join(reports, 'lcov.info')}`,
  profile: `--profile=${join(reports, 'lua.cpuprofile')}`,
  timeout: '--timeout=600',
  5.3: '--std=5.3',
};

function timeRun(...args) {
  return time(() => {
    const stdio = ['ignore', 'ignore', 'pipe'];
    const { status, stderr } = spawnSync(process.execPath, [here('../bin/lua'), ...args], { cwd: here('.'), stdio });
    if (status !== 0) throw new Error(`lua ${args.join(' ')} failed:\n${stderr}`);
  });
}

/** The median ratio to a plain run, for each option. */
function ratiosOf(program) {
  const samples = Array.from({ length: rounds }, () => {
    const plain = timeRun(program);
    return Object.values(options).map((option) => timeRun(option, program) / plain);
  });
  return Object.keys(options).map((_, place) => median(samples.map((sample) => sample[place])));
}

function row(ratios) {
  return Object.fromEntries(Object.keys(options).map((name, place) => [name, Number(ratios[place].toFixed(2))]));
}

function compareOptions(programs) {
  console.log('Run time with each option, as a multiple of the time without:');
  const ratios = programs.map(ratiosOf);
  const means = ratios[0].map(
    (_, place) => ratios.reduce((product, each) => product * each[place], 1) ** (1 / ratios.length),
  );
  const rows = programs.map((program, index) => [program, row(ratios[index])]);
  console.table(Object.fromEntries([...rows, ['geometric mean', row(means)]]));
}

try {
  const programs = ['language', 'library']
    .flatMap((group) => readdirSync(here(`programs/${group}`)).map((name) => `programs/${group}/${name}`))
    .filter((program) => program.includes(part));
  if (given.only !== 'crossings' && programs.length > 0) compareOptions(programs);
} finally {
  rmSync(reports, { recursive: true });
}
