// The files of conformance/, their header lines and their expectations. docs/testing.md has the conventions.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Command, Outcome, Version, allVersions, root, run, runSync } from './commands';

const folder = join(root, 'conformance');

export interface ConformanceFile {
  /** As in `strings/format`. */
  name: string;
  /** In the order of `allVersions`, so the first is the nearest to the default. */
  versions: readonly Version[];
  /** Needs a POSIX shell or file system. */
  posix: boolean;
  /** The first release that behaves as expected, where an earlier one does not. */
  since?: string;
}

/** The versions in a list such as `5.1, 5.3-5.4` or `5.2+`. */
function versionsIn(list: string, name: string): Version[] {
  const ranges = list.split(', ').map((item) => {
    const [, first, last = first, onward] = /^(5\.[1-5])(?:-(5\.[1-5])|(\+))?$/.exec(item) ?? [];
    if (first === undefined || last < first) throw new Error(`${name}: '${item}' is not a version or a range of them`);
    return (version: Version) => version >= first && (onward !== undefined || version <= last);
  });
  return allVersions.filter((version) => ranges.some((includes) => includes(version)));
}

function readHeader(name: string): ConformanceFile {
  const source = readFileSync(join(folder, `${name}.lua`), 'latin1');
  const field = (key: string) => new RegExp(`^-- ${key}: (.*)$`, 'm').exec(source)?.[1];
  return {
    name,
    versions: versionsIn(field('only') ?? '5.1+', name),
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

/** Where the output of this version is kept, if it is the file's first version or differs from its neighbour's. */
export function expectationPath(file: ConformanceFile, version: Version): string {
  return join(folder, version === file.versions[0] ? `${file.name}.out` : `${file.name}.${version}.out`);
}

/** The next of the file's versions on the way to its first one, which has no neighbour. */
export function neighbour({ versions }: ConformanceFile, version: Version): Version | undefined {
  const place = versions.indexOf(version);
  if (place === 0) return undefined;
  return version > versions[0] ? versions[0] : versions[place - 1];
}

export function expectation(file: ConformanceFile, version: Version): string {
  const [own, next] = [expectationPath(file, version), neighbour(file, version)];
  return next === undefined || existsSync(own) ? readFileSync(own, 'latin1') : expectation(file, next);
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
