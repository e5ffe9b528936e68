import assert from 'node:assert/strict';
import { Mode, allVersions } from '../support';
import { Generator, compare, generators, report, suits } from '../differential/compare';
import { reduce } from '../differential/reduce';

const counts: Record<Generator, number> = { programs: 60, patterns: 15, formats: 20, packs: 20, tables: 10 };

describe('differential testing', () => {
  for (const version of allVersions) {
    for (const [generator, count] of Object.entries(counts) as [Generator, number][]) {
      if (!suits(generator, version)) continue;
      // The other versions share the tiers with 5.4: they get fewer programs, and their libraries one mode.
      const length = version !== '5.4' && generator === 'programs' ? count / 5 : count;
      const chosen: Mode[] | undefined = version === '5.4' || generator === 'programs' ? undefined : ['default'];
      it(`agrees with Lua ${version} on generated ${generator}`, async () => {
        const seeds = Array.from({ length }, (_, index) => 1000 * allVersions.indexOf(version) + index + 1);
        const failures = await compare(generator, version, seeds, chosen);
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
