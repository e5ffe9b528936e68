import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { describeWith, lua, run, temporaryFolder, allVersions } from '../../../test/support';

const script = join(__dirname, 'scripts/random-packing.lua');

/** What the script gives in a server of its own, which listens only on a socket in a temporary folder. */
async function evaluateInRedis(): Promise<string> {
  const cwd = temporaryFolder();
  const server = spawn('redis-server', ['--port', '0', '--unixsocket', 'socket', '--save', ''], { cwd });
  const closed = once(server, 'close');
  try {
    let log = '';
    const ready = new Promise((done) => {
      server.stdout.on('data', (text) => /ready to accept/i.test((log += text)) && done(undefined));
    });
    await Promise.race([ready, closed]);
    const { stdout, stderr } = await run(['redis-cli'], ['-s', 'socket', '--raw', '--eval', script], { cwd });
    assert.equal(stderr, '', log);
    return stdout;
  } finally {
    server.kill();
    await closed;
  }
}

describeWith(['redis-server', 'redis-cli'], "Redis's cmsgpack, struct and bit", () => {
  let expected: string[];
  before(async () => (expected = (await evaluateInRedis()).split('\n')));

  for (const version of allVersions) {
    it(`agree with ours in ${version} on random input`, async () => {
      const { stdout, stderr } = await run(lua(version), ['-e', 'print(dofile(os.getenv "SCRIPT"))'], {
        env: { SCRIPT: script },
      });
      assert.equal(stderr, '');
      assert.ok(expected.length > 1000);
      assert.deepEqual(stdout.split('\n'), expected);
    });
  }
});
