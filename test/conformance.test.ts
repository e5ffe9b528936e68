import { describeWith, lua, versions } from './support';
import { referenceJudges } from './support/conformance';
import { checkFiles } from './support/conformance-suite';

for (const version of versions) {
  describe(`conformance ${version}`, () => {
    for (const mode of ['default', 'compiled'] as const) {
      describe(mode, function () {
        checkFiles(this, version, lua(version, mode));
      });
    }
    describeWith([`lua${version}`], 'reference', function () {
      checkFiles(this, version, [`lua${version}`], (file) => referenceJudges(file, version));
    });
  });
}
