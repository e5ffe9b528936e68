import { allVersions, describeWith, lua } from './support';
import { referenceJudges } from './support/conformance';
import { checkFiles } from './support/conformance-suite';

// test/modes/conformance.check.ts has the other modes.
for (const version of allVersions) {
  describe(`conformance ${version}`, () => {
    for (const mode of version === '5.4' ? (['default', 'compiled'] as const) : (['default'] as const)) {
      describe(mode, function () {
        checkFiles(this, version, lua(version, mode));
      });
    }
    describeWith([`lua${version}`], 'reference', function () {
      checkFiles(this, version, [`lua${version}`], { applies: (file) => referenceJudges(file, version) });
    });
  });
}
