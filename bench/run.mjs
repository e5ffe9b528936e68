// The benchmark command: npm run bench -- --help
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { drawChart } from './chart.mjs';
import { peers, reference, subject, versions } from './engines.mjs';
import { measure } from './measure.mjs';
import { findPrograms, groups } from './programs.mjs';
import { createTable } from './table.mjs';

const usage = `Usage: npm run bench -- [options] [group, part of a name, or path of a folder ...]

Groups: ${groups.join(', ')}

A folder has commands.txt (on each line a name, then the arguments for lua), or is
benchmarks/Lua of Are We Fast Yet, or else each of its Lua files is a program.

  --runs=N           rounds of paired runs (default 3)
  --std=VERSION      the Lua version, from 5.1 to 5.5, and so the reference
  --versions         measure each of the other versions against our own 5.4
  --jit=MODE         passed on to lua
  --cache=STATE      filled (default) by one run of each program, or empty in every run
  --peers            also measure luajit, wasmoon and fengari, where present
  --peers-from=DIR   the same, with DIR/node_modules holding wasmoon and fengari
  --markdown         print Markdown tables
  --chart=FILE       write an SVG chart of the times`;

const options = {
  runs: { type: 'string', default: '3' },
  std: { type: 'string', default: '5.4' },
  versions: { type: 'boolean' },
  jit: { type: 'string' },
  cache: { type: 'string', default: 'filled' },
  peers: { type: 'boolean' },
  'peers-from': { type: 'string' },
  markdown: { type: 'boolean' },
  chart: { type: 'string' },
  help: { type: 'boolean' },
};

function main() {
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  if (values.help) return console.log(usage);
  if (!/^[1-9]\d*$/.test(values.runs)) throw new Error(`--runs takes a positive integer, not '${values.runs}'`);
  if (!versions.includes(values.std)) throw new Error(`--std takes 5.1 to 5.5, not '${values.std}'`);
  if (!['filled', 'empty'].includes(values.cache))
    throw new Error(`--cache takes filled or empty, not '${values.cache}'`);

  const ours = (version) => subject(version, values.jit ? [`--jit=${values.jit}`] : []);
  const others = versions.filter((version) => version !== values.std);
  const baseline = values.versions ? { ...ours(values.std), name: `perilune ${values.std}` } : reference(values.std);
  const engines = values.versions ? others.map((version) => ({ ...ours(version), name: version })) : [ours(values.std)];

  const { lacks } = ours(values.std);
  const programs = findPrograms(positionals).filter(({ name, needs, missing: absent }) => {
    const lacking = needs.filter((need) => lacks.includes(need));
    const missing = [...lacking.map((need) => (versions.includes(need) ? `Lua ${need}` : need)), ...absent];
    if (missing.length > 0) console.error(`Leaving out ${name}, which needs ${missing.join(' and ')}.`);
    return missing.length === 0;
  });
  if (values.peers || values['peers-from']) engines.push(...peers(values['peers-from']));

  const cache = values.cache === 'filled' ? mkdtempSync(join(tmpdir(), 'perilune-bench-')) : undefined;
  if (cache !== undefined) process.on('exit', () => rmSync(cache, { recursive: true, force: true }));

  const table = createTable(engines, values.markdown);
  const results = [];
  const inGroups = (...names) => results.filter(({ program }) => names.includes(program.group));
  for (const group of new Set(programs.map((program) => program.group))) {
    table.heading(group, group === 'startup' ? 'empty node program' : baseline.name);
    for (const program of programs.filter((program) => program.group === group)) {
      results.push(measure(program, baseline, engines, Number(values.runs), cache));
      table.result(results.at(-1));
    }
    if (inGroups(group).length > 1) table.mean(inGroups(group));
  }
  if (inGroups('language').length > 0 && inGroups('library').length > 0) {
    table.heading('language and library', '');
    table.mean(inGroups('language', 'library'));
  }
  if (engines.length > 1) console.log('\nA mean marked * leaves out the programs that the engine cannot run.');

  if (values.chart)
    writeFileSync(values.chart, drawChart(inGroups('language', 'library', 'real'), engines, baseline.name));
  if (results.some(({ figures }) => figures.some(({ problem }, index) => problem === 'wrong' && engines[index].isOurs)))
    process.exitCode = 1;
}

try {
  main();
} catch (error) {
  console.error(`bench: ${error.message}`);
  process.exitCode = 1;
}
