import assert from 'node:assert/strict';
import { symlinkSync, writeFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeWith, itWith, lua, run, temporaryFolder } from '../support';
import { compare, copyOfFixture, filesIn, libraries, libraryPath } from './compare';

describeWith(['lua5.4', '/usr/bin/busted'], 'busted', () => {
  const sortAttributes = (_: string, attributes: string) =>
    attributes
      .match(/ \w+='[^']*'/g)!
      .sort()
      .join('');
  const steady = (text: string) =>
    text
      .replace(/[\d.e-]+ (seconds|ms)/g, 'some $1')
      .replace(/(time|timestamp)='[^']*'/g, "$1=''")
      .replace(/0x[\da-f]+/g, '0x')
      .replace(/((?: \w+='[^']*')+)/g, sortAttributes);
  const busted = (...args: string[]) => compare('project', ['/usr/bin/busted', ...args], { steady });

  it('passes specs with spies, stubs and insulation', async () => {
    const { stdout, status } = await busted();
    assert.match(stdout, /7 successes \/ 0 failures \/ 0 errors \/ 1 pending/);
    assert.equal(status, 0);
  });

  it('reports failures and errors, with tracebacks', async () => {
    const { stdout, status } = await busted('--verbose', 'failing');
    assert.match(stdout, /1 success \/ 2 failures \/ 1 error/);
    assert.equal(status, 1);
  });

  itWith(['lua5.1'], 'does the same under 5.1', async () => {
    const args = ['/usr/bin/busted', '--verbose', 'spec', 'failing'];
    assert.match((await compare('project', args, { steady, version: '5.1' })).stdout, /\d successes \/ 2 failures/);
  });

  it('writes TAP', async () => {
    assert.match((await busted('-o', 'TAP', 'spec', 'failing')).stdout, /^not ok 10 - .* differs$/m);
  });

  it('writes JUnit', async () => {
    assert.match((await busted('-o', 'junit', 'spec', 'failing')).stdout, /errs &lt;loudly&gt;/);
  });

  it('picks specs by tag', async () => {
    assert.match((await busted('-o', 'gtest', '--tags=money')).stdout, /PASSED {2}\] 1 test/);
  });

  it('runs without the Lua halves of system and term', async () => {
    const folder = temporaryFolder();
    for (const name of ['busted', 'busted.lua', 'cliargs', 'cliargs.lua', 'luassert', 'mediator.lua', 'pl', 'say']) {
      symlinkSync(join(libraries, name), join(folder, name));
    }
    const options = { cwd: copyOfFixture('project'), env: { LUA_PATH: libraryPath.replaceAll(libraries, folder) } };
    const { stdout, status } = await run(
      lua(),
      ['/usr/bin/busted', '-o', 'utfTerminal', '-Xoutput', '--color'],
      options,
    );
    assert.match(stdout, /\x1b\[32m7\x1b\[0m successes/);
    assert.equal(status, 0);
  });
});

describeWith(['lua5.4', '/usr/bin/luacheck'], 'luacheck', () => {
  it('finds the same faults in a project', async () => {
    const { stdout, status } = await compare('project', ['/usr/bin/luacheck', '--codes', '--ranges', '.']);
    assert.match(stdout, /untidy.lua:14:6-9: \(W113\) accessing undefined variable/);
    assert.equal(status, 1);
  });

  itWith(['lua5.1'], 'does the same under 5.1', async () => {
    assert.match((await compare('project', ['/usr/bin/luacheck', '--codes', '.'], { version: '5.1' })).stdout, /W113/);
  });

  it('finds the same faults in a large library', async () => {
    const { stdout } = await compare('project', ['/usr/bin/luacheck', '--std=lua54', `${libraries}/argparse.lua`]);
    assert.match(stdout, /Total: .* in 1 file/);
  });
});

describeWith(['lua5.4', '/usr/bin/ldoc'], 'ldoc', () => {
  it('writes the same pages', async () => {
    const args = ['/usr/bin/ldoc', '--testing', '--dir', 'out', 'src'];
    const { files, status } = await compare('project', args, { output: 'out' });
    assert.match(files['modules/shop.basket.html'], /Prices are in cents/);
    assert.equal(status, 0);
  });
});

describeWith(['lua5.4', '/usr/bin/luarocks'], 'LuaRocks', () => {
  // No servers. LuaRocks wants the header for its version check, even for a pure Lua rock.
  const settings = temporaryFolder({
    'config.lua': 'rocks_servers = {}',
    'include/lua.h': '#define LUA_VERSION_NUM 504\n',
  });
  const env = { HOME: settings, LUA_PATH: libraryPath, LUAROCKS_CONFIG: join(settings, 'config.lua') };
  const make = ['/usr/bin/luarocks', '--tree', 'lua_modules', 'make', `LUA_INCDIR=${settings}/include`];

  it('installs the same files from a local rockspec', async () => {
    const { stdout } = await compare('rock', make, { env, output: 'lua_modules' });
    assert.match(stdout, /greeter 1.0-1 is now installed/);
  });

  it('installs a rock that require then finds, and removes it', async () => {
    const cwd = copyOfFixture('rock');
    assert.equal((await run(lua(), make, { cwd, env })).status, 0);
    assert.equal((await run(lua(), ['-e', 'print(require "greeter" "moon")'], { cwd })).stdout, 'Hello, moon\n');
    assert.equal((await run(lua(), [...make.slice(0, 3), 'remove', 'greeter'], { cwd, env })).status, 0);
    assert.deepEqual(Object.keys(filesIn(join(cwd, 'lua_modules'))), ['lib/luarocks/rocks-5.4/manifest']);
  });

  it('writes a wrapper that takes our options by way of lua', async () => {
    const cwd = copyOfFixture('rock');
    const rockspec = join(cwd, 'greeter-1.0-1.rockspec');
    writeFileSync(rockspec, `${readFileSync(rockspec)}build.install = { bin = { greet = "greet.lua" } }`);
    writeFileSync(join(cwd, 'greet.lua'), 'print(require "greeter"(...))');
    assert.equal((await run(['/usr/bin/lua5.4'], make, { cwd, env })).status, 0);
    const args = [
      '--coverage',
      `--coverage-include=${cwd}/lua_modules/share`,
      join(cwd, 'lua_modules/bin/greet'),
      'moon',
    ];
    const { stdout, stderr } = await run(lua(), args, { cwd: temporaryFolder() });
    assert.equal(stdout, 'Hello, moon\n');
    assert.match(stderr, /greeter\.lua +1\/1/);
  });
});
