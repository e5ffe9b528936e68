// The tester for Redis scripts in examples/.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { itWith, root, runSync, temporaryFolder } from '../support';

const folder = join(root, 'examples/redis');
const node = [process.execPath];

const SCRIPTS = [
  readFileSync(join(folder, 'enqueue.lua'), 'utf8'),
  'return { _VERSION, 6 / 2 .. "", 3.9, true, false, { KEYS[1], ARGV[2] }, nil, 1 }',
  'return { redis.call("set", "a", 1), redis.call("set", "a", 2, "NX"), redis.call("incrby", "a", 4), redis.call("get", "a") }',
  'return { redis.call("get", "none") == false, redis.pcall("get", KEYS[1]).err, redis.call("ttl", "a"), redis.sha1hex "" }',
  'return { redis.call("hset", "h", "x", 1, "y", 2), redis.call("hgetall", "h"), redis.call("del", "h", "none") }',
  'return { cmsgpack.unpack(redis.call("lrange", KEYS[1], 0, -1)[1]).task, cjson.encode { 0.5 }, bit.tohex(1), struct.size "I2" }',
];
const [KEYS, ARGV] = [
  ['jobs', 'sent'],
  ['{"task":"é"}', '2'],
];

describe('the tester for Redis scripts', () => {
  it('passes the tests of its example', () => {
    const { status, stdout } = runSync(node, ['--test-reporter=tap', join(folder, 'enqueue.test.mjs')]);
    assert.deepEqual([status, /^# pass (\d+)/m.exec(stdout)?.[1]], [0, '3']);
  });

  itWith(['redis-server', 'redis-cli'], 'replies as Redis does', async () => {
    const program = `import { RedisTester } from ${JSON.stringify(pathToFileURL(join(folder, 'tester.mjs')))};
      const [scripts, keys, args] = JSON.parse(process.argv[1]);
      const redis = new RedisTester();
      console.log(JSON.stringify(scripts.map((script) => redis.eval(script, keys, args))));`;
    const { stdout } = runSync(node, ['--input-type=module', '-e', program, JSON.stringify([SCRIPTS, KEYS, ARGV])]);

    // A server of its own, which listens only on a socket in a temporary folder.
    const cwd = temporaryFolder();
    const server = spawn('redis-server', ['--port', '0', '--unixsocket', 'socket', '--save', ''], { cwd });
    const closed = once(server, 'close');
    try {
      let log = '';
      const ready = new Promise((done) =>
        server.stdout.on('data', (text) => /ready to accept/i.test((log += text)) && done(log)),
      );
      await Promise.race([ready, closed]);
      const evaluate = (script: string) =>
        runSync(['redis-cli'], ['-s', 'socket', '-2', '--json', 'eval', script, '2', ...KEYS, ...ARGV], { cwd }).stdout;
      assert.deepEqual(
        JSON.parse(stdout),
        SCRIPTS.map((script) => JSON.parse(evaluate(script))),
      );
    } finally {
      server.kill();
      await closed;
    }
  });
});
