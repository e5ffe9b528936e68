import assert from 'node:assert/strict';
import { join } from 'node:path';
import { describeWith, itWith, lua, run, runSync, temporaryFolder } from '../../../test/support';
import type { Command } from '../../../test/support';

const scripts = join(__dirname, 'scripts');
const names = ['lfs', 'lpeg', 're', 'cjson', 'system'].filter((name) => name !== 'lfs' || process.platform !== 'win32');

/** With `installed`, the machine's own modules are found too. */
function runScript(command: Command, name: string, installed: boolean, args: string[] = []) {
  const env = { LUA_PATH: `${scripts}/?.lua${installed ? ';;' : ''}` };
  return run(command, [join(scripts, `${name}.lua`), ...args], { cwd: temporaryFolder(), env });
}

async function passes(command: Command, name: string, installed: boolean) {
  const { stdout, stderr } = await runScript(command, `${name}-checks`, installed);
  assert.equal(stdout + stderr, 'ok\n');
}

describe('bundled modules', () => {
  for (const name of names) {
    it(name, () =>
      Promise.all([lua(), lua('5.4', 'stress'), lua('5.3')].map((command) => passes(command, name, false))),
    );
  }

  it('work under the Lua halves that are installed', () =>
    Promise.all(['re', 'system'].map((name) => passes(lua(), name, true))));

  it('lpeg needs no code generation', () => {
    const [node, ...rest] = lua();
    return passes([node, '--disallow-code-generation-from-strings', ...rest], 'lpeg', false);
  });

  it('let a timeout stop endless work', async () => {
    const programs = [
      "local m = require 'lpeg'; m.match({ 'a' * m.V(1) * 'b' + 'a' * m.V(1) * 'c' + 'a' }, ('a'):rep(100))",
      `local m = require 'lpeg'; local p = m.Cg(0, 1)
       for i = 2, 50 do p = p * m.Cg(m.Cb(i - 1) * m.Cb(i - 1) / 1, i) end; (p * m.Cb(50)):match ''`,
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

describeWith(['lua5.4'], "Debian's C modules", () => {
  for (const name of names) {
    it(`pass the same checks of ${name}`, function () {
      if (runSync(['lua5.4'], ['-l', name, '-e', '']).status !== 0) this.skip();
      return passes(['lua5.4'], name, true);
    });
  }

  itWith(['/usr/share/lua/5.4/re.lua'], 'agree with lpeg on random patterns', async () => {
    const [ours, theirs] = await Promise.all(
      [lua(), ['lua5.4']].map((command) => runScript(command, 'random-patterns', true, ['1', '3000'])),
    );
    assert.deepEqual([ours.stderr, theirs.stderr], ['', '']);
    assert.ok(theirs.stdout.length > 100000);
    assert.deepEqual(ours.stdout.split('\n'), theirs.stdout.split('\n'));
  });
});
