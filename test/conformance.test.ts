import { existsSync } from 'node:fs';
import { allVersions, describeWith, lua } from './support';
import { expectationPath, referenceJudges } from './support/conformance';
import { checkFiles } from './support/conformance-suite';

// test/modes/conformance.check.ts has the other modes, and the files in which a version is like its neighbour.
for (const version of allVersions) {
  describe(`conformance ${version}`, () => {
    describe('default', function () {
      checkFiles(this, version, lua(version, 'default'), {
        includes: (file) => existsSync(expectationPath(file, version)),
      });
    });
    describeWith([`lua${version}`], 'reference', function () {
      checkFiles(this, version, [`lua${version}`], { applies: (file) => referenceJudges(file, version) });
    });
  });
}
