// The main path of `perilune install`. test/modes/install.check.ts has the rest.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { describeWith, lua, run, temporaryFolder } from '../support';
import { filesIn } from './compare';
import { greeter, needs, RocksServer, words } from './rocks-server';

describeWith(needs, 'perilune install', () => {
  const server = new RocksServer();
  let project: string;
  let outcome: Awaited<ReturnType<typeof server.install>>;

  before(async () => {
    await server.start(words, greeter, { name: 'extra', files: { 'extra.lua': '' } }, { name: 'lost', files: {} });
    const first = temporaryFolder({ 'package.json': '{\r\n\t"type": "module"\r\n}\r\n', 'src/main.lua': '' });
    outcome = await server.install(join(first, 'src'), ['greeter']);
    renameSync(first, (project = `${first} it's "moved" é`));
  });
  after(() => server.stop());

  it('installs a rock and what it depends on, with nothing but Node, and records it', () => {
    assert.equal(outcome.stdout, 'lua_modules is up to date for Lua 5.4. Run with npx: greet\n', outcome.stderr);
    assert.match(outcome.stderr, /^Downloading greeter-1.0-1.src.rock \(\d+ kB\)$[^]*^Installed words 1.0-1$/m);
    const manifest = { type: 'module', perilune: { std: '5.4', rocks: { greeter: '1.0-1' } } };
    const text = `${JSON.stringify(manifest, undefined, '\t')}\n`.replaceAll('\n', '\r\n');
    assert.equal(readFileSync(join(project, 'package.json'), 'utf8'), text);
  });

  it('leaves a launcher that survives a move, runs from anywhere, and takes our options', async () => {
    const launcher = join(project, 'node_modules/.bin/greet');
    const options = { cwd: temporaryFolder(), env: server.env };
    const [plain, prefixed, underLua] = await Promise.all([
      run([launcher], ['--std=x', 'a b'], options),
      run([launcher], ['--perilune-std=5.1', '--', '--perilune-jit'], options),
      run(lua('5.3'), ['--coverage', launcher], options),
    ]);
    assert.deepEqual([plain.stdout, plain.status], ['Hello|Lua 5.4|--std=x|a b\n', 2]);
    assert.equal(prefixed.stdout, 'Hello|Lua 5.1|--|--perilune-jit\n');
    assert.deepEqual([underLua.stdout, existsSync(join(options.cwd, 'lcov.info'))], ['Hello|Lua 5.3\n', true]);
  });

  it('names the cause of a failed download, and leaves the project as it was', async () => {
    const before = filesIn(project);
    server.files.delete('lost-1.0-1.src.rock');
    const { status, stderr } = await server.install(project, ['extra', 'lost']);
    assert.match(
      stderr,
      /Installed extra 1.0-1\nperilune: cannot download \S+lost-1.0-1.src.rock: .* 404 Not Found\n$/,
    );
    assert.deepEqual([status, filesIn(project)], [1, before]);
    assert.equal(server.requests.filter((path) => path === 'luarocks.tar.gz').length, 1);
  });
});
