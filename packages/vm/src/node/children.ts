/**
 * Children that run beside Lua. Node learns how a child ended only when its event loop turns, which a running script
 * never lets it do. So a worker thread starts and reaps them, and tells of each through shared memory.
 */
import type { Worker } from 'node:worker_threads';
import type { ExitStatus } from '../host/host';
import { SystemError } from '../host/system-error';
import { builtin } from './builtins';
import type { Launch } from './shell';
import type { SystemCalls } from './system-calls';

/** The first element of a child's shared record. The second is its status or signal. */
const enum Phase {
  Starting,
  Running,
  Exited,
  Signalled,
  NotStarted,
}

/** How long the worker may take to answer, in milliseconds, before it is taken for dead. */
const START_LIMIT = 30000;

const WORKER_SOURCE = `
const { spawn } = require('node:child_process');
const { signals } = require('node:os').constants;
require('node:worker_threads').parentPort.on('message', ({ launch, env, record }) => {
  function report(phase, code) {
    record[1] = code;
    Atomics.store(record, 0, phase);
    Atomics.notify(record, 0);
  }
  try {
    const child = spawn(launch.file, launch.args, { ...launch.options, env });
    child.on('error', () => report(${Phase.NotStarted}, 0));
    child.on('exit', (status, signal) =>
      signal ? report(${Phase.Signalled}, signals[signal]) : report(${Phase.Exited}, status));
    if (child.pid !== undefined) report(${Phase.Running}, 0);
  } catch {
    report(${Phase.NotStarted}, 0);
  }
});`;

/** It serves every host of the process, and knows nothing of Lua. */
let reaper: Worker | undefined;

/** Starts the worker if need be. It takes a while to come up, during which the caller can do other things. */
export function prepareChildren(): Worker {
  if (reaper === undefined) {
    // With streams of its own, the worker leaves the process's alone.
    reaper = new (builtin('worker_threads').Worker)(WORKER_SOURCE, {
      eval: true,
      execArgv: [],
      stdout: true,
      stderr: true,
    });
    reaper.on('error', () => (reaper = undefined)).unref();
  }
  return reaper;
}

/** Waits for a child to end, calling `meanwhile` now and then. */
export type WaitForChild = (meanwhile?: () => void) => ExitStatus;

/** Returns once the child has its descriptors. */
export function startChild(calls: SystemCalls, launch: Launch): WaitForChild {
  const record = new Int32Array(new SharedArrayBuffer(8));
  prepareChildren().postMessage({ launch, env: { ...process.env }, record });
  const hasAnswered = calls.waitWhile(record, Phase.Starting, START_LIMIT);
  if (!hasAnswered || Atomics.load(record, 0) === Phase.NotStarted) throw new SystemError('EAGAIN');
  return (meanwhile) => {
    while (Atomics.load(record, 0) === Phase.Running) calls.waitWhile(record, Phase.Running, Infinity, meanwhile);
    return { kind: record[0] === Phase.Exited ? 'exit' : 'signal', code: record[1] };
  };
}
