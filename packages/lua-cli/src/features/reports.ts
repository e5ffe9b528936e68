/** `--coverage` and `--profile`. */
import { startCoverage, startProfiler } from '@perilune/vm/internal';
import { fromBytes } from '@perilune/vm/node';
import { Failure } from '../failure';
import type { Feature, GivenOptions } from '../feature';
import { coverageOfFiles, coverageSummary, lcov, shortfall } from '../reports/coverage';
import { printable, reportAtExit } from '../reports/output';
import { cpuProfile, profileSummary } from '../reports/profile';
import { Selection } from '../reports/selection';
import type { Session } from '../session';

const FILTERS = ['coverage-include', 'coverage-exclude'];
const MINIMUM = 'coverage-min';
const COVERAGE_FILE = 'lcov.info';

function minimumOf(given: GivenOptions): number {
  const text = given.last(MINIMUM) ?? '0';
  const minimum = /^\d+(?:\.\d+)?%?$/.test(text) ? parseFloat(text) : NaN;
  if (minimum <= 100) return minimum;
  throw new Failure(`'--${MINIMUM}' is '${text}', but must be a percentage from 0 to 100`);
}

function globWarnings(selection: Selection): string[] {
  return (['include', 'exclude'] as const).flatMap((kind) =>
    selection.idleGlobs(`${kind}s`).map((glob) => `warning: --coverage-${kind}=${printable(glob)} matches no Lua file`),
  );
}

function cover(session: Session, given: GivenOptions, file: string): void {
  const minimum = minimumOf(given);
  const [includes, excludes] = FILTERS.map((name) => given.all(name).map(fromBytes));
  const selection = new Selection(process.cwd(), includes, excludes);
  const chunks = startCoverage(session.vm, (chunkName) => selection.fileOfChunk(chunkName));
  reportAtExit(session, file, () => {
    const files = coverageOfFiles(selection, chunks, session.vm.version.name);
    return {
      contents: lcov(files),
      summary: coverageSummary(files),
      warnings: globWarnings(selection),
      failure: shortfall(files, minimum),
    };
  });
}

function profile(session: Session, file: string): void {
  const folder = process.cwd();
  const recording = startProfiler(session.vm);
  reportAtExit(session, file, () => ({
    contents: cpuProfile(recording, folder),
    summary: profileSummary(recording, folder),
  }));
}

export const reports: Feature = {
  options: {
    coverage: {
      value: 'FILE',
      implied: COVERAGE_FILE,
      describe: 'write line and function coverage (default: lcov.info)',
    },
    'coverage-include': { value: 'GLOB', describe: 'cover only these files, loaded or not (may be repeated)' },
    'coverage-exclude': { value: 'GLOB', describe: 'leave these files out of the coverage (may be repeated)' },
    [MINIMUM]: {
      value: 'PERCENT',
      describe: 'measure coverage, and fail if less than this share of the lines has run',
    },
    profile: {
      value: 'FILE',
      implied: 'lua.cpuprofile',
      describe: 'list the hottest functions, and write a profile (default: lua.cpuprofile)',
    },
  },

  attach(session, given) {
    const coverageFile = given.last('coverage') ?? (given.has(MINIMUM) ? COVERAGE_FILE : undefined);
    const filter = FILTERS.find((name) => given.has(name));
    if (coverageFile !== undefined) cover(session, given, coverageFile);
    else if (filter !== undefined) throw new Failure(`'--${filter}' needs '--coverage'`);
    const profileFile = given.last('profile');
    if (profileFile !== undefined) profile(session, profileFile);
  },
};
