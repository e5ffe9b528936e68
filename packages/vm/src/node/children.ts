/**
 * Children that run beside Lua. Node learns how a child ended only when its event loop turns, which a running script
 * never lets it do. So a worker thread starts and reaps them, and tells of each through shared memory.
 *
 * Node takes a death by a signal that it has no name for, such as a real-time one, for a success. Linux has the true
 * status until the child is reaped. There the worker holds up its own event loop until it has seen a child dead.
 */
import type { Worker } from 'node:worker_threads';
import type { ExitStatus } from '../host/host';
import { SystemError } from '../host/system-error';
import { IS_NODE } from './platform';
import type { Launch } from './shell';
import type { SystemCalls } from './system-calls';
import { START_LIMIT, startThread } from './threads';

/** The first element of a child's shared record. The second is its status or signal. */
const enum Phase {
  Starting,
  Running,
  Exited,
  Signalled,
  NotStarted,
}

/** Where `/proc/PID/stat` has the parent and the status, counting from the state. */
const PARENT_FIELD = 1;
const STATUS_FIELD = 49;

const WORKER_SOURCE = `
const { spawn } = require('node:child_process');
const { readFileSync } = require('node:fs');
const { signals } = require('node:os').constants;
const { receiveMessageOnPort } = require('node:worker_threads');
const { bell, readsStatus } = workerData;
const running = new Set();
let lastStart;
let unreported = 0;

function start({ launch, env, record }) {
  function report(phase, code) {
    record[1] = code;
    Atomics.store(record, 0, phase);
    Atomics.notify(record, 0);
  }
  try {
    const child = spawn(launch.file, launch.args, { ...launch.options, env });
    child.on('error', () => report(${Phase.NotStarted}, 0));
    if (child.pid === undefined) return;
    const watched = { pid: child.pid, signal: 0 };
    running.add(watched);
    lastStart = performance.now();
    child.on('exit', (status, name) => {
      const signal = signals[name] ?? watched.signal;
      running.delete(watched);
      unreported++;
      // Lua may answer by ending another child, which must not be reaped before it has been seen.
      setImmediate(() => {
        report(name || signal ? ${Phase.Signalled} : ${Phase.Exited}, signal || status);
        if (--unreported === 0) watch();
      });
    });
    report(${Phase.Running}, 0);
  } catch {
    report(${Phase.NotStarted}, 0);
  }
}

function isSeenAlive(watched) {
  try {
    const fields = readFileSync('/proc/' + watched.pid + '/stat', 'latin1').split(') ').pop().split(' ');
    if (Number(fields[${PARENT_FIELD}]) !== process.pid) return false;
    if (fields[0] !== 'Z') return true;
    watched.signal = fields[${STATUS_FIELD}] & 127;
  } catch {
    // Node's word will have to do.
  }
  return false;
}

function watch() {
  while (readsStatus && running.size > 0 && unreported === 0) {
    const rings = Atomics.load(bell, 0);
    for (let request; (request = receiveMessageOnPort(parentPort)); ) start(request.message);
    if ([...running].filter(isSeenAlive).length < running.size) return;
    Atomics.wait(bell, 0, rings, Math.min(0.1 + (performance.now() - lastStart) / 8, 10));
  }
}

parentPort.on('message', (request) => {
  start(request);
  watch();
});`;

/** It serves every host of the process, and knows nothing of Lua. The bell wakes it for a request. */
let reaper: { readonly thread: Worker; readonly bell: Int32Array } | undefined;

/**
 * Starts the worker if need be, and gives whether there is one. It takes a while to come up, during which the caller
 * can do other things.
 */
export function prepareChildren(): boolean {
  if (reaper !== undefined) return true;
  const bell = new Int32Array(new SharedArrayBuffer(4));
  const thread = startThread(WORKER_SOURCE, { bell, readsStatus: IS_NODE && process.platform === 'linux' });
  if (thread === undefined) return false;
  reaper = { thread: thread.on('error', () => (reaper = undefined)), bell };
  return true;
}

/** Waits for a child to end, calling `meanwhile` now and then. */
export type WaitForChild = (meanwhile?: () => void) => ExitStatus;

/** Returns once the child has its descriptors. */
export function startChild(calls: SystemCalls, launch: Launch): WaitForChild {
  if (reaper === undefined) throw new SystemError('EAGAIN');
  const record = new Int32Array(new SharedArrayBuffer(8));
  reaper.thread.postMessage({ launch, env: { ...process.env }, record });
  Atomics.add(reaper.bell, 0, 1);
  Atomics.notify(reaper.bell, 0);
  const hasAnswered = calls.waitWhile(record, Phase.Starting, START_LIMIT);
  if (!hasAnswered || Atomics.load(record, 0) === Phase.NotStarted) throw new SystemError('EAGAIN');
  return (meanwhile) => {
    while (Atomics.load(record, 0) === Phase.Running) calls.waitWhile(record, Phase.Running, Infinity, meanwhile);
    return { kind: record[0] === Phase.Exited ? 'exit' : 'signal', code: record[1] };
  };
}
