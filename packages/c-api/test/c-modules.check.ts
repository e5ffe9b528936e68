// Real C modules, and one of our own that calls the whole C API, beside the reference. `npm run test:c-modules`
import assert from 'node:assert/strict';
import { cpSync, existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { allVersions, describeWith, itWith, lua, root, run, temporaryFolder } from '../../../test/support';
import type { Mode, RunOptions, Version } from '../../../test/support';
import { buildModule, headersOf, inTests } from './support';

const DEBIAN = `/usr/lib/${process.arch === 'arm64' ? 'aarch64' : 'x86_64'}-linux-gnu/lua`;

async function compare(version: Version, args: string[], options: RunOptions, mode?: Mode): Promise<void> {
  const [expected, actual] = await Promise.all([
    run([`lua${version}`], args, options),
    run(lua(version, mode), args, options),
  ]);
  assert.deepEqual([expected.status, expected.stderr], [0, '']);
  assert.deepEqual(actual, expected);
}

async function symbols(file: string, kind: string): Promise<string[]> {
  const { stdout } = await run(['nm', '-D', kind], [file]);
  return stdout.match(/\blua(L|open)?_\w+/g) ?? [];
}

for (const version of allVersions) {
  describeWith(['cc', `lua${version}`, `${headersOf(version)}/lua.h`], `the C API of ${version}`, () => {
    let folder: string;
    let options: RunOptions;
    before(async () => {
      folder = await buildModule(inTests('probe/probe.c'), 'probe', version);
      options = { cwd: inTests('probe'), env: { LUA_CPATH: `${folder}/?.so` }, timeout: 200_000 };
    });

    itWith(['nm', `/usr/bin/lua${version}`], 'is all used by the probe', async () => {
      const used = await symbols(`${folder}/probe.so`, '--undefined-only');
      const all = await symbols(`/usr/bin/lua${version}`, '--defined-only');
      assert.ok(all.length > 100);
      assert.deepEqual(
        all.filter((name) => !used.includes(name) && name !== 'lua_ident'),
        [],
      );
    });

    for (const script of ['values', 'tables', 'calls', 'debug']) {
      for (const mode of version === '5.4' ? (['default', 'stress'] as const) : (['default'] as const)) {
        it(`agrees on ${script}, in ${mode} mode`, () => compare(version, [`${script}.lua`], options, mode));
      }
    }

    if (version !== '5.4') return;
    itWith(['/proc/self/status'], 'leaks nothing over a million calls, errors and userdata', async () => {
      const { stdout, stderr } = await run(lua(), ['leaks.lua'], options);
      const [growth, unfinalized] = stdout.split('\t').map(Number);
      assert.deepEqual([stderr, unfinalized], ['', 0]);
      assert.ok(growth < 40, `it grew by ${growth} MB`);
    });
  });
}

describeWith(['cc'], "Debian's modules", () => {
  const cwd = inTests('debian');
  const programs: Record<string, [libraries: string[], versions: Version[]]> = {
    sockets: [['socket/core'], ['5.4', '5.3', '5.2', '5.1']],
    sqlite: [['luasql/sqlite3'], ['5.4', '5.1']],
    formats: [
      ['yaml', 'zlib', 'lxp'],
      ['5.4', '5.1'],
    ],
    processes: [['posix'], ['5.3']],
  };
  for (const [name, [libraries, versions]] of Object.entries(programs)) {
    for (const version of versions) {
      const needs = [`lua${version}`, ...libraries.map((library) => `${DEBIAN}/${version}/${library}.so`)];
      itWith(needs, `give the reference's results for ${name}.lua under ${version}`, () =>
        compare(version, [`${name}.lua`], { cwd }),
      );
    }
  }

  itWith(['lua5.4', 'openssl', `${DEBIAN}/5.4/ssl.so`], 'shake hands over TLS', async () => {
    const folder = temporaryFolder();
    const [key, certificate] = [join(folder, 'key.pem'), join(folder, 'certificate.pem')];
    const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=localhost'.split(' ');
    await run(['openssl', ...request], ['-keyout', key, '-out', certificate]);
    await compare('5.4', ['tls.lua', key, certificate], { cwd });
  });

  itWith([`${DEBIAN}/5.4/socket/core.so`], 'are stopped by a timeout between calls', async () => {
    const program = 'local socket = require "socket" while true do socket.sleep(0.05) end';
    await run(lua(), ['-e', 'require "socket"']);
    assert.equal((await run(lua(), ['--timeout=0.5', '-e', program])).status, 124);
  });
});

describeWith(['cc', 'lua5.4', '/usr/bin/luarocks', '/usr/include/lua5.4/lua.h'], 'a rock with C in it', () => {
  const env = { PATH: join(root, 'bin') + delimiter + process.env.PATH, LUA_PATH: '/usr/share/lua/5.1/?.lua;;' };
  const commands = {
    'LuaRocks that Perilune runs': [...lua(), '/usr/bin/luarocks'],
    "Debian's luarocks, with our lua first on PATH": ['/usr/bin/luarocks', '--lua-version=5.4'],
  };
  for (const [title, command] of Object.entries(commands)) {
    it(`is built by ${title}`, async () => {
      const cwd = temporaryFolder();
      cpSync(inTests('rock'), cwd, { recursive: true });
      const { stderr } = await run(command, ['--tree', 'lua_modules', 'make'], { cwd, env: { ...env, HOME: cwd } });
      assert.ok(existsSync(join(cwd, 'lua_modules/lib/lua/5.4/twice.so')), stderr);
      assert.equal((await run(lua(), ['-e', 'print(require "twice"(21))'], { cwd })).stdout, '42\n');
    });
  }
});
