// The conformance files in the modes that `npm test` leaves out. All versions share the tiers, so a file takes these
// in its first version only, which is 5.4 for most. Those on hot code also run in 5.1, which is the furthest from it.
// Stress also has the files that `npm test` does not run in a version, but for the slow ones on limits.
import { existsSync } from 'node:fs';
import { allVersions, lua } from '../support';
import { ConformanceFile, expectationPath } from '../support/conformance';
import { checkFiles } from '../support/conformance-suite';

for (const version of allVersions) {
  const isOwn = ({ name, versions }: ConformanceFile) =>
    versions[0] === version || (version === '5.1' && name.startsWith('hot/'));

  describe(`conformance ${version}`, () => {
    describe('stress', function () {
      const isLeftOut = (file: ConformanceFile) =>
        !existsSync(expectationPath(file, version)) && !file.name.startsWith('limits/');
      checkFiles(this, version, lua(version, 'stress'), { includes: (file) => isOwn(file) || isLeftOut(file) });
    });
    // The second portable pass starts in code that the first left, whose feedback is wrong wherever types change.
    const passes = {
      interpreter: 'interpreter',
      compiled: 'compiled',
      portable: 'portable',
      'from the cache': 'portable',
    } as const;
    for (const [title, mode] of Object.entries(passes)) {
      describe(title, function () {
        checkFiles(this, version, lua(version, mode), { includes: isOwn });
      });
    }
  });
}
