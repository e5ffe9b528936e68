/**
 * Standard input on Windows, read by a worker thread through one of Node's streams. A plain read there cannot be woken
 * at a deadline, and gives a console's text in its code page rather than in UTF-8.
 */
import type { Worker } from 'node:worker_threads';
import type { SystemCalls } from './system-calls';
import { startThread } from './threads';

/** What the shared cell holds when it is not the count of the bytes in the shared buffer. */
const EMPTY = -1;
const UNAVAILABLE = -2;
const BUFFER_SIZE = 65536;

const WORKER_SOURCE = `
const { cell, buffer, isConsole } = workerData;
function report(count) {
  Atomics.store(cell, 0, count);
  Atomics.notify(cell, 0);
  return false;
}
try {
  const onread = { buffer, callback: report };
  const stream = isConsole
    ? new (require('node:tty').ReadStream)(0, { onread })
    : new (require('node:net').Socket)({ fd: 0, readable: true, writable: false, onread });
  let hasEnded = false;
  const end = () => (hasEnded = true) && Atomics.load(cell, 0) === ${EMPTY} && report(0);
  stream.on('end', end).on('error', end);
  parentPort.on('message', (isWanted) => {
    if (!isWanted) stream.pause();
    else if (hasEnded) end();
    else if (Atomics.load(cell, 0) === ${EMPTY}) stream.resume();
  });
} catch {
  report(${UNAVAILABLE});
}`;

export class WindowsInput {
  private readonly cell = new Int32Array(new SharedArrayBuffer(4)).fill(EMPTY);
  private readonly buffer = Buffer.from(new SharedArrayBuffer(BUFFER_SIZE));
  private readonly thread: Worker | undefined;
  private ahead = '';

  constructor(
    private readonly calls: SystemCalls,
    isConsole: boolean,
  ) {
    this.thread = startThread(WORKER_SOURCE, { cell: this.cell, buffer: this.buffer, isConsole });
  }

  /** As a host file's `read`, or nothing if only a plain read will work. */
  read(count: number): string | undefined {
    const bytes = this.ahead || this.receive();
    this.ahead = bytes?.slice(count) ?? '';
    return bytes?.slice(0, count);
  }

  private receive(): string | undefined {
    const { cell, thread } = this;
    if (thread === undefined) return undefined;
    if (Atomics.load(cell, 0) === EMPTY) thread.postMessage(true);
    try {
      while (Atomics.load(cell, 0) === EMPTY) this.calls.waitWhile(cell, EMPTY, Infinity);
    } catch (thrown) {
      // The next line may be meant for the REPL.
      thread.postMessage(false);
      throw thrown;
    }
    if (cell[0] === UNAVAILABLE) return undefined;
    const bytes = this.buffer.toString('latin1', 0, cell[0]);
    Atomics.store(cell, 0, EMPTY);
    return bytes;
  }
}
