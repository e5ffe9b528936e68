// What the command does beyond the reference, or that a transcript cannot show.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { join } from 'node:path';
import {
  RunOptions,
  describeWith,
  environment,
  lua,
  luac,
  root,
  runSync,
  temporaryFolder,
} from '../../../test/support';
import { Terminal } from './terminal';

const runLua = (args: string[], options?: RunOptions) => runSync(lua(), args, options);
const VERSION = ['-e', 'io.write(_VERSION)'];

function assertRefused(args: string[], message: RegExp, options?: RunOptions) {
  const { status, stdout, stderr } = runLua(args, options);
  assert.match(stderr, message);
  assert.deepEqual([status, stdout], [1, '']);
}

describe("lua's own options", () => {
  it('are listed by --help, after the standard ones', () => {
    const { stdout, status } = runLua(['--help']);
    assert.match(stdout, /^usage: .*\n[^]*-e stat[^]*--std=VERSION[^]*--jit=MODE/);
    assert.equal(status, 0);
  });

  it('name what is wrong with them', () => {
    assertRefused(['--std=5.0'], /'--std' is '5\.0', but must be .*5\.1, 5\.2, 5\.3, 5\.4, 5\.5/);
    assertRefused(['--jit'], /'--jit' needs argument\nusage:/);
    assertRefused(['--jit-log=yes'], /'--jit-log' takes no value/);
    assertRefused(['--constructor'], /unrecognized option '--constructor'/);
    assertRefused(VERSION, /PERILUNE_STD is '9'/, { env: { PERILUNE_STD: '9' } });
    assertRefused(VERSION, /PERILUNE_JIT must be one of/, { env: { PERILUNE_JIT: 'fast' } });
  });

  it('choose the version over the environment', () => {
    assert.equal(runLua(VERSION, { env: { PERILUNE_STD: '5.3' } }).stdout, 'Lua 5.3');
    assert.equal(runLua(['--std', '5.4', ...VERSION], { env: { PERILUNE_STD: '5.3' } }).stdout, 'Lua 5.4');
  });

  it("leave the version to a binary script's header", () => {
    const chunk = runSync(luac('5.3'), ['-o', '-', '-'], { input: 'io.write(_VERSION)' }).stdout;
    const cwd = temporaryFolder({ chunk, script: `#!lua\n${chunk}` });
    assert.equal(runLua(['chunk'], { cwd }).stdout, 'Lua 5.3');
    assert.equal(runLua(['script'], { cwd }).stdout, 'Lua 5.3');
    assert.equal(runLua(['-'], { input: chunk }).stdout, 'Lua 5.3');
    assertRefused(['--std=5.4', 'chunk'], /--std=5\.3/, { cwd });
  });

  it('run a script under several versions, and fail if it does under one', () => {
    const labelled = (...versions: string[]) => versions.map((name) => `== Lua ${name} ==\nLua ${name}`).join('');
    const all = runLua(['--std=all', ...VERSION]);
    assert.deepEqual([all.stdout, all.status], [labelled('5.1', '5.2', '5.3', '5.4', '5.5'), 0]);
    const cwd = temporaryFolder({ 'old.lua': 'io.write(_VERSION) os.exit(setfenv and #arg - 1 or 3)' });
    const some = runLua(['--std=5.4,5.1', 'old.lua', '--std=5.2'], { cwd });
    assert.deepEqual([some.stdout, some.status], [labelled('5.4', '5.1'), 3]);
    assert.match(some.stderr, /: failed under 5\.4\n$/);
  });

  it('make the JIT explain itself', () => {
    const loop = ['-e', 'local s = 0 for i = 1, 1e6 do s = s + i end'];
    assert.notEqual(runLua(['--jit-log', ...loop]).stderr, '');
    assert.match(runLua(['--jit-dump', ...loop]).stderr, /function/);
    assert.equal(runLua(['--jit-log', ...loop], { env: { PERILUNE_JIT: 'off' } }).stderr, '');
  });
});

describeWith(['python3'], 'a missing function of 5.1', () => {
  const args = ['-e', 'setfenv(1, {})'];

  it('gets a hint on a terminal', async () => {
    const terminal = new Terminal(args);
    assert.match(await terminal.expect(/hint: .*--std=5\.1/), /global 'setfenv'/);
    assert.equal(await terminal.status, 1);
  });

  it('gets none in a log', () => assertRefused(args, /\[C\]: in \?\n$/));
});

