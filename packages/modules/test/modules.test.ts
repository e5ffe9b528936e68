import assert from 'node:assert/strict';
import { join } from 'node:path';
import { allVersions, describeWith, itWith, lua, run, runSync, temporaryFolder } from '../../../test/support';
import type { Command } from '../../../test/support';

const scripts = join(__dirname, 'scripts');
const inDebian = ['lpeg', 're', 'cjson', 'system', 'bit', 'bit32', ...(process.platform === 'win32' ? [] : ['lfs'])];
const names = ['cmsgpack', 'struct', ...inDebian];

/** With `installed`, the machine's own modules are found too. */
function runScripts(command: Command, args: string[], installed: boolean) {
  const env = { LUA_PATH: `${scripts}/?.lua${installed ? ';;' : ''}` };
  return run(command, args, { cwd: temporaryFolder(), env });
}

async function pass(command: Command, modules: string[], installed: boolean) {
  const program = modules.map((name) => `require '${name}-checks'`).join(' ');
  const { stdout, stderr } = await runScripts(command, ['-e', program], installed);
  assert.equal(stdout + stderr, 'ok\n'.repeat(modules.length));
}

describe('bundled modules', () => {
  for (const version of allVersions) {
    it(`pass their checks in ${version}`, () =>
      Promise.all([lua(version), lua(version, 'stress')].map((command) => pass(command, names, false))));
  }

  it('work under the Lua halves that are installed', () => pass(lua(), ['re', 'system'], true));

  it('need no code generation', () => {
    const [node, ...rest] = lua();
    return pass([node, '--disallow-code-generation-from-strings', ...rest], names, false);
  });

  it('unpack MessagePack of any depth, but not of any number of values', () => {
    const program = `local unpack = require('cmsgpack').unpack
      print(type(unpack(('\\145'):rep(2e5) .. '\\1')), pcall(unpack, ('\\1'):rep(1e6)))`;
    assert.match(runSync(lua(), ['-e', program]).stdout, /^table\tfalse\tstack overflow \(too many return values/);
  });

  it('let a timeout stop endless work', async () => {
    const programs = [
      "local m = require 'lpeg'; m.match({ 'a' * m.V(1) * 'b' + 'a' * m.V(1) * 'c' + 'a' }, ('a'):rep(100))",
      `local m = require 'lpeg'; local p = m.Cg(0, 1)
       for i = 2, 50 do p = p * m.Cg(m.Cb(i - 1) * m.Cb(i - 1) / 1, i) end; (p * m.Cb(50)):match ''`,
      "local t = {} for i = 1, 99 do t[i] = t end while true do pcall(require('cmsgpack').pack, t) end",
      "require('system').sleep(1000)",
    ];
    for (const { status } of await Promise.all(programs.map((text) => run(lua(), ['--timeout=0.3', '-e', text])))) {
      assert.equal(status, 124);
    }
  });

  itWith(['flock'], 'lfs.lock keeps another process out until lfs.unlock', () => {
    const cwd = temporaryFolder({
      'other.lua': "print(require('lfs').lock(io.open('data', 'a'), 'w'))",
      'main.lua': `
        local lfs, file, other = require 'lfs', io.open('data', 'w'), '"' .. table.concat(arg, '" "') .. '" other.lua'
        assert(lfs.lock(file, 'w') and os.execute(other) and lfs.unlock(file) and os.execute(other))`,
    });
    const { stdout, stderr } = runSync(lua(), ['main.lua', ...lua()], { cwd });
    assert.equal(stdout + stderr, 'nil\tResource temporarily unavailable\ntrue\n');
  });
});

for (const version of allVersions.filter((name) => name !== '5.5')) {
  const reference = [`lua${version}`];

  describeWith(reference, `Debian's C modules for ${version}`, () => {
    it('pass the same checks', () => {
      const installed = inDebian.filter((name) => runSync(reference, ['-l', name, '-e', '']).status === 0);
      return pass(reference, installed, true);
    });

    itWith([`/usr/share/lua/${version}/re.lua`], 'agree with lpeg on random patterns', async () => {
      const args = [join(scripts, 'random-patterns.lua'), version.slice(-1), version === '5.4' ? '3000' : '300'];
      const [ours, theirs] = await Promise.all(
        [lua(version), reference].map((command) => runScripts(command, args, true)),
      );
      assert.deepEqual([ours.stderr, theirs.stderr], ['', '']);
      assert.ok(theirs.stdout.length > 10000);
      assert.deepEqual(ours.stdout.split('\n'), theirs.stdout.split('\n'));
    });
  });
}
