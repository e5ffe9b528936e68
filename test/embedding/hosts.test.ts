// The built packages inside other people's programs: bundled, type-checked, in workers, and beside a full heap.
import assert from 'node:assert/strict';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { root, runSync, temporaryFolder } from '../support';

const GREEDY = 'local t = {} for i = 1, 1e9 do t[i] = { i } end';
const GARBAGE = 'local t = {} for i = 1, 2e6 do t[i % 1000 + 1] = { i } end';

function project(files: Record<string, string>): string {
  const folder = temporaryFolder(files);
  mkdirSync(join(folder, 'node_modules/@perilune'), { recursive: true });
  for (const name of ['vm', 'modules']) {
    symlinkSync(join(root, 'packages', name), join(folder, 'node_modules/@perilune', name), 'junction');
  }
  return folder;
}

function runNode(cwd: string, ...args: string[]): string {
  const { stdout, stderr } = runSync([process.execPath], args, { cwd });
  return stdout + stderr;
}

describe('a program that embeds the VM', () => {
  for (const [format, suffix] of [
    ['esm', 'mjs'],
    ['cjs', 'cjs'],
  ] as const) {
    it(`can be bundled for Node as ${format}`, () => {
      const cwd = project({
        'main.mjs': `
          import { Lua } from '@perilune/vm';
          import { createNodeHost } from '@perilune/vm/node';
          import { findBundledModule } from '@perilune/modules';
          const host = { ...createNodeHost(), isReadable: () => true, loadNativeModule: () => findBundledModule('lfs') };
          new Lua({ host }).run('print(package.loadlib("lfs.js", "default")().attributes(".", "mode"), io.popen("echo child"):read())');`,
      });
      const outfile = join(temporaryFolder(), `out.${suffix}`);
      const { warnings } = buildSync({
        entryPoints: [join(cwd, 'main.mjs')],
        outfile,
        bundle: true,
        platform: 'node',
        format,
      });
      assert.deepEqual([warnings, runNode(cwd, outfile)], [[], 'directory\tchild\n']);
    });
  }

  it("type-checks with ES2020 and the DOM, and without Node's types", () => {
    const entries = ['', '/native', '/bytecode'].map((entry, n) => `export * as e${n} from '@perilune/vm${entry}';`);
    const cwd = project({ 'main.mts': entries.join('\n') });
    const options = ['--noEmit', '--strict', '--module', 'node16', '--target', 'es2020', '--lib', 'es2020,dom'];
    assert.equal(
      runNode(cwd, require.resolve('typescript/bin/tsc'), ...options, '--skipDefaultLibCheck', 'main.mts'),
      '',
    );
  });

  const prelude = `
    const { Lua } = require('@perilune/vm');
    function attempt(lua, script) {
      try { lua.run(script); return 'done' } catch (error) { return error.kind }
    }`;

  it("gets a Lua error in a worker with a small heap, and keeps V8's collector hidden", () => {
    const cwd = project({
      'worker.cjs': `${prelude}
        console.log(attempt(new Lua(), '${GREEDY}'), require('node:vm').runInNewContext('typeof gc'));`,
      'main.cjs': `new (require('node:worker_threads').Worker)('./worker.cjs', { resourceLimits: { maxOldGenerationSizeMb: 64 } })`,
    });
    assert.equal(runNode(cwd, 'main.cjs'), 'memory undefined\n');
  });

  it('may hold most of the heap itself, from before or after the first run', () => {
    const cwd = project({
      'main.cjs': `${prelude}
        const early = new Lua();
        attempt(early, '${GARBAGE}');
        globalThis.held = Array.from({ length: 380 }, () => new Array(2 ** 17).fill(0.5));
        console.log(attempt(early, '${GARBAGE}'), attempt(new Lua(), '${GARBAGE}'), attempt(new Lua(), '${GREEDY}'));`,
    });
    assert.equal(runNode(cwd, '--max-old-space-size=512', 'main.cjs'), 'done done memory\n');
  });
});
