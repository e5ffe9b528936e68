import assert from 'node:assert/strict';
import { versions } from '../support';
import { Generator, compare, generators, report } from '../differential/compare';
import { reduce } from '../differential/reduce';

const counts: Record<Generator, number> = { programs: 60, patterns: 15, formats: 20, packs: 20, tables: 10 };

describe('differential testing', () => {
  for (const version of versions) {
    for (const [generator, count] of Object.entries(counts) as [Generator, number][]) {
      it(`every mode agrees with Lua ${version} on generated ${generator}`, async () => {
        const seeds = Array.from({ length: count }, (_, index) => index + (version === '5.4' ? 1 : 1001));
        const failures = await compare(generator, version, seeds);
        if (failures.length > 0) assert.fail(`${failures.length} failed, first ${await report(failures[0], false)}`);
      });
    }
  }

  it('makes the same program from the same seed, and another from the next', () => {
    for (const generate of Object.values(generators)) {
      assert.equal(generate(7, '5.4'), generate(7, '5.4'));
      assert.notEqual(generate(7, '5.4'), generate(8, '5.4'));
    }
  });

  it('reduces a program to the statements that its failure needs', async () => {
    const source = ['a()', 'if x then', '  b()', '  fault()', 'else', '  c()', 'end', 'do', '  d()', 'end'].join('\n');
    const reduced = await reduce(source, async (candidate) => candidate.includes('fault'));
    assert.equal(reduced, ['if x then', '  fault()', 'else', 'end'].join('\n'));
  });
});