describe('lua', () => {
  it('names the encoding of a UTF-16 source', () => {
    const cwd = temporaryFolder({ 'wide.lua': Buffer.from('\ufeffprint(1)', 'utf16le').toString('latin1') });
    assertRefused(['wide.lua'], /wide\.lua: source is UTF-16LE/, { cwd });
  });

  it("finds a project's rocks, and leaves a version suffix out of the global of -l", () => {
    const cwd = temporaryFolder({ 'lua_modules/share/lua/5.4/rock-v2.lua': 'return "found"' });
    assert.equal(runLua(['-l', 'rock-v2', '-e', 'io.write(rock)'], { cwd }).stdout, 'found');
  });

  it('reports an entry that the end of the input cuts short', () => {
    assert.match(runLua(['-i'], { input: 'a.\n' }).stderr, /^stdin:1: <name> expected near <eof>\n$/);
  });

  it("raises an error before V8's heap is full", () => {
    const script = 'print(pcall(function() local t = {} for i = 1, 1e9 do t[i] = { i } end end))';
    const { stdout } = runLua(['-e', script], { env: { NODE_OPTIONS: '--max-old-space-size=400' } });
    assert.equal(stdout, 'false\tnot enough memory\n');
  });

  it("refuses one allocation that would overflow V8's heap", () => {
    const script = `
      print(pcall(function() local t = {} for i = 1, 1e12 do t[i] = i end end))
      print(pcall(function() return ("x"):rep(4e8):upper() end))
      print(pcall(function() local s = "x" while true do s = s .. s; s:byte(5) end end))
      print(pcall(function() local t = {} for i = 1, 2.5e6 do t[i] = i + 0.0 end t[1] = true while true do end end))
      print(pcall(table.move, setmetatable({}, { __index = rawequal }), 1, 1e9, 1, {}))
      print(pcall(assert, load("return {" .. ("1,"):rep(1e6) .. "}")))`;
    const { stdout } = runLua(['-e', script], { env: { NODE_OPTIONS: '--max-old-space-size=100' } });
    assert.equal(stdout, 'false\tnot enough memory\n'.repeat(6));
  });

  it("counts deep stacks and growing Maps toward V8's heap", () => {
    for (const step of ['t[i + 0.5] = true', 't[i] = coroutine.create(f); coroutine.resume(t[i])']) {
      const script = `local function f() return 1 + f() end
        print(pcall(function() local t = {} for i = 1, 1e9 do ${step} end end))`;
      const { stdout, stderr, signal } = runLua(['-e', script], { env: { NODE_OPTIONS: '--max-old-space-size=200' } });
      assert.equal(signal, null, step);
      assert.match(stdout + stderr, /not enough memory\n/, step);
    }
  });

  it("loads none of Node's slow modules for a plain script", () => {
    const spy = 'process.on("exit", () => require("fs").writeSync(2, process.moduleLoadList.join("\\n")))';
    const preload = join(temporaryFolder({ 'spy.cjs': spy }), 'spy.cjs');
    const { stderr } = runSync([process.execPath, '-r', preload, join(root, 'bin/lua')], ['-e', 'print(1)']);
    assert.match(stderr, /^NativeModule fs$/m);
    assert.doesNotMatch(stderr, /^NativeModule (net|tty|readline|child_process|v8|worker_threads)$/m);
  });
});

describeWith(['sh'], 'Ctrl-C', () => {
  /** Sends SIGINT each time the script says that it is ready. */
  function interrupt(script: string) {
    const [program, ...args] = lua();
    const child = spawn(program, [...args, '-e', script], {
      env: environment(),
      timeout: 30_000,
      killSignal: 'SIGKILL',
    });
    const output = { stdout: '', stderr: '' };
    child.stderr.on('data', (text) => (output.stderr += text));
    child.stdout.on('data', (text) => {
      output.stdout += text;
      if (output.stdout.endsWith('ready\n')) setTimeout(() => child.kill('SIGINT'), 100);
    });
    return new Promise<typeof output & { status: number | null; signal: string | null }>((done) =>
      child.on('close', (status, signal) => done({ ...output, status, signal })),
    );
  }

  const blockers = {
    'a busy loop': 'print("ready") while true do end',
    'a loop of tail calls': 'print("ready") local function f() return f() end f()',
    'a loop after a flood of output': 'for i = 1, 300 do print(i) end print("ready") while true do end',
    'a read': 'print("ready") io.read()',
    "a read of a child's output": 'local p = io.popen("while echo; do sleep 0.05; done") print("ready") p:read("a")',
    'a wait for a child':
      'local p = io.popen("while kill -0 $PPID 2>&-; do sleep 0.05; done") print("ready") p:close()',
  };
  for (const [title, script] of Object.entries(blockers)) {
    it(`stops ${title}`, async () => {
      const { stderr, status } = await interrupt(script);
      assert.match(stderr, /interrupted!\nstack traceback:/);
      assert.equal(status, 1);
    });
  }

  it('can be caught once, and then ends the process', async () => {
    const { stdout, signal } = await interrupt(
      'while true do pcall(function() print("ready") while true do end end) end',
    );
    assert.deepEqual([stdout, signal], ['ready\nready\n', 'SIGINT']);
  });
});
