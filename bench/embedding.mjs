// Times what the embedding API and the command's options cost: making a state, and whole runs with an option on.
// Usage: node bench/embedding.mjs [part of a program's name]
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Lua } from '@perilune/vm';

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

try {
  const programs = ['language', 'library']
    .flatMap((group) => readdirSync(here(`programs/${group}`)).map((name) => `programs/${group}/${name}`))
    .filter((program) => program.includes(process.argv[2] ?? ''));
  console.log('Run time with each option, as a multiple of the time without:');
  const ratios = programs.map(ratiosOf);
  const means = ratios[0].map(
    (_, place) => ratios.reduce((product, each) => product * each[place], 1) ** (1 / ratios.length),
  );
  const rows = programs.map((program, index) => [program, row(ratios[index])]);
  console.table(Object.fromEntries([...rows, ['geometric mean', row(means)]]));
} finally {
  rmSync(reports, { recursive: true });
}
