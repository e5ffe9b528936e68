// The conformance files in the modes that `npm test` leaves out.
import { lua, versions } from '../support';
import { checkFiles } from '../support/conformance-suite';

for (const version of versions) {
  for (const mode of ['interpreter', 'stress'] as const) {
    describe(`conformance ${version} ${mode}`, function () {
      checkFiles(this, version, lua(version, mode));
    });
  }
}

// The second pass starts in code that the end of the first left, whose feedback is wrong wherever types change.
for (const pass of ['portable', 'from the cache']) {
  describe(`conformance 5.4 ${pass}`, function () {
    checkFiles(this, '5.4', lua('5.4', 'portable'));
  });
}
