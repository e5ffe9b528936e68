import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { environment, itWith, lua, run, runSync, temporaryFolder } from '../../../test/support';
import { endlessScripts, greedyScripts, sandboxFiles, sandboxPromises } from '../../../test/support/hostile';

/** Runs with a standard input that stays open and silent. Standard output is never read. */
async function runUnattended(args: string[], cwd?: string) {
  const [program, ...leading] = lua();
  const child = spawn(program, [...leading, ...args], {
    cwd,
    env: environment(),
    timeout: 20_000,
    killSignal: 'SIGKILL',
  });
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  const [[status]] = await Promise.all([once(child, 'exit'), once(child.stderr, 'end')]);
  child.stdin.destroy();
  child.stdout.destroy();
  return { status, stderr };
}

// The embedding API's tests go through all of the hostile scripts. These take a process each.
describe('lua --timeout', () => {
  const TIMED_OUT = /: timed out after 0\.3 s\nstack traceback:\n/;

  it('stops scripts that try to outlast it', async () => {
    const scripts = [
      ...['a pcall loop', 'tail calls', 'a finalizer', 'a backtracking pattern'].map((title) => endlessScripts[title]),
      'kept = setmetatable({}, { __gc = function() while true do end end })',
      'local p = require "lpeg" p.match(p.P { "a" * p.V(1) * "b" + "a" * p.V(1) * "c" + "" } * "d", ("a"):rep(60))',
    ];
    for (const script of scripts) {
      const { status, stdout, stderr } = await run(lua(), ['--timeout=0.3', '-e', `io.write "begun"; ${script}`]);
      assert.deepEqual([status, stdout], [124, 'begun'], script);
      assert.match(stderr, TIMED_OUT);
    }
  });

  for (const [title, script, place] of [
    ['a blocked read', 'while true do pcall(io.read) end', "function 'io.read'"],
    ['a blocked write', 'while true do io.stdout:write(("x"):rep(1 << 22)) end', "method 'write'"],
    ['a command', 'os.execute "exec sleep 30"', "function 'os.execute'"],
    ['a read from a command', 'io.popen("exec cat 2>&-"):read()', "method 'read'"],
    ['a sleep', 'require("system").sleep(30)', 'sleep'],
  ]) {
    itWith(['sh'], `stops ${title}`, async () => {
      // On a busy machine, starting a command can take all of a shorter time.
      const { status, stderr } = await runUnattended(['--timeout=1', '-e', script]);
      assert.equal(status, 124, stderr);
      assert.match(stderr, /timed out after 1 s\n/);
      assert.ok(stderr.includes(place), stderr);
    });
  }

  itWith(['mkfifo'], 'kills the command when nothing else can stop it', async () => {
    const cwd = temporaryFolder();
    spawnSync('mkfifo', ['pipe'], { cwd });
    const { status, stderr } = await runUnattended(['--timeout=0.3', '-e', 'io.open "pipe"'], cwd);
    assert.equal(status, null);
    assert.match(stderr, /timed out after 0\.3 s, and had to be killed/);
  });

  it('leaves a script that ends in time alone', () => {
    const { status, stdout, stderr } = runSync(lua(), ['--timeout=1000', '-e', 'print(io.read()) os.exit(3)'], {
      input: 'a',
    });
    assert.deepEqual([status, stdout, stderr], [3, 'a\n', '']);
  });
});

describe('lua --max-memory', () => {
  it('raises an error while a small JavaScript heap still has room', async () => {
    for (const title of ['many tables', 'many strings', 'a doubling string', 'catching the error']) {
      const options = { env: { NODE_OPTIONS: '--max-old-space-size=200' } };
      const { status, stderr } = await run(lua(), ['--max-memory=8M', '-e', greedyScripts[title]], options);
      assert.equal(status, 1, title);
      assert.match(stderr, /: not enough memory\n/);
    }
  });

  it('lets a script catch the error and go on', () => {
    const script = 'print(pcall(string.rep, "x", 1 << 21)) print(#("x"):rep(1 << 19))';
    assert.equal(runSync(lua(), ['--max-memory', '1024k', '-e', script]).stdout, 'false\tnot enough memory\n524288\n');
  });
});

