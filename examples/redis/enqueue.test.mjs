import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { RedisTester } from './tester.mjs';

const script = readFileSync(new URL('enqueue.lua', import.meta.url));
const enqueue = (redis, job) => redis.eval(script, ['jobs', 'sent:7'], [JSON.stringify(job), 2]);

test('a job is stored as MessagePack', () => {
  const redis = new RedisTester();
  assert.deepEqual(enqueue(redis, { task: 'resize', width: 200 }), ['queued', 1]);
  const read = 'local job = cmsgpack.unpack(redis.call("LPOP", KEYS[1])) return { job.task, job.width }';
  assert.deepEqual(redis.eval(read, ['jobs']), ['resize', 200]);
});

test('a sender waits for the next minute', () => {
  const redis = new RedisTester();
  enqueue(redis, { task: 'a' });
  enqueue(redis, { task: 'b' });
  redis.now += 45_000;
  assert.deepEqual(enqueue(redis, { task: 'c' }), ['wait', 15]);
  redis.now += 15_000;
  assert.deepEqual(enqueue(redis, { task: 'c' }), ['queued', 3]);
});

test('mistakes are errors', () => {
  const redis = new RedisTester();
  assert.throws(() => enqueue(redis, {}), /a job needs a task/);
  redis.call('SET', 'jobs', 'no list');
  assert.throws(() => enqueue(redis, { task: 'a' }), /WRONGTYPE/);
  assert.throws(() => redis.eval('return jobs'), /nonexistent global variable 'jobs'/);
});
