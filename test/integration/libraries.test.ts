import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeWith, root, runSync, temporaryFolder } from '../support';
import { compare, libraries } from './compare';

const names = ['dkjson', 'luaunit', 'argparse'];
const sources = names.map((name) => join(libraries, `${name}.lua`));
const steady = (text: string) => text.replace(/[\d.]+ seconds/g, 'some seconds').replace(/Started on .*/, '');

describeWith(['lua5.4', 'luac5.4', ...sources], 'real libraries', () => {
  for (const form of ['source', 'chunks', 'stripped chunks']) {
    describe(`from ${form}`, () => {
      const folder = form === 'source' ? libraries : temporaryFolder();
      const script = (args: string[], input?: string) =>
        compare('libraries', args, { steady, input, env: { LUA_PATH: `${folder}/?.lua` } });

      before(() => {
        if (form === 'source') return;
        names.forEach((name, index) => {
          const options = [...(form === 'chunks' ? [] : ['-s']), '-o', join(folder, `${name}.lua`)];
          assert.equal(runSync(['luac5.4'], [...options, sources[index]]).status, 0);
        });
      });

      for (const decoder of ['plain', 'lpeg']) {
        it(`dkjson rewrites a lockfile with its ${decoder} decoder`, async () => {
          const { stdout } = await script(
            ['json.lua', decoder],
            readFileSync(join(root, 'package-lock.json'), 'latin1'),
          );
          assert.match(stdout, /"name":"perilune".*\nnil\t\d+\t.* at line 1/s);
        });
      }

      it('luaunit reports successes, failures and errors', async () => {
        const { stdout, status } = await script(['unit.lua', '--verbose']);
        assert.match(stdout, /Ran 5 tests in some seconds, 3 successes, 1 failure, 1 error, 1 skipped/);
        assert.equal(status, 2);
      });

      it('argparse parses, explains and complains', async () => {
        const parsed = await script(['options.lua', '-vv', 'c', 'a', 'b', '-l9', '--format=zip']);
        assert.equal(parsed.stdout, 'create\t2\t9\tzip\ta+b\n');
        assert.match((await script(['options.lua', '--help'])).stdout, /^Usage: pack/);
        assert.match((await script(['options.lua', 'lst'])).stderr, /Did you mean 'list'\?/);
      });
    });
  }
});
