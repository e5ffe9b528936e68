import assert from 'node:assert/strict';
import childProcess from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { mock } from 'node:test';
import { describeWith, itWith, lua, runSync, temporaryFolder } from '../../../test/support';
import { zoneFromDate } from '../src/host/date-zone';
import {
  call,
  closeState,
  createMachine,
  createMinimalHost,
  execute,
  Exit,
  Halt,
  loadChunk,
  openLibraries,
} from '../src/native';
import type { Host } from '../src/native';
import { createNodeHost, SystemCalls } from '../src/node';

function runOn(host: Host, source: string) {
  const vm = createMachine();
  openLibraries(vm, host);
  const completion = execute(vm, () => call(vm, loadChunk(vm, source, '=test', 't', vm.globals)));
  closeState(vm, host);
  return completion;
}

const results = (...values: unknown[]) => ({ kind: 'results', values });

describe('the minimal host', () => {
  it('carries the standard streams', () => {
    const input = ['4', '2 and\nmore'];
    let output = '';
    const host = createMinimalHost({ stdin: () => input.shift() ?? '', stdout: (bytes) => (output += bytes) });
    runOn(host, 'print(io.read("n", "l")) io.write(io.read("a"))');
    assert.equal(output, '42\t and\nmore');
  });

  it('has no files, processes or environment', () => {
    const run = (source: string) => runOn(createMinimalHost(), `return ${source}`);
    assert.deepEqual(run('io.open("x")'), results(undefined, 'x: Permission denied', 13));
    assert.deepEqual(run('io.popen("x")'), results(undefined, 'x: Permission denied', 13));
    assert.deepEqual(run('os.execute(), os.getenv("PATH"), (pcall(require, "x"))'), results(false, undefined, false));
  });

  it('ends the run at os.exit, past any pcall', () => {
    const completion = runOn(createMinimalHost(), 'pcall(os.exit, 3, true) return "not reached"');
    assert.deepEqual(completion.kind === 'halt' && completion.halt.data, new Exit(3));
  });

  it("takes the time zone from JavaScript's dates", () => {
    const before = process.env.TZ;
    process.env.TZ = 'America/New_York';
    try {
      assert.deepEqual({ ...zoneFromDate(1720000000) }, { offset: -14400, isDaylight: true, name: 'EDT' });
      assert.deepEqual({ ...zoneFromDate(1704100000) }, { offset: -18000, isDaylight: false, name: 'EST' });
    } finally {
      if (before === undefined) delete process.env.TZ;
      else process.env.TZ = before;
    }
  });
});

describeWith(['sh'], 'the Node host', () => {
  afterEach(() => mock.restoreAll());

  it('passes the data of io.popen through a file where it cannot make a pipe', () => {
    const { spawnSync } = childProcess;
    const spy = mock.method(childProcess, 'spawnSync', (file: string, args: string[], options: object) =>
      spawnSync(file === 'mkfifo' ? 'false' : file, args, options),
    );
    const out = join(temporaryFolder(), 'out');
    const source = `
      local to, from = io.popen("cat > '${out}'", "w"), io.popen("echo read; exit 2")
      return to:write("written"):close(), from:read("a"), select(3, from:close())`;
    assert.deepEqual(runOn(createNodeHost(), source), results(true, 'read\n', 2));
    assert.equal(readFileSync(out, 'utf8'), 'written');
    assert.equal(spy.mock.callCount(), 4);
  });

  it('kills a command at its deadline, and lets the checkpoint end the run', () => {
    const calls = new SystemCalls();
    calls.deadline = Date.now();
    calls.checkpoint = () => {
      throw new Halt('late');
    };
    assert.equal(runOn(createNodeHost(calls), 'os.execute("exec sleep 600")').kind, 'halt');
  });

  it('finds descriptors for a loop that drops its files', () => {
    const script = 'for i = 1, 2000 do assert(io.tmpfile()) assert(loadfile("/dev/null")) end print("done")';
    assert.equal(runSync(['sh', '-c', 'ulimit -n 48; "$@"', 'sh', ...lua()], ['-e', script]).stdout, 'done\n');
  });

  itWith(['python3'], 'waits on descriptors that do not block', () => {
    const unblock =
      'import os, sys; os.set_blocking(0, False); os.set_blocking(1, False); os.execv(sys.argv[1], sys.argv[1:])';
    const pipeline = '{ sleep 0.3; echo 1000000; } | "$@" | { sleep 0.6; wc -c; }';
    const command = ['sh', '-c', pipeline, 'sh', 'python3', '-c', unblock, ...lua()];
    assert.equal(runSync(command, ['-e', 'io.write(("x"):rep(io.read("n")))']).stdout.trim(), '1000000');
  });
});
