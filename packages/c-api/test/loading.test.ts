import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeWith, itWith, lua, root, run, temporaryFolder } from '../../../test/support';
import { buildModule, headersOf, inTests } from './support';

describe('C modules', () => {
  it("are no part of the command's main bundle", () => {
    const read = (name: string) => readFileSync(join(root, 'packages/lua-cli/dist', name), 'latin1');
    assert.deepEqual(
      ['lua.js', 'c-api.js'].map((name) => read(name).includes('lua_pushcclosure')),
      [false, true],
    );
  });

  it('say what to install when there is no compiler', async () => {
    const cwd = temporaryFolder({ 'mine.so': '\x7fELF' });
    const { stderr } = await run(lua(), ['-e', 'require "mine"'], {
      cwd,
      env: { PATH: cwd, CC: '', PERILUNE_CACHE: 'off' },
    });
    assert.match(
      stderr,
      /module 'mine' from file '.\/mine.so':\n\t.*needs a C compiler, and there is no 'cc'; .*install/,
    );
  });
});

describeWith(['cc', `${headersOf('5.4')}/lua.h`], 'a C module', () => {
  let cwd: string;
  before(async () => {
    cwd = await buildModule(inTests('rock/twice.c'), 'twice', '5.4');
    writeFileSync(join(cwd, 'broken.so'), 'not a library');
  });

  async function output(args: string[], env = {}): Promise<string> {
    const { stdout, stderr } = await run(lua(), args, { cwd, env });
    return stdout + stderr;
  }

  it('needs the compiler only once, and leaves one file in the cache', async () => {
    const env = { PERILUNE_CACHE: temporaryFolder() };
    const program = ['-e', 'print(require "twice"(21))'];
    assert.equal(await output(program, env), '42\n');
    assert.equal(await output(program, { ...env, CC: 'absent' }), '42\n');
    assert.equal(readdirSync(env.PERILUNE_CACHE).filter((name) => name.includes('c-api')).length, 1);
  });

  it('fails to load as in the reference', async () => {
    const program = `
      print(select(3, package.loadlib("./twice.so", "absent")), select(3, package.loadlib("./absent.so", "*")))
      print(package.loadlib("./twice.so", "*"), select(2, pcall(require, "twice.inner")):match "no module[^\\n]*")
      require "broken"`;
    const expected =
      /^init\topen\ntrue\tno module 'twice.inner' in file '.\/twice.so'\n.*error loading module 'broken'/;
    assert.match(await output(['-e', program]), expected);
  });

  it('is never loaded in the sandbox', async () => {
    assert.match(
      await output(['--sandbox', '--allow-read=.', '-e', 'require "twice"']),
      /which this state may not load/,
    );
  });

  itWith(
    ['/usr/lib/x86_64-linux-gnu/liblua5.4.so'],
    'gets our API even if it is linked with the reference',
    async () => {
      const folder = await buildModule(inTests('rock/twice.c'), 'twice', '5.4', '-llua5.4');
      assert.equal(await output(['-e', 'print(require "twice"(4))'], { LUA_CPATH: `${folder}/?.so` }), '8\n');
    },
  );

  it('is loaded by the API only with the option, in any thread', async () => {
    const entry = (path: string) => `require(${JSON.stringify(join(root, 'packages', path))})`;
    writeFileSync(
      join(cwd, 'embed.cjs'),
      `const { Lua } = ${entry('vm/dist/index.cjs')}, { createNodeHost, grantFolders } = ${entry('vm/dist/node.cjs')};
      const { cModules } = ${entry('c-api/dist/index.js')};
      const { Worker, isMainThread } = require('node:worker_threads');
      for (const options of [{}, { cModules, sandbox: grantFolders({ read: ['.'] }) }, { cModules }]) {
        const lua = new Lua({ host: createNodeHost(), ...options });
        lua.run('local found, twice = pcall(require, "twice") print(found and twice(2))');
        lua.close();
      }
      if (isMainThread) new Worker(__filename);`,
    );
    const { stdout, stderr } = await run([process.execPath], ['embed.cjs'], { cwd });
    assert.equal(stdout + stderr, 'false\nfalse\n4\n'.repeat(2));
  });
});
