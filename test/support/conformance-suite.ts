import assert from 'node:assert/strict';
import { availableParallelism } from 'node:os';
import { Command, Outcome, Version, createPool } from '.';
import { ConformanceFile, conformanceFiles, expectation, runFile } from './conformance';

const files = conformanceFiles();

interface Choice {
  /** Which of the version's files get a test. */
  includes?: (file: ConformanceFile) => boolean;
  /** Which of those tests can run here. The others are pending. */
  applies?: (file: ConformanceFile) => boolean;
}

/** Adds a test for each file. A test also starts the processes of the next few, to keep every core busy. */
export function checkFiles(
  suite: Mocha.Suite,
  version: Version,
  command: Command,
  { includes = () => true, applies = () => true }: Choice = {},
) {
  const chosen = files.filter((file) => file.versions.includes(version) && includes(file));
  const outcomes = new Map<ConformanceFile, Promise<Outcome>>();
  const pool = createPool(availableParallelism());

  function start(file: ConformanceFile) {
    const outcome = outcomes.get(file) ?? pool(() => runFile(command, file));
    outcomes.set(file, outcome);
    return outcome;
  }

  const runnable = chosen.filter((file) => applies(file) && !(file.posix && process.platform === 'win32'));
  for (const file of chosen) {
    const test = async () => {
      const outcome = start(file);
      const next = runnable.indexOf(file) + 1;
      runnable.slice(next, next + 2 * availableParallelism()).forEach(start);
      const { stdout, stderr, status, signal } = await outcome;
      assert.equal(stdout + stderr, expectation(file, version));
      assert.deepEqual({ stderr, status, signal }, { stderr: '', status: 0, signal: null });
    };
    it(file.name, runnable.includes(file) ? test : undefined);
  }
  suite.afterAll(() => Promise.all(outcomes.values()));
}
