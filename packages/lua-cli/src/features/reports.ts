/** `--coverage` and `--profile`. */
import { startCoverage, startProfiler } from '@perilune/vm/internal';
import { fromBytes } from '@perilune/vm/node';
import { Failure } from '../failure';
import type { Feature, GivenOptions } from '../feature';
import { coverageOfFiles, coverageSummary, lcov } from '../reports/coverage';
import { reportAtExit } from '../reports/output';
import { cpuProfile, profileSummary } from '../reports/profile';
import { Selection } from '../reports/selection';
import type { Session } from '../session';

const FILTERS = ['coverage-include', 'coverage-exclude'];

function cover(session: Session, given: GivenOptions, file: string): void {
  const [includes, excludes] = FILTERS.map((name) => given.all(name).map(fromBytes));
  const selection = new Selection(process.cwd(), includes, excludes);
  const chunks = startCoverage(session.vm, (chunkName) => selection.fileOfChunk(chunkName));
  reportAtExit(session, file, () => {
    const files = coverageOfFiles(selection, chunks, session.vm.version.name);
    return { contents: lcov(files), summary: coverageSummary(files) };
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
      implied: 'lcov.info',
      describe: 'write line and function coverage (default: lcov.info)',
    },
    'coverage-include': { value: 'GLOB', describe: 'cover only these files, loaded or not (may be repeated)' },
    'coverage-exclude': { value: 'GLOB', describe: 'leave these files out of the coverage (may be repeated)' },
    profile: {
      value: 'FILE',
      implied: 'lua.cpuprofile',
      describe: 'list the hottest functions, and write a profile (default: lua.cpuprofile)',
    },
  },

  attach(session, given) {
    const coverageFile = given.last('coverage');
    const filter = FILTERS.find((name) => given.has(name));
    if (coverageFile !== undefined) cover(session, given, coverageFile);
    else if (filter !== undefined) throw new Failure(`'--${filter}' needs '--coverage'`);
    const profileFile = given.last('profile');
    if (profileFile !== undefined) profile(session, profileFile);
  },
};
