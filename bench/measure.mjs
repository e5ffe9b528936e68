// Times whole processes. Each round runs every engine once, so that a slow spell of the machine falls on both
// sides of a ratio; a figure is the median of the rounds' ratios.
import { spawnSync } from 'node:child_process';
import { closeSync, existsSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { libraries } from './programs.mjs';

/** Peak memory comes from GNU time. Without it, only times are reported. */
const gnuTime = ['/usr/bin/time', 'gtime'].find((program) => spawnSync(program, ['-f', '%M', 'true']).status === 0);

const emptyNode = [process.execPath, fileURLToPath(new URL('empty.cjs', import.meta.url))];
const startupRoundsFactor = 10;

const environment = {
  ...Object.fromEntries(
    // Node reads extra certificates as it starts, which can take longer than all the rest.
    Object.entries(process.env).filter(([name]) => !/^(LUA_|PERILUNE_|NODE_EXTRA_CA_CERTS$)/.test(name)),
  ),
  LUA_PATH: `./?.lua;./?/init.lua;${libraries}/?.lua;${libraries}/?/init.lua`,
};

/** One run with its output going to a file. Unless it is given them, it has an empty folder and an empty cache. */
function runOnce(command, { cwd, cache } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'perilune-bench-'));
  const [outputFile, memoryFile] = [join(folder, 'output'), join(folder, 'memory')];
  const output = openSync(outputFile, 'w');
  try {
    const [program, ...args] = gnuTime ? [gnuTime, '-q', '-f', '%M', '-o', memoryFile, ...command] : command;
    const options = {
      cwd: cwd ?? folder,
      env: { ...environment, PERILUNE_CACHE: cache ?? join(folder, '.cache') },
      stdio: ['ignore', output, 'pipe'],
    };
    const start = performance.now();
    const { status, stderr, error } = spawnSync(program, args, options);
    return {
      seconds: (performance.now() - start) / 1000,
      megabytes: existsSync(memoryFile) ? parseInt(readFileSync(memoryFile, 'utf8')) / 1024 : NaN,
      status,
      output: readFileSync(outputFile, 'latin1'),
      complaint: error?.message ?? stderr.toString().trim(),
    };
  } finally {
    closeSync(output);
    rmSync(folder, { recursive: true, force: true });
  }
}

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/**
 * Measures one program. The result has the baseline's own figures and, for each engine, either its `time` and
 * `memory` ratios or a `problem`. The baseline is the reference, but an empty Node program for start-up.
 * In the memory group, engines on Node are not charged for the memory of an empty Node program.
 * Among the idioms, the first engine is not charged for the time that it takes to start.
 * Where the reference is another version of ours, both sides pay for those, and only the exit status is compared.
 * @param cache the folder of a cache that one run fills first, or nothing for an empty one in each run
 */
export function measure(program, reference, engines, rounds, cache) {
  const isStartup = program.group === 'startup';
  const runOn = (engine) => runOnce([...engine.command, ...program.args], { cwd: program.folder, cache });
  const canRun = (engine) => !engine.lacks.some((feature) => program.needs.includes(feature));
  if (cache !== undefined) [reference, ...engines].filter((engine) => engine.isOurs && canRun(engine)).forEach(runOn);
  const nodeMegabytes = program.group === 'memory' && !reference.isOurs ? runOnce(emptyNode).megabytes : 0;
  const emptyRun = () => runOnce([...engines[0].command, '-e', ''], { cache }).seconds;
  const startSeconds =
    program.group === 'idioms' && !reference.isOurs ? median([emptyRun(), emptyRun(), emptyRun()]) : 0;
  const baselines = [];
  const entries = engines.map((engine) => ({
    engine,
    runs: [],
    problem: canRun(engine) ? undefined : 'n/a',
  }));

  for (let round = 0; round < rounds * (isStartup ? startupRoundsFactor : 1); round++) {
    const expected = runOn(reference);
    if (expected.output === '' && (program.folder === undefined || expected.status !== 0))
      throw new Error(`${program.name} has no answer: ${expected.complaint}`);
    baselines.push(isStartup ? runOnce(emptyNode) : expected);
    // Some peers take many times as long as the rest together, so they run in the first round only.
    const running = entries.filter(({ engine }) => round === 0 || isStartup || engine.isOurs);
    for (const entry of running.filter(({ problem }) => !problem)) {
      const run = runOn(entry.engine);
      entry.runs.push(run);
      // Outside programs print their own timings, and report by their exit status.
      if (
        run.status === expected.status &&
        (program.folder !== undefined || reference.isOurs || run.output === expected.output)
      )
        continue;
      entry.problem = 'wrong';
      console.error(`${entry.engine.name} has a wrong answer for ${program.name}. ${run.complaint.slice(0, 400)}`);
    }
  }

  const summarize = ({ engine, runs, problem }) => {
    if (problem) return { problem };
    const allowance = engine.onNode ? nodeMegabytes : 0;
    const uncharged = engine === engines[0] ? startSeconds : 0;
    return {
      time: median(runs.map((run, round) => (run.seconds - uncharged) / baselines[round].seconds)),
      memory: median(runs.map((run, round) => (run.megabytes - allowance) / baselines[round].megabytes)),
    };
  };
  return {
    program,
    seconds: median(baselines.map((run) => run.seconds)),
    megabytes: median(baselines.map((run) => run.megabytes)),
    figures: entries.map(summarize),
  };
}

/** For each engine, the geometric means of its ratios, and whether they leave some programs out. */
export function means(results) {
  return results[0].figures.map((_, engine) => {
    const figures = results.map((result) => result.figures[engine]).filter(({ problem }) => !problem);
    if (figures.length === 0) return { problem: 'n/a' };
    const mean = (key) => Math.exp(figures.reduce((sum, figure) => sum + Math.log(figure[key]), 0) / figures.length);
    return { time: mean('time'), memory: mean('memory'), partial: figures.length < results.length };
  });
}