describe('lua --sandbox', () => {
  function assertAll(claims: string[], options: string[], cwd: string, env = {}) {
    const script = claims.map((claim) => `if not (${claim}) then print([==[${claim}]==]) end`).join('\n');
    const { status, stdout, stderr } = runSync(lua(), ['--sandbox', ...options, '-'], { cwd, env, input: script });
    assert.deepEqual([status, stdout, stderr], [0, '', '']);
  }

  it('keeps each of its promises', () => {
    const cwd = temporaryFolder(sandboxFiles);
    const kept = [
      'require "lpeg"',
      'require "re"',
      'require "cjson"',
      'not initialized',
      'not package.path:find "odd"',
    ];
    const env = { LUA_INIT: 'initialized = true', LUA_PATH: 'odd/?.lua' };
    assertAll([...Object.values(sandboxPromises).flat(), ...kept], [], cwd, env);
    assert.deepEqual(readdirSync(cwd).sort(), Object.keys(sandboxFiles).sort());
  });

  it('reads its script, unless that is a binary chunk', () => {
    const cwd = temporaryFolder({ 'main.lua': 'print(..., (io.open(arg[0], "a")))' });
    assert.equal(runSync(lua(), ['--sandbox', 'main.lua', 'x'], { cwd }).stdout, 'x\tnil\n');
    runSync(lua(), ['-e', 'io.open("main.luac", "wb"):write(string.dump(loadfile "main.lua")):close()'], { cwd });
    assert.match(runSync(lua(), ['--sandbox', 'main.luac'], { cwd }).stderr, /attempt to load a binary chunk/);
  });

  it('grants folders, and no way out of them', () => {
    const cwd = temporaryFolder({
      'in/module.lua': 'return 1',
      'in/native.js': sandboxFiles['native.js'],
      'inner/secret': '',
      'out/old': '',
      'private/deep/file': '',
      'private/old': 'secret',
    });
    symlinkSync('../private/old', join(cwd, 'out/link'));
    symlinkSync('../private/deep', join(cwd, 'out/folder'));
    symlinkSync('../private/new', join(cwd, 'out/dangling'));
    symlinkSync('../out/old', join(cwd, 'private/inward'));
    const denied = (call: string) => `select(3, ${call}) == 13`;
    const claims = [
      'require "in.module" == 1',
      'io.open("out/../in/module.lua")',
      'io.open("out/\\xff new", "w"):close()',
      'os.rename("out/\\xff new", "out/moved") and io.open("out/moved", "r+") and os.remove("out/moved")',
      'select(3, io.open("in/missing/file")) == 2',
      'not package.loadlib("in/native.js", "*")',
      ...['w', 'a', 'r+'].map((mode) => denied(`io.open("in/module.lua", "${mode}")`)),
      ...['inner/secret', 'in/../private/old', 'private/missing', 'out/link', 'out/folder/file', 'out/folder/../old']
        .concat('out/missing/../link', 'out/missing/../../private/old', 'private/old\\0/../../out/old', '')
        .map((path) => `not io.open("${path}")`),
      ...['out/link', 'out/dangling', 'out/folder/new', 'out/folder/../new', 'out/../new'].map((path) =>
        denied(`io.open("${path}", "w")`),
      ),
      ...['in/module.lua', 'out', 'out/.', 'out/folder/file', 'private/inward'].map((path) =>
        denied(`os.remove("${path}")`),
      ),
      'not os.rename("out/folder/", "out/taken")',
      denied('os.rename("private/old", "out/taken")'),
      denied('os.rename("out/old", "private/new")'),
    ];
    assertAll(claims, ['--allow-read=in', '--allow-write', 'out'], cwd);
    assert.equal(readFileSync(join(cwd, 'private/old'), 'utf8'), 'secret');
    assert.deepEqual(readdirSync(join(cwd, 'private')).sort(), ['deep', 'inward', 'old']);
    assert.ok(!existsSync(join(cwd, 'new.txt')));
  });
});

describe('lua with a bad limit or report option', () => {
  for (const [args, message] of [
    [['--timeout=soon'], "'--timeout' is 'soon', but must be a number of seconds"],
    [['--max-memory=0'], "'--max-memory' is '0', but must be a size"],
    [['--allow-read=.'], "'--allow-read' needs '--sandbox'"],
    [['--sandbox', '--allow-write=nowhere'], "cannot grant 'nowhere': it does not exist"],
    [['--coverage-exclude=a'], "'--coverage-exclude' needs '--coverage'"],
    [['--profile=.'], "cannot write '.': Is a directory"],
  ] as const) {
    it(`refuses ${args.join(' ')} before the script runs`, () => {
      const { status, stdout, stderr } = runSync(lua(), [...args, '-e', 'print(1)'], { cwd: temporaryFolder() });
      assert.deepEqual([status, stdout], [1, '']);
      assert.ok(stderr.includes(message), stderr);
    });
  }
});
