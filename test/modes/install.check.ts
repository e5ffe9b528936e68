// `perilune install` beyond its main path, and the commands of docs/ci.md with the real busted and luacheck.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { filesIn, libraries } from '../integration/compare';
import { greeter, needs, perilune, Rock, RocksServer, words, zip } from '../integration/rocks-server';
import { describeWith, environment, itWith, root, run, temporaryFolder } from '../support';

const recordOf = (project: string) => JSON.parse(readFileSync(join(project, 'package.json'), 'utf8')).perilune;
const emptyProject = () => temporaryFolder({ 'package.json': '{}' });

describeWith(needs, 'perilune install', () => {
  const server = new RocksServer();
  const greet = async (cwd: string) =>
    (await run([join(cwd, 'node_modules/.bin/greet')], [], { env: server.env })).stdout;

  /** Gives the last message of an install that fails, which must leave nothing behind. */
  async function failure(args: string[], env: NodeJS.ProcessEnv = {}, project = emptyProject()) {
    const { status, stderr } = await server.install(project, args, env);
    assert.deepEqual([status, readdirSync(project)], [1, ['package.json']], stderr);
    return stderr.slice(stderr.lastIndexOf('perilune: ') + 'perilune: '.length).replaceAll(server.url, '');
  }

  before(() =>
    server.start(
      words,
      { ...words, version: '2.0-1', files: { 'words.lua': 'return "Hi"' } },
      greeter,
      ...['cut', 'garbled', 'escaping', 'stalled'].map((name) => ({ name, files: {} })),
      { name: 'modern', dependencies: ['luasystem >= 9'], files: {} },
      { name: 'native', files: { 'native.c': '#include "lua.h"\nint luaopen_native(lua_State *L) { return 0; }' } },
      { name: 'faulty', files: { 'faulty.c': '#error out of order' } },
    ),
  );
  after(() => server.stop());

  it('repeats the record for its version of Lua, downloads nothing the second time, and upgrades by name', async () => {
    const project = temporaryFolder({
      'package.json': JSON.stringify({ perilune: { std: '5.1', rocks: { greeter: '1.0-1', words: '<2' } } }),
    });
    assert.equal((await server.install(project)).status, 0);
    assert.equal(await greet(project), 'Hello|Lua 5.1\n');
    server.requests.length = 0;
    assert.deepEqual([(await server.install(project)).status, server.requests], [0, []]);
    assert.match((await server.install(project, ['words', 'lpeg'])).stderr, /Perilune bundles lpeg 1.1/);
    assert.equal(await greet(project), 'Hi|Lua 5.1\n');
    assert.deepEqual(recordOf(project), { std: '5.1', rocks: { greeter: '1.0-1', words: '2.0-1' } });
  });

  it("uses the installed LuaRocks and a rock's file, and spares another package's command", async () => {
    const project = temporaryFolder({ 'package.json': '{}', 'node_modules/.bin/greet': 'theirs' });
    writeFileSync(join(project, 'greeter-1.0-1.src.rock'), server.files.get('greeter-1.0-1.src.rock') as Buffer);
    const env = { PATH: `${server.env.PATH}:/usr/bin`, PERILUNE_LUAROCKS_URL: `${server.url}/absent` };
    const { status, stderr } = await server.install(project, ['greeter-1.0-1.src.rock'], env);
    assert.deepEqual([status, recordOf(project).rocks], [0, { greeter: 'greeter-1.0-1.src.rock' }]);
    assert.match(stderr, /warning: 'greet' gets no launcher, since another command has that name/);
    assert.deepEqual(filesIn(join(project, 'node_modules/.bin')), { greet: 'theirs' });
  });

  it('follows redirections, sends credentials, and goes on to a mirror', async () => {
    server.files.set('down/manifest-5.4.zip', (_, response) =>
      response.writeHead(302, { location: '/manifest-5.4.zip' }).end(),
    );
    server.files.set('down/words-1.0-1.rockspec', (_, response) => response.writeHead(503).end());
    server.files.set('private/words-1.0-1.rockspec', ({ headers }, response) =>
      response
        .writeHead(headers.authorization === `Basic ${btoa('a:b')}` ? 307 : 401, {
          location: '../words-1.0-1.rockspec',
        })
        .end(),
    );
    const mirrors = [`${server.url}/down`, `${server.url.replace('//', '//a:b@')}/private`];
    const project = temporaryFolder({
      'package.json': '{}',
      'config.lua': `rocks_servers = { { "${mirrors.join('", "')}" } }`,
    });
    // The system's settings have the same servers, so that no other is ever asked.
    const settings = temporaryFolder({ 'config-5.4.lua': readFileSync(join(project, 'config.lua'), 'latin1') });
    const env = {
      PERILUNE_ROCKS_SERVER: '',
      LUAROCKS_CONFIG: join(project, 'config.lua'),
      LUAROCKS_SYSCONFDIR: settings,
    };
    assert.match((await server.install(project, ['words@1.0'], env)).stderr, /^Installed words 1.0-1$/m);
  });

  it('names what is wrong with a download', async () => {
    server.files.set('cut-1.0-1.src.rock', (_, response) =>
      response.writeHead(200, { 'content-length': 99 }).write('PK', () => response.destroy()),
    );
    server.files.set('garbled-1.0-1.src.rock', Buffer.from('<html>'));
    const escaping = zip({ xxxoutside: '' }).toString('latin1').replaceAll('xxxoutside', '../outside');
    server.files.set('escaping-1.0-1.src.rock', Buffer.from(escaping, 'latin1'));
    const closed = new RocksServer();
    await closed.start();
    closed.stop();
    const [cut, garbled, outside, refused, hash] = await Promise.all([
      failure(['cut']),
      failure(['garbled']),
      failure(['escaping']),
      failure(['words', `--server=${closed.url.replace('//', '//a:secret@')}`]),
      failure(['words', `--luarocks-url=${server.url}/luarocks.tar.gz`]),
    ]);
    assert.equal(cut, 'cannot download /cut-1.0-1.src.rock: the connection was cut\n');
    assert.match(garbled, /^cannot unpack garbled-1.0-1.src.rock: it is not a zip archive/);
    assert.match(outside, /its entry '..\/outside' leads outside it/);
    assert.equal(refused, `cannot download ${closed.url}/manifest-5.4: the connection was refused\n`);
    assert.match(hash, /^\/luarocks.tar.gz is not the pinned LuaRocks: its SHA-256 is \w{64}, not 245bf6ec/);
  });

  it('takes a built rock from a server that is a folder, and builds a changed rockspec again', async () => {
    const rock = zip({
      'built-1.0-1.rockspec': 'package = "built" version = "1.0-1" source = { url = "" } build = { type = "none" }',
      rock_manifest: 'rock_manifest = { lua = { ["built.lua"] = "" } }',
      'lua/built.lua': 'return 1',
    });
    const project = temporaryFolder({
      'package.json': '{}',
      'rocks/built-1.0-1.all.rock': rock.toString('latin1'),
      'rocks/manifest-5.4': 'commands = {} modules = {} repository = { built = { ["1.0-1"] = { { arch = "all" } } } }',
    });
    const rockspec = `${server.files.get('words-1.0-1.rockspec')}`;
    for (const name of ['old', 'new']) {
      writeFileSync(join(project, 'words-1.0-1.rockspec'), rockspec.replace('["words"]', name));
      await server.install(project, ['--server=rocks', 'built', 'words-1.0-1.rockspec']);
    }
    assert.deepEqual(Object.keys(filesIn(join(project, 'lua_modules/share/lua/5.4'))), ['built.lua', 'new.lua']);
  });

  it('names what is wrong with a request', async () => {
    const cases: [Promise<string>, RegExp][] = [
      [failure(['absent@>=2']), /^cannot install absent: the rocks server has no absent >= 2 for Lua 5.4\n$/],
      [failure(['modern']), /luasystem >= 9: Rock luasystem 0.2.1-1 is bundled with Perilune/],
      [failure([]), /package.json records no rocks/],
      [failure(['a;b']), /^'a;b' is not the name of a rock/],
      [failure(['words@^1']), /^'\^1' is not a version of words/],
      [failure(['words'], { PERILUNE_STD: '6' }), /^PERILUNE_STD is '6', but must be one of/],
      [failure(['--sevrer=x']), /^Unknown argument: sevrer/],
      [failure(['words'], {}, temporaryFolder({ 'package.json': '{' })), /package.json is not JSON/],
    ];
    const messages = await Promise.all(cases.map(([message]) => message));
    cases.forEach(([, expected], index) => assert.match(messages[index], expected));
  });

  it('says what a rock in C needs', async () => {
    const message = await failure(['native'], { LUA_INCDIR: temporaryFolder() });
    assert.match(message, /native is written in C, and needs a C compiler \(.*\) and the headers of Lua 5.4 \(/);
  });

  itWith(['gcc', '/usr/include/lua5.4/lua.h'], "builds a rock in C, or shows the compiler's complaint", async () => {
    const [project, env] = [emptyProject(), { PATH: process.env.PATH }];
    const [, message] = await Promise.all([server.install(project, ['native'], env), failure(['faulty'], env)]);
    assert.ok(existsSync(join(project, 'lua_modules/lib/lua/5.4/native.so')));
    assert.match(message, /Failed compiling object faulty.o\n[^]*#error out of order/);
  });

  it('undoes an install that is interrupted, and the next undoes one that was killed', async () => {
    const cwd = emptyProject();
    await server.install(cwd, ['words@1.0']);
    const before = filesIn(cwd);
    async function stall() {
      const isStalled = new Promise((done) => server.files.set('stalled-1.0-1.src.rock', done));
      const env = environment({ ...server.env, TMPDIR: temporaryFolder() });
      const child = spawn(perilune[0], [perilune[1], 'install', 'words', 'stalled'], { cwd, env, stdio: 'ignore' });
      await isStalled;
      return (signal: NodeJS.Signals) => (child.kill(signal), once(child, 'close'));
    }
    const interrupt = await stall();
    assert.match((await server.install(cwd)).stderr, /process \d+ is installing into/);
    assert.deepEqual([await interrupt('SIGINT'), filesIn(cwd)], [[130, null], before]);
    await (
      await stall()
    )('SIGKILL');
    assert.notDeepEqual(filesIn(cwd), before);
    assert.deepEqual([(await server.install(cwd)).stderr, filesIn(cwd)], ['', before]);
  });
});

describeWith([...needs, 'npx', '/usr/bin/busted', '/usr/bin/luacheck'], 'docs/ci.md', () => {
  const server = new RocksServer();
  const page = readFileSync(join(root, 'docs/ci.md'), 'utf8');
  const blocks = (language: string) =>
    [...page.matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, 'gm'))].map(([, text]) => text);

  /** A rock of the modules that Debian has installed under a name, and of its command. */
  function fromDebian(name: string, module: string, dependencies: string[] = []): Rock {
    const folder = existsSync(join(libraries, module)) ? filesIn(join(libraries, module)) : {};
    const files = Object.fromEntries(Object.entries(folder).map(([path, text]) => [`${module}/${path}`, text]));
    for (const [path, source] of [
      [`${module}.lua`, join(libraries, `${module}.lua`)],
      [`bin/${name}`, `/usr/bin/${name}`],
    ]) {
      if (existsSync(source)) files[path] = readFileSync(source, 'latin1');
    }
    return { name, dependencies, files };
  }

  before(() =>
    server.start(
      fromDebian(
        'busted',
        'busted',
        'lua_cliargs luasystem dkjson say luassert lua-term penlight mediator_lua'.split(' '),
      ),
      fromDebian('luacheck', 'luacheck', ['argparse', 'luafilesystem']),
      fromDebian('lua_cliargs', 'cliargs'),
      fromDebian('luassert', 'luassert', ['say']),
      fromDebian('penlight', 'pl', ['luafilesystem']),
      fromDebian('mediator_lua', 'mediator'),
      ...['dkjson', 'say', 'argparse'].map((name) => fromDebian(name, name)),
    ),
  );
  after(() => server.stop());

  it('takes a newcomer to a test run in two commands, and on to the checks of its workflow', async () => {
    const sources = blocks('lua').map((text) => [/^-- (\S+)/.exec(text)![1], text]);
    const cwd = temporaryFolder({ 'package.json': '{}', ...Object.fromEntries(sources) });
    // As npm leaves a project that depends on Perilune.
    mkdirSync(join(cwd, 'node_modules/.bin'), { recursive: true });
    symlinkSync(root, join(cwd, 'node_modules/perilune'));
    for (const name of ['lua', 'perilune'])
      symlinkSync(`../perilune/bin/${name}`, join(cwd, 'node_modules/.bin', name));
    symlinkSync(realpathSync(join(dirname(process.execPath), 'npx')), join(server.env.PATH!, 'npx'));
    symlinkSync('/bin/sh', join(server.env.PATH!, 'sh'));
    const inherited = Object.keys(process.env).flatMap((name) => (/^npm_/i.test(name) ? [[name, undefined]] : []));
    const offline = { npm_config_offline: 'true', npm_config_yes: 'false', npm_config_update_notifier: 'false' };
    const env = { ...Object.fromEntries(inherited), ...server.env, ...offline };
    async function succeed(script: string) {
      const { status, stdout, stderr } = await run(['/bin/sh', '-ec', script], [], { cwd, env });
      assert.equal(status, 0, stdout + stderr);
      return stdout + stderr;
    }

    assert.equal(blocks('sh')[0], 'npx perilune install busted luacheck\nnpx busted\n');
    assert.match(await succeed(blocks('sh')[0]), /Run with npx: busted, luacheck\n[^]*1 success \/ 0 failures/);
    const steps = blocks('yaml')[0].match(/(?<=- run: )npx .*/g)!;
    assert.match(
      await succeed(steps.join('\n')),
      /greeting_spec.lua .*OK[^]*1 success[^]*src\/greeting.lua +2\/2 +100.0%/,
    );
  });
});
