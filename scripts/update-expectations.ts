// Rewrites the expectations in conformance/ from lua5.1 to lua5.5: npm run expectations -- [part of a name ...]
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { Version, isInstalled } from '../test/support/commands';
import {
  ConformanceFile,
  conformanceFiles,
  expectation,
  expectationPath,
  neighbour,
  referenceJudges,
  runFile,
} from '../test/support/conformance';

function fail(message: string): void {
  console.error(message);
  process.exitCode = 1;
}

/** What the reference prints or, where none can judge, what has been expected so far. */
async function output(file: ConformanceFile, version: Version): Promise<string | undefined> {
  const reference = `lua${version}`;
  if (isInstalled(reference) && referenceJudges(file, version)) {
    const { stdout, stderr, status } = await runFile([reference], file);
    if (status === 0 && stderr === '' && stdout !== '') return stdout;
    return void fail(`${file.name} fails on ${reference}: ${stderr}`);
  }
  const problem = `${file.name}: ${isInstalled(reference) ? `Lua ${file.since}` : reference} is not installed`;
  if (!existsSync(expectationPath(file, file.versions[0]))) return void fail(problem);
  console.log(`${problem}, so the expectation for ${version} stays`);
  return expectation(file, version);
}

async function update(file: ConformanceFile): Promise<void> {
  const outputs = new Map<Version | undefined, string>();
  for (const version of file.versions) {
    const text = await output(file, version);
    if (text === undefined) return;
    outputs.set(version, text);
  }
  for (const version of file.versions) {
    const text = outputs.get(version)!;
    if (text === outputs.get(neighbour(file, version))) rmSync(expectationPath(file, version), { force: true });
    else writeFileSync(expectationPath(file, version), text, 'latin1');
  }
}

async function main(filters: string[]): Promise<void> {
  const isChosen = ({ name }: ConformanceFile) => filters.length === 0 || filters.some((part) => name.includes(part));
  const files = conformanceFiles().filter(isChosen);
  if (files.length === 0) fail(`no conformance file matches ${filters.join(' or ')}`);
  for (const file of files) await update(file);
}

void main(process.argv.slice(2));
