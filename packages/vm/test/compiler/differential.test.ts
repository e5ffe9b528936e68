import assert from 'node:assert/strict';
import { allVersions, describeWith } from '../../../../test/support';
import { dump, Op54, undump, type LuaVersion, type Proto } from '../../src/bytecode';
import { CornerWriter } from './corners';
import { mutateSource, ProgramWriter } from './programs';
import { asOlderRelease, fuzzScale, isOlderRelease, Random, referenceCompile, tryCompile } from './support';

/** Whether an upvalue is loaded just after a comparison's value, as where the one is indexed by the other. */
function mayIndexByComparison({ code, protos }: Proto): boolean {
  const isAt = (pc: number, opcode: Op54) => (code[pc] & 0x7f) === opcode;
  return (
    code.some((_, pc) => isAt(pc, Op54.LFalseSkip) && isAt(pc + 2, Op54.GetUpval)) || protos.some(mayIndexByComparison)
  );
}

/** Compares outcomes with the reference's, and returns how many of the sources compile. */
function compare(sources: string[], version: LuaVersion, isDamaged = false): number {
  const isOld = isOlderRelease(version);
  const message = (text: string) => (isOld ? text.replace(/ \(to close '\(' at line \d+\)/, '') : text);
  return referenceCompile(sources, version).filter((expected, i) => {
    const actual = tryCompile(sources[i], version);
    const context = `for ${JSON.stringify(sources[i])}`;
    if (typeof actual === 'string') {
      assert.equal(message(actual), message(expected), `${actual}, not ${expected.slice(0, 200)}, ${context}`);
      return false;
    }
    assert.ok(expected.startsWith('\x1b'), `expected ${expected} ${context}`);
    const isSame = dump(isOld ? asOlderRelease(actual, undump(expected, '=reference')) : actual, false) === expected;
    assert.ok(isSame || (isDamaged && isOld && mayIndexByComparison(actual)), `chunks differ ${context}`);
    return true;
  }).length;
}

for (const version of allVersions) {
  // The other versions share most of their compiler with these two, and get fewer cases.
  const share = version === '5.4' || version === '5.3' ? 1 : 1 / 2;
  describeWith([`lua${version}`], `the ${version} compiler beside the reference`, function () {
    this.timeout(60_000 * fuzzScale);

    it('compiles random programs to the same chunks', () => {
      const writer = new ProgramWriter(new Random(), version);
      for (let round = 0; round < fuzzScale; round++) {
        const sources = Array.from({ length: 400 * share }, () => writer.program());
        assert.ok(compare(sources, version) > 300 * share);
      }
    });

    it('agrees in the corners, down to the line of each instruction and the first of several errors', function () {
      // These programs run into the faults that later releases have mended.
      if (isOlderRelease(version)) this.skip();
      const writer = new CornerWriter(new Random(), version);
      for (let round = 0; round < fuzzScale; round++) {
        const sources = Array.from({ length: 600 * share }, () => writer.program());
        assert.ok(compare(sources, version) > (share === 1 ? 400 : 140));
      }
    });

    it('gives damaged programs the same chunks or messages', () => {
      const random = new Random();
      const writer = new ProgramWriter(random, version);
      for (let round = 0; round < fuzzScale; round++) {
        const originals = Array.from({ length: 150 * share }, () => writer.program()).filter(
          (source) => source.length < 1500,
        );
        const sources = Array.from({ length: 2000 * share }, () => mutateSource(random.pick(originals), random));
        const texts = sources.filter((source) => source[0] !== '\x1b');
        assert.ok(compare(texts, version, true) < 1500 * share);
      }
    });
  });
}
