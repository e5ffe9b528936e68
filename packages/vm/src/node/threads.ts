/** Worker threads, for what must happen while a script holds the main one. */
import { closeSync, existsSync, openSync, realpathSync } from 'node:fs';
import type { Worker } from 'node:worker_threads';
import { builtin } from './builtins';
import { inheritedDescriptors } from './inheritance';
import { owner } from './owner';

/** How long a thread may take to answer, in milliseconds, before it is taken for dead. */
export const START_LIMIT = 30000;

function createThread(source: string, data: object): Worker {
  // With streams of its own, the worker leaves the process's alone.
  const options = { eval: true, execArgv: [], stdout: true, stderr: true, workerData: data };
  const preamble = `const { parentPort, workerData } = require('node:worker_threads');`;
  const thread = new (builtin('worker_threads').Worker)(preamble + source, options);
  thread.on('error', () => {}).unref();
  return thread;
}

function isInDeletedFolder(): boolean {
  try {
    realpathSync.native('.');
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ENOENT';
  }
}

/** A worker dies at birth in a deleted folder. So the process steps out meanwhile, where it has a way back. */
function createThreadElsewhere(source: string, data: object): Worker | undefined {
  const descriptor = openSync('.', 'r');
  const wayBack = `/proc/self/fd/${descriptor}`;
  try {
    if (!existsSync(wayBack)) return undefined;
    process.chdir('/');
    const started = new Int32Array(new SharedArrayBuffer(4));
    const greeting = 'Atomics.store(workerData.started, 0, 1); Atomics.notify(workerData.started, 0);';
    try {
      const thread = createThread(greeting + source, { ...data, started });
      Atomics.wait(started, 0, 0, START_LIMIT);
      return thread;
    } finally {
      process.chdir(wayBack);
    }
  } finally {
    closeSync(descriptor);
  }
}

/**
 * Starts a thread that does not keep the process alive. Gives nothing where none is allowed, as under
 * `node --permission`.
 * @param source JavaScript that may use `parentPort`, and `data` as `workerData`
 */
export function startThread(source: string, data: object): Worker | undefined {
  // What is opened from here on, by the thread or for it, must not be taken for inherited.
  if (owner !== undefined) inheritedDescriptors();
  try {
    return isInDeletedFolder() ? createThreadElsewhere(source, data) : createThread(source, data);
  } catch {
    return undefined;
  }
}
