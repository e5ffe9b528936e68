// Chunks and listings of real libraries, beside the reference's.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { allVersions, describeWith, runSync } from '../../../test/support';
import { dump, prepareSourceFile, undump } from '../../vm/src/bytecode';
import {
  asOlderRelease,
  DEBIAN_LUA,
  debianFiles,
  fuzzScale,
  isOlderRelease,
  tryCompile,
} from '../../vm/test/compiler/support';
import { choosePalette } from '../src/listing/palette';
import { textListing } from '../src/listing/text';

const withoutAddresses = (listing: string) => listing.replace(/0x[\da-f]{8,}/g, 'ADDRESS');

for (const version of allVersions) {
  describeWith([`luac${version}`, DEBIAN_LUA], `Debian's Lua libraries in ${version}`, () => {
    it("compile to the reference's chunks and listings", async () => {
      const style = { full: true, sources: new Map(), palette: await choosePalette('never') };
      const listingOf = (proto: Parameters<typeof dump>[0]) =>
        withoutAddresses([...textListing(proto, style)].join(''));
      const isOld = isOlderRelease(version);

      // A sample, unless a long run is asked for.
      const step = fuzzScale > 1 ? 1 : version === '5.4' ? 3 : 12;

      for (const file of debianFiles().filter((_, i) => i % step === 0)) {
        const reference = (...args: string[]) => runSync([`luac${version}`], [...args, file]);
        const source = prepareSourceFile(readFileSync(file, 'latin1'));
        assert.equal(source.kind, 'text');
        const ours = tryCompile(source.bytes, version, `@${file}`);
        const { stdout, stderr } = reference('-l', '-l', '-o', '-');
        if (typeof ours === 'string') {
          assert.equal(`luac${version}: ${ours}\n`, stderr);
          continue;
        }
        const chunk = stdout.slice(stdout.indexOf('\x1bLua'));
        const expected = withoutAddresses(stdout.slice(0, -chunk.length));
        const loaded = undump(chunk, '=reference');
        assert.ok(dump(loaded, false) === chunk, `${file}: loaded and dumped again`);
        assert.ok(dump(ours, true) === reference('-s', '-o', '-').stdout, `${file}: stripped chunk`);

        const comparable = isOld ? asOlderRelease(ours, loaded) : ours;
        assert.equal(listingOf(comparable), expected, file);
        assert.ok(dump(comparable, false) === chunk, `${file}: chunk`);
      }
    });
  });
}
