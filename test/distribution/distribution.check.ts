// Installs Perilune in each way that users can. It takes a minute and the npm registry, so `npm test` leaves it out.
import assert from 'node:assert/strict';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Command, RunOptions, root, run, temporaryFolder } from '../support';

/** Without what `npm run` has told this process, which would steer another npm to this project. */
const outsideNpm = Object.fromEntries(
  Object.keys(process.env)
    .filter((name) => /^npm_/.test(name))
    .map((name) => [name, undefined]),
);

async function succeed(command: Command, cwd: string, env: RunOptions['env'] = {}): Promise<string> {
  const { stdout, stderr, status } = await run(command, [], { cwd, env: { ...outsideNpm, ...env }, timeout: 280_000 });
  assert.equal(status, 0, `${command.join(' ')}\n${stdout}${stderr}`);
  return stdout;
}

const npm = (cwd: string, ...args: string[]) => succeed(['npm', ...args, '--prefer-offline', '--no-audit'], cwd);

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

async function installInProject(source: string) {
  const project = emptyProject();
  await npm(project, 'install', source);
  assert.deepEqual(
    readdirSync(join(project, 'node_modules')).filter((name) => name[0] !== '.'),
    ['perilune'],
  );
  // `--no` keeps npx from fetching the unrelated package that is called lua.
  await checkCommands((name) => ['npx', '--no', '--', name], project);
}

async function installGlobally(source: string) {
  const prefix = temporaryFolder();
  await npm(prefix, 'install', '--global', '--prefix', prefix, source);
  await checkCommands((name) => [join(prefix, 'bin', name)], emptyProject());
  await checkCommands((name) => ['npx', '--no', '--', name], emptyProject(), { npm_config_prefix: prefix });
}

async function pack(...options: string[]): Promise<{ name: string; tarball: string; files: string[] }[]> {
  const folder = temporaryFolder();
  const packed = JSON.parse(
    await npm(root, 'pack', '--json', '--ignore-scripts', '--pack-destination', folder, ...options),
  );
  return Object.values<{ name: string; filename: string; files: { path: string }[] }>(packed).map(
    ({ name, filename, files }) => ({
      name,
      tarball: join(folder, filename),
      files: files.map(({ path }) => path),
    }),
  );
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

  it('installs from a tarball, in a project and globally', async () => {
    const [{ tarball }] = await pack();
    await Promise.all([installInProject(tarball), installGlobally(tarball)]);
  });

  it('installs from a git URL, in a project and globally', async () => {
    const url = await snapshot();
    await Promise.all([installInProject(url), installGlobally(url)]);
  });

  it("packs each workspace with its types, at lerna's version", async () => {
    const read = (...path: string[]) => JSON.parse(readFileSync(join(root, ...path), 'utf8'));
    const { version } = read('lerna.json');
    assert.equal(read('package.json').version, version);
    const packages = await pack('--workspaces');
    assert.equal(packages.length, readdirSync(join(root, 'packages')).length);
    for (const { name, files } of packages) {
      const manifest = read('packages', name.replace('@perilune/', ''), 'package.json');
      assert.equal(manifest.version, version);
      const { main, types, bin, exports } = manifest;
      const entries = JSON.stringify([main, types, bin, exports]).match(/(dist|types)\/[^"]+/g) ?? [];
      assert.ok(
        entries.some((entry) => /\.d\.[cm]?ts$/.test(entry)),
        `${name} names no types`,
      );
      for (const entry of entries) assert.ok(files.includes(entry), `${name} lacks ${entry}`);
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
  });
});
