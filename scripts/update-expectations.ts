// Rewrites the expectations in conformance/ from lua5.4 and lua5.3: npm run expectations -- [part of a name ...]
import { rmSync, writeFileSync } from 'node:fs';
import { isInstalled } from '../test/support/commands';
import {
  ConformanceFile,
  conformanceFiles,
  expectationPath,
  referenceJudges,
  runFile,
} from '../test/support/conformance';

function fail(message: string): void {
  console.error(message);
  process.exitCode = 1;
}

async function update(file: ConformanceFile): Promise<void> {
  let first: string | undefined;
  for (const version of file.versions) {
    if (!isInstalled(`lua${version}`)) return fail(`${file.name}: lua${version} is not installed`);
    if (!referenceJudges(file, version)) return console.log(`${file.name}: left alone, as it needs Lua ${file.since}`);
    const { stdout, stderr, status } = await runFile([`lua${version}`], file);
    if (status !== 0 || stderr !== '' || stdout === '') return fail(`${file.name} fails on lua${version}: ${stderr}`);
    if (stdout === first) rmSync(expectationPath(file, version), { force: true });
    else writeFileSync(expectationPath(file, version), stdout, 'latin1');
    first ??= stdout;
  }
}

async function main(filters: string[]): Promise<void> {
  const isChosen = ({ name }: ConformanceFile) => filters.length === 0 || filters.some((part) => name.includes(part));
  const files = conformanceFiles().filter(isChosen);
  if (files.length === 0) fail(`no conformance file matches ${filters.join(' or ')}`);
  for (const file of files) await update(file);
}

void main(process.argv.slice(2));
