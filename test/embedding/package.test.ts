// The built package as a project that has installed it sees it, and the examples in the docs.
import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { transformSync } from 'esbuild';
import { itWith, root, runSync, temporaryFolder } from '../support';

const pages = ['embedding', 'sandbox', 'reports'];
const node = [process.execPath];

function blocksOf(page: string, language: string): string[] {
  const text = readFileSync(join(root, `docs/${page}.md`), 'utf8');
  return [...text.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\`$`, 'gms'))].map(([, code]) => code);
}

/** A project with the packages installed. */
function project(files: Record<string, string>): string {
  const folder = temporaryFolder();
  mkdirSync(join(folder, 'node_modules/@perilune'), { recursive: true });
  for (const name of ['vm', 'modules']) {
    symlinkSync(join(root, 'packages', name), join(folder, 'node_modules/@perilune', name), 'junction');
  }
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

describe('the examples in the docs', () => {
  const examples = pages.flatMap((page) => blocksOf(page, 'ts').map((code, index) => [`${page}-${index + 1}`, code]));

  for (const [name, code] of examples) {
    it(`${name} prints what its comments say`, () => {
      const cwd = project({ 'example.mjs': transformSync(code, { loader: 'ts' }).code });
      const { status, stdout, stderr } = runSync(node, ['example.mjs'], { cwd });
      const expected = [...code.matchAll(/\/\/ → (.*?)(?= \/\/ →|$)/gm)].map(([, line]) => `${line}\n`).join('');
      assert.deepEqual([status, stderr, stdout.replaceAll('\t', ' ')], [0, '', expected]);
    });
  }

  for (const [module, moduleResolution] of [
    ['node16', 'node16'],
    ['preserve', 'bundler'],
  ]) {
    it(`pass strict type checks under ${moduleResolution} resolution`, () => {
      const imports = ['', '/node', '/native', '/bytecode', '/5.1', '/5.2', '/5.5'].map(
        (entry, n) => `export * as e${n} from '@perilune/vm${entry}';`,
      );
      const cwd = project({
        ...Object.fromEntries(examples.map(([name, code]) => [`${name}.mts`, code])),
        'entries.cts': imports.join('\n'),
        'entries.mts': imports.join('\n'),
        'tsconfig.json': JSON.stringify({
          compilerOptions: {
            ...{ module, moduleResolution, target: 'es2022', lib: ['es2022'], strict: true, noEmit: true },
            // The declarations are the same both times, and checking them is slow.
            ...{ skipLibCheck: module !== 'node16', types: ['node'], typeRoots: [join(root, 'node_modules/@types')] },
          },
        }),
      });
      assert.equal(runSync(node, [require.resolve('typescript/bin/tsc')], { cwd }).stdout, '');
    });
  }

  for (const page of ['sandbox', 'reports']) {
    itWith(['sh'], `${page} shows what its commands print`, () => {
      const files = blocksOf(page, 'lua').map((code) => [/^-- (\S+)/.exec(code)![1], code]);
      const options = {
        cwd: temporaryFolder(Object.fromEntries(files)),
        env: { PATH: join(root, 'bin') + delimiter + process.env.PATH, GITHUB_WORKSPACE: '' },
      };
      const steps = blocksOf(page, 'console').flatMap((block) => block.split(/^\$ /m).slice(1));
      assert.ok(steps.length > 0);
      for (const step of steps) {
        const [, command, expected] = /^(.*)\n([^]*)/.exec(step)!;
        const { stdout } = runSync(['sh'], ['-c', `exec 2>&1; ${command}`], options);
        assert.equal(stdout.replace(/^\S*bin\/lua:/gm, 'lua:'), expected, command);
      }
    });
  }
});

describe('@perilune/vm', () => {
  it('is one copy, whichever way it is loaded', () => {
    const cwd = project({
      'main.mjs': `
        import { createRequire } from 'node:module';
        import { Lua, SystemError } from '@perilune/vm';
        import * as native from '@perilune/vm/native';
        import { createNodeHost } from '@perilune/vm/node';
        import { compile } from '@perilune/vm/bytecode';
        const require = createRequire(import.meta.url);
        console.log(require('@perilune/vm').Lua === Lua, native.SystemError === SystemError);
        console.log(require('@perilune/vm/bytecode').compile === compile);
        new Lua({ host: createNodeHost() }).run('io.write(select(3, io.open "absent"))');`,
    });
    assert.equal(runSync(node, ['main.mjs'], { cwd }).stdout, 'true true\ntrue\n2');
  });

  it('makes and closes 10,000 states without growing, and lets go of handles that JavaScript has collected', () => {
    const cwd = project({
      'main.cjs': `
        const { Lua } = require('@perilune/vm');
        function heapAfter(count) {
          for (let made = 0; made < count; made++) {
            const lua = new Lua({ timeout: 60000 });
            lua.globals.set('twice', (n) => n * 2);
            lua.run('return { twice(21) }');
            lua.close();
          }
          gc();
          return process.memoryUsage().heapUsed;
        }
        const before = heapAfter(500);
        console.log((heapAfter(10000) - before) / 10000);
        const lua = new Lua();
        lua.run('return setmetatable({}, { __gc = function() print "finalized" end })');
        setTimeout(() => (gc(), lua.collect()));`,
    });
    const [bytesPerState, finalized] = runSync(node, ['--expose-gc', 'main.cjs'], { cwd }).stdout.split('\n');
    // Until the event loop turns, JavaScript keeps the empty shell of each handle.
    assert.ok(Number(bytesPerState) < 250, bytesPerState);
    assert.equal(finalized, 'finalized');
  });

  it('raises an error before the JavaScript heap is full, even without a limit', () => {
    const script = 'local t = {} for i = 1, math.huge do t[i] = ("x"):rep(1e5):upper() end';
    const cwd = project({
      'main.cjs': `try { new (require('@perilune/vm').Lua)().run(process.argv[2]) } catch (e) { console.log(e.kind) }`,
    });
    const options = ['--max-old-space-size=200', '--max-semi-space-size=1'];
    assert.equal(runSync(node, [...options, 'main.cjs', script], { cwd }).stdout, 'memory\n');
  });

  it('runs the plugin example', () => {
    assert.deepEqual(runSync(node, [join(root, 'examples/plugins.mjs')]).stdout.split('\n'), [
      'discount.lua: the total is 180',
      'cheat.lua failed (runtime): cheat.lua:1: attempt to modify a read-only table',
      'snoop.lua failed (runtime): snoop.lua:1: plugins.mjs: Permission denied',
      'spin.lua failed (timeout): timed out',
      '',
    ]);
  });
});
