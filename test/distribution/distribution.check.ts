// Installs Perilune in each way that users can. It takes minutes and the npm registry, so `npm test` leaves it out.
import assert from 'node:assert/strict';
import { chmodSync, cpSync, existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Command, RunOptions, root, temporaryFolder } from '../support';
import { complete, installTools, nodeRelease, npm, pack, succeed } from './tools';

function emptyProject(): string {
  return temporaryFolder({
    'package.json': '{ "private": true }',
    'shout.js': 'module.exports = (lua) => lua.function((text) => lua.checkString(text, 1).toUpperCase());',
    'main.lua': `
      package.cpath = './?.js'
      local sum = 0
      for i = 1, 1e6 do sum = sum + i end
      local words = require('re').match(io.popen('echo far side'):read(), '{| ({%a+} %s*)* |}')
      print(sum, require 'shout'(require('cjson').encode(words)), require('lfs').attributes('main.lua', 'mode'))`,
  });
}

/** Compiles a program that needs the JIT, a child process and modules of both kinds, and runs the chunk. */
async function checkCommands(commandFor: (name: string) => Command, cwd: string, env?: RunOptions['env']) {
  await succeed([...commandFor('luac'), '-o', 'main.luac', 'main.lua'], cwd, env);
  assert.equal(await succeed([...commandFor('lua'), 'main.luac'], cwd, env), '500000500000\t["FAR","SIDE"]\tfile\n');
  for (const name of ['lua', 'luac']) assert.match(await succeed([...commandFor(name), '--help'], cwd, env), /--std/);
}

/** An environment in which `npm`, `npx` and `node` are those of this release of npm. */
async function withNpm(release: number): Promise<RunOptions['env']> {
  const [node, folder] = await installTools(nodeRelease('26'), `npm@${release}`);
  const bin = temporaryFolder();
  symlinkSync(join(node, 'bin/node'), join(bin, 'node'));
  for (const name of ['npm', 'npx']) symlinkSync(join(folder, `bin/${name}-cli.js`), join(bin, name));
  for (const name of ['npm', 'npx']) chmodSync(join(bin, name), 0o755);
  return { PATH: bin + delimiter + process.env.PATH };
}

/** Gives npm's warnings about the package. */
async function install(args: string[], cwd: string, env: RunOptions['env']): Promise<string[]> {
  const { stderr } = await complete(['npm', 'install', ...args, '--prefer-offline', '--no-audit'], cwd, env);
  return stderr.split('\n').filter((line) => /warn/i.test(line) && !/Unknown \w+ config/.test(line));
}

async function installInProject(args: string[], env: RunOptions['env']): Promise<string[]> {
  const project = emptyProject();
  const warnings = await install(args, project, env);
  assert.deepEqual(
    readdirSync(join(project, 'node_modules')).filter((name) => name[0] !== '.'),
    ['perilune'],
  );
  // `--no` keeps npx from fetching the unrelated package that is called lua.
  await checkCommands((name) => ['npx', '--no', '--', name], project, env);
  return warnings;
}

async function installGlobally(args: string[], env: RunOptions['env']): Promise<string[]> {
  const prefix = temporaryFolder();
  const warnings = await install(['--global', '--prefix', prefix, ...args], prefix, env);
  await checkCommands((name) => [join(prefix, 'bin', name)], emptyProject(), env);
  return warnings;
}

/** A repository of the files as they are now, committed or not. */
async function snapshot(): Promise<string> {
  const folder = temporaryFolder();
  const files = (await succeed(['git', 'ls-files', '-z', '-co', '--exclude-standard'], root)).split('\0');
  for (const file of files) if (file && existsSync(join(root, file))) cpSync(join(root, file), join(folder, file));
  const git = ['git', '-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false'];
  for (const args of [['init'], ['add', '.'], ['commit', '-m', 'Snapshot']]) await succeed([...git, ...args], folder);
  return `git+${pathToFileURL(folder)}`;
}

describe('distribution', function () {
  this.timeout(300_000);

  let tarball: string;
  let url: string;
  before(async () => {
    [{ tarball }] = await pack();
    url = await snapshot();
  });

  for (const release of [10, 11, 12]) {
    it(`installs from a tarball with npm ${release}, in a project and globally, with no warning`, async () => {
      const env = await withNpm(release);
      assert.deepEqual(await Promise.all([installInProject([tarball], env), installGlobally([tarball], env)]), [
        [],
        [],
      ]);
    });
  }

  // Each of these installs the build tools anew, so not every pair is tried.
  for (const [release, places, installs] of [
    [10, 'in a project', [installInProject]],
    [11, 'globally', [installGlobally]],
    [12, 'in a project and globally', [installInProject, installGlobally]],
  ] as const) {
    it(`installs from a git URL with npm ${release}, ${places}`, async () => {
      const env = await withNpm(release);
      await Promise.all(installs.map((install) => install(['--allow-git=all', url], env)));
    });
  }

  it("packs each workspace with its types, README and licence, at lerna's version", async () => {
    const read = (...path: string[]) => JSON.parse(readFileSync(join(root, ...path), 'utf8'));
    const { version } = read('lerna.json');
    assert.equal(read('package.json').version, version);
    const packages = await pack('--workspaces');
    assert.equal(packages.length, readdirSync(join(root, 'packages')).length);
    for (const { name, files } of packages) {
      const folder = join(root, 'packages', name.replace('@perilune/', ''));
      const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
      assert.equal(manifest.version, version);
      const { main, types, bin, exports } = manifest;
      const entries = JSON.stringify([main, types, bin, exports]).match(/(dist|types)\/[^"]+/g) ?? [];
      assert.ok(
        entries.some((entry) => /\.d\.[cm]?ts$/.test(entry)),
        `${name} names no types`,
      );
      assert.equal(readFileSync(join(folder, 'LICENSE'), 'utf8'), readFileSync(join(root, 'LICENSE'), 'utf8'));
      for (const entry of [...entries, 'README.md', 'LICENSE'])
        assert.ok(files.includes(entry), `${name} lacks ${entry}`);
    }
  });

  it('gives a project that installs the workspaces their commands and types', async () => {
    const project = emptyProject();
    await npm(project, 'install', ...(await pack('--workspaces')).map(({ tarball }) => tarball));
    await checkCommands((name) => [join(project, 'node_modules/.bin', name)], project);
    cpSync(join(root, 'examples/native-module/queue.cjs'), join(project, 'queue.cjs'));
    const options = ['--noEmit', '--strict', '--checkJs', '--module', 'node16', '--target', 'es2023', 'queue.cjs'];
    await succeed([process.execPath, require.resolve('typescript/bin/tsc'), ...options], project);
  });

  it('builds executables that need no node on PATH', async () => {
    const folder = temporaryFolder();
    await succeed([process.execPath, 'scripts/build-executables.mjs', folder], root);
    await checkCommands((name) => [join(folder, name)], emptyProject(), { PATH: folder });
    // Nor a compiler, for a C module.
    const program = 'print(require "mime".b64 "Lua")';
    assert.equal(await succeed([join(folder, 'lua'), '-e', program], folder, { PATH: folder }), 'THVh\tnil\n');
  });
});
