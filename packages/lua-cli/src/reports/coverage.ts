/** Coverage as lcov and as a table. */
import { resolve } from 'node:path';
import { compile, CompileError, prepareSourceFile } from '@perilune/vm/bytecode';
import type { LuaVersion } from '@perilune/vm/bytecode';
import { ChunkCoverage } from '@perilune/vm/internal';
import type { FunctionCoverage } from '@perilune/vm/internal';
import { formatTable, percent, printable } from './output';
import type { Selection } from './selection';
import { functionNames, readSource, splitLines } from './sources';

export interface FileCoverage {
  readonly file: string;
  readonly functions: readonly { readonly name: string; readonly line: number; readonly calls: number }[];
  /** In order. */
  readonly lines: readonly (readonly [line: number, count: number])[];
}

/** The compiler puts jumps, returns and the making of closures on lines that hold no statement. */
const ONLY_PUNCTUATION = /^(?:[\s)}\],;]|\b(?:end|else|do|then|repeat)\b)*(?:--(?!\[=*\[).*)?$/;
const EXCLUDES_LINE = /--.*\bLCOV_EXCL_LINE\b/;
const STARTS_EXCLUSION = /--.*\b(?:LCOV_EXCL_START|luacov:\s*disable)\b/;
const STOPS_EXCLUSION = /--.*\b(?:LCOV_EXCL_STOP|luacov:\s*enable)\b/;
const MOST_RANGES = 6;

function excludedLines(source: readonly string[]): Set<number> {
  const excluded = new Set<number>();
  let isExcluding = false;
  source.forEach((text, index) => {
    isExcluding = STARTS_EXCLUSION.test(text) || (isExcluding && !STOPS_EXCLUSION.test(text));
    if (isExcluding || EXCLUDES_LINE.test(text)) excluded.add(index + 1);
  });
  return excluded;
}

/** lcov needs a different name for each function of a file. */
function nameFunctions(functions: readonly FunctionCoverage[], source: readonly string[]): FileCoverage['functions'] {
  const seenOnLine = new Map<number, number>();
  const taken = new Set<string>();
  return functions.map(({ line, calls }) => {
    const ordinal = seenOnLine.get(line) ?? 0;
    seenOnLine.set(line, ordinal + 1);
    const own = functionNames(source[line - 1])[ordinal];
    const place = ordinal === 0 ? `${line}` : `${line}.${ordinal + 1}`;
    const name = own === undefined || taken.has(own) ? `${own ?? 'anonymous'}@${place}` : own;
    taken.add(name);
    return { name, line, calls };
  });
}

function coverageOfFile(file: string, chunk: ChunkCoverage, source: readonly string[]): FileCoverage {
  const functions = chunk.functions();
  const excluded = excludedLines(source);
  const counts = new Map<number, number>();
  for (const { lines } of functions) {
    for (const [line, count] of lines) counts.set(line, Math.max(count, counts.get(line) ?? 0));
  }
  const defined = functions.slice(1);
  const calls = new Map<number, number>();
  for (const { line, calls: count } of defined) calls.set(line, Math.max(count, calls.get(line) ?? 0));
  // genhtml wants a count for the line where a function starts, and none above zero unless it was called.
  for (const [line, count] of calls) counts.set(line, count && Math.max(count, counts.get(line) ?? 0));
  const holdsCode = (line: number): boolean => calls.has(line) || !ONLY_PUNCTUATION.test(source[line - 1] ?? '');
  return {
    file,
    functions: nameFunctions(defined, source).filter(({ line }) => !excluded.has(line)),
    lines: [...counts]
      .filter(([line]) => !excluded.has(line) && holdsCode(line))
      .sort(([left], [right]) => left - right),
  };
}

/** The coverage of a file that was never loaded, if it compiles. */
function untouched(file: string, bytes: string, version: LuaVersion): ChunkCoverage | undefined {
  const prepared = prepareSourceFile(bytes);
  try {
    return prepared.kind === 'unreadable' ? undefined : new ChunkCoverage(compile(prepared.bytes, `@${file}`, version));
  } catch (error) {
    if (error instanceof CompileError) return undefined;
    throw error;
  }
}

export function coverageOfFiles(
  selection: Selection,
  chunks: ReadonlyMap<string, ChunkCoverage>,
  version: LuaVersion,
): FileCoverage[] {
  return [...new Set([...chunks.keys(), ...selection.includedFiles()])].sort().flatMap((file) => {
    const bytes = readSource(resolve(selection.folder, file));
    const chunk = bytes === undefined ? undefined : (chunks.get(file) ?? untouched(file, bytes, version));
    const coverage = chunk && coverageOfFile(file, chunk, splitLines(bytes as string));
    return coverage !== undefined && coverage.lines.length > 0 ? [coverage] : [];
  });
}

const linesHit = ({ lines }: FileCoverage): number => lines.filter(([, count]) => count > 0).length;
const functionsHit = ({ functions }: FileCoverage): number => functions.filter(({ calls }) => calls > 0).length;

export function lcov(files: readonly FileCoverage[]): string {
  const records = files.flatMap((coverage) => [
    'TN:',
    `SF:${printable(coverage.file)}`,
    ...coverage.functions.map(({ name, line }) => `FN:${line},${name}`),
    ...coverage.functions.map(({ name, calls }) => `FNDA:${calls},${name}`),
    `FNF:${coverage.functions.length}`,
    `FNH:${functionsHit(coverage)}`,
    ...coverage.lines.map(([line, count]) => `DA:${line},${count}`),
    `LF:${coverage.lines.length}`,
    `LH:${linesHit(coverage)}`,
    'end_of_record',
  ]);
  return records.map((record) => `${record}\n`).join('');
}

/** Such as `4, 9-12`. A range goes on across lines without code. */
function missedRanges({ lines }: FileCoverage): string {
  const ranges: [number, number][] = [];
  lines.forEach(([line, count], index) => {
    if (count > 0) return;
    if (lines[index - 1]?.[1] === 0) ranges[ranges.length - 1][1] = line;
    else ranges.push([line, line]);
  });
  const shown = ranges.slice(0, MOST_RANGES).map(([first, last]) => (first === last ? `${first}` : `${first}-${last}`));
  return [...shown, ...(ranges.length > MOST_RANGES ? ['...'] : [])].join(', ');
}

/** What is wrong, if less than a percentage of the lines has run. */
export function shortfall(files: readonly FileCoverage[], minimum: number): string | undefined {
  const hit = files.reduce((sum, coverage) => sum + linesHit(coverage), 0);
  const found = files.reduce((sum, { lines }) => sum + lines.length, 0);
  if (found === 0) return minimum > 0 ? `no line was covered, and --coverage-min asks for ${minimum}%` : undefined;
  // The margin is for a minimum such as 57.1, which a float holds only nearly.
  if ((hit * 100) / found + 1e-9 >= minimum) return undefined;
  return `${percent(hit, found)} of the lines are covered, and --coverage-min asks for ${minimum}%`;
}

function summaryRow(title: string, files: readonly FileCoverage[], missed: string): string[] {
  const total = (count: (coverage: FileCoverage) => number): number => files.reduce((sum, one) => sum + count(one), 0);
  const ratio = (hit: number, found: number): string[] => [`${hit}/${found}`, percent(hit, found)];
  const [lines, functions] = [total((one) => one.lines.length), total((one) => one.functions.length)];
  return [title, ...ratio(total(linesHit), lines), ...ratio(total(functionsHit), functions), missed];
}

export function coverageSummary(files: readonly FileCoverage[]): string {
  if (files.length === 0)
    return 'No file was covered. --coverage-include adds files from outside the working folder.\n';
  return formatTable('lrrrrl', [
    ['File', 'Lines', '', 'Functions', '', 'Missed lines'],
    ...files.map((coverage) => summaryRow(coverage.file, [coverage], missedRanges(coverage))),
    summaryRow('Total', files, ''),
  ]);
}
