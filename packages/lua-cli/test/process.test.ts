// What the command has from the process that it runs in, and hands on to its children.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { describeWith, environment, itWith, lua, luac, root, runSync, temporaryFolder } from '../../../test/support';

/** Runs a line of a shell in which `"$@"` is the command with this script. */
function inShell(line: string, script: string, shell = 'sh'): string {
  const { stdout, stderr } = runSync([shell, '-c', line, shell, ...lua()], ['-e', script], { cwd: temporaryFolder() });
  return stdout + stderr;
}

describeWith(['sh', '/proc/self/stat'], 'lua on Linux', () => {
  itWith(['bash', 'nohup'], 'outlives SIGHUP under nohup, as do its children', () => {
    const script = 'print(os.execute("kill -HUP $PPID $$"))';
    assert.equal(inShell('nohup "$@"; :', script, 'bash'), 'true\texit\t0\n');
    assert.match(inShell('"$@"; echo status $?', script, 'bash'), /status 129/);
  });

  it("hands on the descriptors that it was given, and none of Node's or the script's", () => {
    const list = 'ls /proc/$$/fd; :';
    const script = `local kept = io.tmpfile() os.execute("echo hi >&3") io.popen("echo ho >&9"):close() os.execute("${list}")`;
    const redirections = '3>&1 9>&1';
    assert.equal(
      inShell(`"$@" ${redirections} | cat`, script),
      `hi\nho\n${inShell(`sh -c '${list}' ${redirections}`, '')}`,
    );
  });

  it('tells of a real-time signal that ends a child, with others running', () => {
    const script = `
      local waiting = io.popen("cat; kill -40 $$", "w")
      print(io.popen("kill -35 $$"):close()) print(io.popen("exit 163"):close()) print(waiting:close())`;
    assert.equal(inShell('"$@"', script), 'nil\tsignal\t35\nnil\texit\t163\nnil\tsignal\t40\n');
  });

  it('starts children in a deleted folder', () => {
    const script = 'io.write(io.popen("readlink /proc/self/cwd"):read())';
    assert.match(inShell('mkdir gone; cd gone; rmdir ../gone; "$@" 2>/dev/null', script), /gone \(deleted\)$/);
  });

  it('gives children its own priority once the JIT has been busy', () => {
    const script = `
      local before = io.popen("nice"):read()
      for i = 1, 30 do load("local sum = 0 for i = 1, 1e5 do sum = sum + i end")() end
      print(io.popen("nice"):read() == before)`;
    assert.equal(inShell('"$@"', script), 'true\n');
  });
});

describeWith(['sh', 'mkfifo'], 'a second Ctrl-C', () => {
  const stalls = {
    'opening a named pipe': 'io.open("pipe")',
    'a write that is never read': 'io.stdout:write(("x"):rep(1 << 22))',
    'a command': 'os.execute("while kill -0 $PPID 2>&-; do sleep 0.05; done")',
    'a native module': 'package.loadlib("spin.js", "*")',
  };
  for (const [title, stall] of Object.entries(stalls)) {
    it(`ends the process in ${title}`, async () => {
      const cwd = temporaryFolder({ 'spin.js': 'for (;;);' });
      spawnSync('mkfifo', ['pipe'], { cwd });
      const [program, ...args] = [...lua(), '-e', `io.stderr:write("ready") ${stall}`];
      const child = spawn(program, args, { cwd, env: environment(), timeout: 20_000, killSignal: 'SIGKILL' });
      await once(child.stderr, 'data');
      // On a busy machine, two may come as one.
      const pressing = setInterval(() => child.kill('SIGINT'), 150);
      const [, signal] = await once(child, 'exit');
      clearInterval(pressing);
      child.stdout.destroy();
      assert.equal(signal, 'SIGINT');
    });
  }
});

describe("lua under Node's permission model", () => {
  it('uses what it may, and is denied the rest as by the system', () => {
    const cwd = temporaryFolder({ 'mod.lua': 'return 5' });
    const flag = process.allowedNodeEnvironmentFlags.has('--permission') ? '--permission' : '--experimental-permission';
    const node = [process.execPath, '--no-warnings', flag, `--allow-fs-read=${root}`, `--allow-fs-read=${cwd}`];
    const script = `
      print((require "mod")) print(io.open("new", "w")) print(os.execute("echo")) print(io.popen("echo"))
      print(require("lfs").mkdir("new")) while true do end`;
    const { stdout, stderr, status } = runSync(node, [join(root, 'bin/lua'), '--timeout=0.5', '-e', script], { cwd });
    const denied = ['new: ', '', 'echo: ', ''].map((name) => `nil\t${name}Permission denied\t13\n`);
    assert.deepEqual([stdout, status], [`5\n${denied.join('')}`, 124]);
    assert.match(stderr, /^\S+ timed out after 0\.5 s\n/);
  });
});

describe('luac --github-annotations', () => {
  it('gives paths from GITHUB_WORKSPACE', () => {
    const GITHUB_WORKSPACE = temporaryFolder({ 'app/src/bad.lua': 'x =' });
    const options = { cwd: join(GITHUB_WORKSPACE, 'app'), env: { GITHUB_WORKSPACE } };
    const { stdout } = runSync(luac(), ['--github-annotations', '-p', './src/bad.lua'], options);
    assert.match(stdout, /^::error file=app\/src\/bad\.lua,line=1,/);
  });
});

describeWith(['/dev/zero'], 'files under limits', () => {
  it('let a timeout stop a loop of large transfers or long searches', () => {
    const loops = [
      'local f, s = io.open("/dev/null", "w"), ("x"):rep(1 << 26) while true do f:write(s) end',
      'local f = io.open("/dev/zero") while true do f:read(60000) end',
      'package.searchpath("x", ("?;"):rep(1e7))',
    ];
    for (const loop of loops) {
      const { status, stderr } = runSync(lua(), ['--timeout=0.2', '-e', loop]);
      assert.equal(status, 124, `${loop}\n${stderr}`);
    }
  });

  it('count all the strings of one call', () => {
    const script = `
      local counts = {} for i = 1, 5000 do counts[i] = 1 << 20 end
      print(pcall(io.stdin.read, io.open("/dev/zero"), table.unpack(counts)))
      print(pcall(package.searchpath, ("x"):rep(1e5), ("?"):rep(4000)))`;
    assert.equal(runSync(lua(), ['--max-memory=8M', '-e', script]).stdout, 'false\tnot enough memory\n'.repeat(2));
  });
});
