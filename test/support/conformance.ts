// The files of conformance/, their header lines and their expectations. docs/testing.md has the conventions.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Command, Outcome, Version, root, run, runSync, versions } from './commands';

const folder = join(root, 'conformance');

export interface ConformanceFile {
  /** As in `strings/format`. */
  name: string;
  versions: readonly Version[];
  /** Needs a POSIX shell or file system. */
  posix: boolean;
  /** The first release that behaves as expected, where an earlier one does not. */
  since?: string;
}

function readHeader(name: string): ConformanceFile {
  const source = readFileSync(join(folder, `${name}.lua`), 'latin1');
  const field = (key: string) => new RegExp(`^-- ${key}: (.*)$`, 'm').exec(source)?.[1];
  const only = field('only');
  if (only && !versions.some((version) => version === only)) throw new Error(`${name}: unknown version ${only}`);
  return {
    name,
    versions: only ? [only as Version] : versions,
    posix: field('needs') === 'posix',
    since: field('since'),
  };
}

export function conformanceFiles(): ConformanceFile[] {
  const topics = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  return topics.flatMap((topic) =>
    readdirSync(join(folder, topic.name))
      .filter((file) => file.endsWith('.lua'))
      .map((file) => readHeader(`${topic.name}/${file.slice(0, -'.lua'.length)}`)),
  );
}

/** Where the output of this version is kept, if it is the file's first version or differs from that one's. */
export function expectationPath(file: ConformanceFile, version: Version): string {
  return join(folder, version === file.versions[0] ? `${file.name}.out` : `${file.name}.${version}.out`);
}

export function expectation(file: ConformanceFile, version: Version): string {
  const own = expectationPath(file, version);
  return readFileSync(existsSync(own) ? own : expectationPath(file, file.versions[0]), 'latin1');
}

/** Whether the installed reference is recent enough to judge this file. */
export function referenceJudges(file: ConformanceFile, version: Version): boolean {
  if (!file.since) return true;
  const release = /\d+\.\d+\.\d+/.exec(runSync([`lua${version}`, '-v']).stdout)?.[0] ?? '';
  return release.localeCompare(file.since, 'en', { numeric: true }) >= 0;
}

export function runFile(command: Command, file: ConformanceFile): Promise<Outcome> {
  return run(command, [`${file.name}.lua`], { cwd: folder, env: { TZ: 'America/New_York', LC_ALL: 'C' } });
}
