// The conformance files in the modes that `npm test` leaves out. Every file runs under stress in each of its
// versions. All versions share the tiers, so the remaining modes take a file in its first version only, which is 5.4
// for most. Those on hot code also run there in 5.1, which is the furthest from it.
import { allVersions, lua } from '../support';
import { ConformanceFile } from '../support/conformance';
import { checkFiles } from '../support/conformance-suite';

for (const version of allVersions) {
  const isOwn = ({ name, versions }: ConformanceFile) =>
    versions[0] === version || (version === '5.1' && name.startsWith('hot/'));

  describe(`conformance ${version}`, () => {
    describe('stress', function () {
      checkFiles(this, version, lua(version, 'stress'));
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
