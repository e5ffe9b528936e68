import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { DebugClient } from '@vscode/debugadapter-testsupport';
import { environment, itWith, lua, root, runSync, temporaryFolder } from '../../../../test/support';
import { closeEditors, Editor } from './editor';

const framed = (body: string) => `Content-Length: ${body.length}\r\n\r\n${body}`;

async function untilGone(pid: number) {
  const isZombie = () => / Z /.test(readFileSync(`/proc/${pid}/stat`, 'latin1'));
  assert.ok(pid > 0);
  try {
    while (!isZombie()) await setTimeout(20);
  } catch (error) {
    assert.match((error as NodeJS.ErrnoException).code!, /ENOENT|ESRCH/);
  }
}

describe('lua --dap', () => {
  afterEach(closeEditors);

  itWith(['sh'], 'passes on arguments and variables, and the output of the program and its children', async () => {
    const program = `io.write("Content-Length: 5\\r\\n\\r\\n", table.concat(arg, "|"), os.getenv "GIVEN", tostring(io.read()), "\\n")
      io.stdout:flush() os.execute "echo child; echo complaint >&2" os.exit(3)`;
    const editor = await new Editor(program).begin({ args: ['a b', '$(é)', '-v'], env: { GIVEN: '!' } });
    assert.equal(await editor.halt(), 'exit:3');
    assert.equal(editor.output.stdout, 'Content-Length: 5\r\n\r\na b|$(é)|-v!nil\nchild\n');
    assert.equal(editor.output.stderr, 'complaint\n');
  });

  it('names what is wrong with a request', async () => {
    const editor = new Editor('');
    await editor.initializeRequest();
    const launch = (args: object) =>
      editor.launchRequest({ program: 'main.lua', cwd: editor.folder, ...args } as object);
    await assert.rejects(launch({ program: 'absent.lua' }), /cannot open absent.lua/);
    await assert.rejects(launch({ std: '5.0' }), /'std' is "5.0"/);
    await assert.rejects(launch({ args: 'a' }), /'args' must be a list/);
    await assert.rejects(launch({ env: { A: 1 } }), /'env' must be/);
    await assert.rejects(editor.send('setBreakpoints', {} as never), /must have a path/);
    await assert.rejects(editor.send('attach', {}), /'attach' is not supported/);
    await editor.disconnectRequest();
    assert.deepEqual(await editor.ended, [0, null]);
  });

  it('answers malformed messages with errors, and goes on', () => {
    const good = framed('{"seq":9,"type":"request","command":"threads"}');
    const input = [framed('{oops'), framed('null'), framed('{"seq":4}'), 'Length: 2\r\n\r\n{}', good].join('');
    const { stdout, stderr, status } = runSync(lua(), ['--dap'], { input });
    const responses = stdout
      .split(/Content-Length: \d+\r\n\r\n/)
      .slice(1)
      .map((text) => JSON.parse(text));
    assert.deepEqual(
      responses.map((response) => `${response.request_seq} ${response.success}`),
      ['0 false', '0 false', '4 false', '0 false', '9 true'],
    );
    assert.deepEqual([stderr, status], ['', 0]);
  });

  for (const [how, leave] of [
    ['its client goes away', (editor: Editor) => editor.adapter.stdin.end()],
    ['it is killed', (editor: Editor) => editor.adapter.kill('SIGKILL')],
  ] as const) {
    itWith(['sh', '/proc/self/stat'], `ends the run and its children when ${how}`, async () => {
      const editor = await new Editor('os.execute "echo $PPID $$; exec sleep 1000"').begin();
      await editor.written(/\n/);
      leave(editor);
      await editor.ended;
      for (const pid of editor.output.stdout.trim().split(' ')) await untilGone(Number(pid));
    });
  }

  it('listens on a loopback port, where it does not obey a browser', async () => {
    const [node, ...command] = lua();
    const adapter = spawn(node, [...command, '--dap=0'], { env: environment() });
    const ended = once(adapter, 'exit');
    try {
      const port = Number(/listening on 127\.0\.0\.1:(\d+)/.exec(`${await once(adapter.stderr, 'data')}`)?.[1]);
      assert.match(runSync(lua(), [`--dap=${port}`]).stderr, /cannot listen on port \d+: it is in use/);
      const browser = connect(port, '127.0.0.1');
      browser.write(`POST / HTTP/1.1\r\n${framed('{"seq":1,"type":"request","command":"threads"}')}`);
      assert.deepEqual(await browser.toArray(), []);
      const client = new DebugClient('', '', 'lua');
      client.defaultTimeout = 60_000;
      await client.start(port);
      const program = join(temporaryFolder({ 'main.lua': 'local a\nlocal b = 1\nprint(b)' }), 'main.lua');
      await client.hitBreakpoint({ program }, { path: program, line: 3 });
      await client.stop();
      assert.deepEqual(await ended, [0, null]);
    } finally {
      adapter.kill();
    }
    assert.match(runSync(lua(), ['--dap=http']).stderr, /must be a port/);
  });

  it("has a manifest for VS Code that knows launch's arguments", () => {
    const { contributes } = JSON.parse(readFileSync(join(root, 'examples/vscode/package.json'), 'utf8'));
    const { properties } = contributes.debuggers[0].configurationAttributes.launch;
    assert.deepEqual(Object.keys(properties), ['program', 'args', 'cwd', 'env', 'std', 'stopOnEntry']);
  });
});
