// The built packages inside other people's programs: bundled, type-checked, in workers, and beside a full heap.
import assert from 'node:assert/strict';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { buildSync } from 'esbuild';
import type { Format, Platform } from 'esbuild';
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

  const VERSIONS = `
    for (const version of ['5.1', '5.2', '5.5']) {
      try { new Lua({ version, nativeModules: bundledModules }).run('print(_VERSION, require "cjson".encode { "a" })') }
      catch (error) { console.log(error.message) }
    }`;
  const runs = (version: string) => `Lua ${version}\t["a"]\n`;

  for (const [main, imports] of Object.entries({
    'main.mjs': `import { Lua } from '@perilune/vm'; import '@perilune/vm/5.1'; import '@perilune/vm/5.5';
      import { bundledModules } from '@perilune/modules';`,
    'main.cjs': `require('@perilune/vm/5.1'); require('@perilune/vm/5.5'); const { Lua } = require('@perilune/vm');
      const { bundledModules } = require('@perilune/modules');`,
  })) {
    it(`has every version on Node, and in a browser those that its ${main} imports`, () => {
      const cwd = project({ [main]: imports + VERSIONS });
      const bundle = (platform: Platform, format: Format) =>
        buildSync({ entryPoints: [join(cwd, main)], bundle: true, platform, format, write: false }).outputFiles[0].text;
      writeFileSync(join(cwd, 'bundle.mjs'), bundle('node', 'esm'));
      for (const file of [main, 'bundle.mjs'])
        assert.equal(runNode(cwd, file), runs('5.1') + runs('5.2') + runs('5.5'));

      let output = '';
      const console = { log: (line: string) => (output += `${line}\n`) };
      runInNewContext(bundle('browser', 'iife'), { console, TextEncoder, TextDecoder, performance });
      const absent = "Lua 5.2 is not in this bundle: import '@perilune/vm/5.2' first\n";
      assert.equal(output, runs('5.1') + absent + runs('5.5'));
    });
  }

  it('has the bundled modules that reach the system only with a host and no sandbox', () => {
    const cwd = project({
      'main.mjs': `
        import { Lua } from '@perilune/vm';
        import { createNodeHost } from '@perilune/vm/node';
        import { bundledModules } from '@perilune/modules';
        const host = createNodeHost();
        for (const options of [{ host }, { host, sandbox: true }, {}]) {
          const lua = new Lua({ ...options, nativeModules: bundledModules, files: { 'bit.lua': 'return "own"' } });
          console.log(...lua.run(\`package.path, package.cpath = "?.lua", ""
            local function has(name) return (pcall(require, name)) end
            return has "lfs", has "system", has "term.core", has "lpeg", has "constructor", (require "bit")\`));
        }`,
    });
    const confined = 'false false false true false own\n';
    assert.equal(runNode(cwd, 'main.mjs'), `true true true true false own\n${confined}${confined}`);
  });

  it('may take any number of tables in one turn of the event loop, and hold on to some', () => {
    const cwd = project({
      'main.cjs': `
        const make = new (require('@perilune/vm').Lua)().load('return { ... }');
        const held = [];
        for (let count = 0; count < 4e5; count++) {
          const [table] = make.call(count);
          if (count % 60 === 0) held.push(table);
        }
        console.log(held.every((table, place) => table.get(1) === place * 60));`,
    });
    assert.equal(runNode(cwd, '--max-old-space-size=64', 'main.cjs'), 'true\n');
  });

  it("type-checks with ES2020 and the DOM, and without Node's types", () => {
    const entries = ['', '/native', '/bytecode'].map((entry, n) => `export * as e${n} from '@perilune/vm${entry}';`);
    const others = ["import '@perilune/vm/5.1';", "export * from '@perilune/modules';"];
    const cwd = project({ 'main.mts': [...entries, ...others].join('\n') });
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
