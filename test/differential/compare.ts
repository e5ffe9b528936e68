// Runs batches of generated programs in every mode and on the reference, and finds where they disagree.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command, Mode, Version, available, createPool, lua, modes, run, temporaryFolder } from '../support';
import { hasIntegers } from './dialect';
import { generateProgram } from './programs';
import { generateFormats, generatePacks, generatePatterns, generateTables } from './properties';
import { reduce } from './reduce';

export const generators = {
  programs: generateProgram,
  patterns: generatePatterns,
  formats: generateFormats,
  packs: generatePacks,
  tables: generateTables,
} satisfies Record<string, (seed: number, version: Version) => string>;
export type Generator = keyof typeof generators;

/** `string.pack` came with the integers. */
export const suits = (generator: Generator, version: Version) => generator !== 'packs' || hasIntegers(version);

export interface Failure {
  title: string;
  difference: string;
  command: Command;
  baseline: Command;
  source: string;
  /** The programs that ran before it in the same process. */
  earlier: string[];
}

const driver = join(__dirname, 'driver.lua');
const separator = '-- next\n';
const pool = createPool(availableParallelism());

const batchText = (sources: string[]) => sources.map((source) => `${source}\n${separator}`).join('');

/** The output of each program. If the process dies, the last entry says how, and the rest are missing. */
function runBatch(command: Command, sources: string[]): Promise<string[]> {
  return pool(async () => {
    const folder = temporaryFolder({ 'batch.lua': batchText(sources) });
    const timeout = 10_000 + 1000 * sources.length;
    const { stdout, stderr, status, signal } = await run(command, [driver, join(folder, 'batch.lua')], { timeout });
    rmSync(folder, { recursive: true });
    const outputs = stdout.split(separator).slice(0, sources.length);
    if (status !== 0)
      outputs[outputs.length - 1] +=
        `\nprocess ended with ${signal ?? status}: ${JSON.stringify(stderr.slice(0, 600))}`;
    return outputs;
  });
}

function findDifference(expected: string, actual: string): string | undefined {
  const complaint = /^(broken law|invalid program|process ended).*/m.exec(actual);
  if (complaint) return complaint[0];
  if (actual === expected) return undefined;
  const [left, right] = [expected.split('\n'), actual.split('\n')];
  const line = left.findIndex((text, index) => text !== right[index]);
  return `output line ${line + 1}\n  expected ${left[line]?.slice(0, 300)}\n  but got  ${right[line]?.slice(0, 300)}`;
}

/** One failure for each program that fails in some mode. Without the reference, the interpreter is the baseline. */
export async function compare(
  generator: Generator,
  version: Version,
  seeds: number[],
  chosen = Object.keys(modes) as Mode[],
): Promise<Failure[]> {
  const sources = seeds.map((seed) => generators[generator](seed, version));
  const baseline = available(`lua${version}`) ? [`lua${version}`] : lua(version, 'interpreter');
  const names: string[] = [...chosen];
  const commands = chosen.map((mode) => lua(version, mode));
  const [expected, ...results] = await Promise.all(
    [baseline, ...commands].map((command) => runBatch(command, sources)),
  );
  if (chosen.includes('portable')) {
    // This run starts in the code that the portable one ended with, after its programs had changed their types.
    names.push('from the cache');
    commands.push(lua(version, 'portable'));
    results.push(await runBatch(lua(version, 'portable'), sources));
  }

  return expected.flatMap((output, index) => {
    const differences = results.map((outputs) => index < outputs.length && findDifference(output, outputs[index]));
    const failing = names.filter((_, mode) => differences[mode]);
    const first = differences.findIndex(Boolean);
    if (first < 0) return [];
    return {
      title: `${generator}, Lua ${version}, seed ${seeds[index]} (${failing.join(', ')})`,
      difference: differences[first] as string,
      command: commands[first],
      baseline,
      source: sources[index],
      earlier: sources.slice(0, index),
    };
  });
}

/** Saves the failing program in a folder that stays, reduced if asked, and describes the failure. */
export async function report(failure: Failure, reducing: boolean): Promise<string> {
  const { title, difference, command, baseline, source, earlier } = failure;
  const differenceOf = async (candidate: string) => {
    const [[expected], [actual]] = await Promise.all([runBatch(baseline, [candidate]), runBatch(command, [candidate])]);
    return findDifference(expected, expected) ? undefined : findDifference(expected, actual);
  };
  const folder = mkdtempSync(join(tmpdir(), 'perilune-fuzz-'));
  const save = (name: string, sources: string[]) => {
    writeFileSync(join(folder, name), batchText(sources), 'latin1');
    return `  ${[...command, driver, join(folder, name)].join(' ')}`;
  };

  const lines = [`${title}: ${difference}`];
  if (!(await differenceOf(source))) return [...lines, save('batch.lua', [...earlier, source])].join('\n');
  lines.push(save('program.lua', [source]));
  if (reducing) {
    const reduced = await reduce(source, async (candidate) => (await differenceOf(candidate)) !== undefined);
    lines.push(`reduced: ${await differenceOf(reduced)}`, save('reduced.lua', [reduced]));
  }
  return lines.join('\n');
}
