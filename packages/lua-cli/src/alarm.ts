/**
 * Gets the main thread's attention at a deadline, whatever it is doing.
 *
 * Running Lua looks at the clock itself, and an idle event loop has a timer. That leaves a system call that blocks.
 * For that, a second thread starts the watchdog that catches SIGINT, which makes a read fail with EINTR, and sends
 * the process that signal. Node would retry a write, so standard output is also made non-blocking. If nothing has
 * come of all this after a while, the thread kills the process. On Windows, which has no such signal, the host reads
 * in a way that it can give up.
 */
import { startThread } from '@perilune/vm/internal';
import { fromBytes } from '@perilune/vm/node';

const enum Phase {
  Set,
  /** The main thread knows, and is on its way out. */
  Acknowledged,
  Cancelled,
}

/** In milliseconds. */
const RING_INTERVAL = 100;
const GRACE = 5000;
const LONGEST_TIMER = 2 ** 31 - 1;

const WORKER_SOURCE = `
const { cell, deadline, lastWords } = workerData;
function waitUntil(time) {
  for (let phase; (phase = Atomics.load(cell, 0)) !== ${Phase.Cancelled} && Date.now() < time; ) {
    Atomics.wait(cell, 0, phase, time - Date.now());
  }
  return Atomics.load(cell, 0);
}
function catchInterrupts() {
  try {
    process.noDeprecation = true;
    return process.platform !== 'win32' && process.binding('contextify').startSigintWatchdog();
  } catch {
    return false;
  }
}
function unblockOutput() {
  try {
    new (require('node:net').Socket)({ fd: 1, readable: false }).unref();
  } catch {
    // It is no pipe.
  }
}
let canInterrupt;
let rings = 0;
while (waitUntil(Math.max(deadline, Date.now()) + ${RING_INTERVAL}) === ${Phase.Set} && Date.now() < deadline + ${GRACE}) {
  if (!(canInterrupt ??= catchInterrupts())) continue;
  if (++rings === 2) unblockOutput();
  process.kill(process.pid, 'SIGINT');
}
if (waitUntil(deadline + ${GRACE}) !== ${Phase.Cancelled}) {
  // Standard error may be what is blocked, so the write is not waited for.
  const kill = () => process.kill(process.pid, 'SIGKILL');
  require('node:fs').write(2, lastWords, kill);
  setTimeout(kill, ${RING_INTERVAL});
}`;

export interface Alarm {
  /** Stops the signals. The process is still killed if it does not get as far as `cancel`. */
  acknowledge(): void;
  cancel(): void;
}

/**
 * @param deadline as from `Date.now`
 * @param lastWords written to standard error if the process has to be killed
 * @param whenIdle called if the event loop is turning at the deadline, as it is at a prompt
 */
export function setAlarm(deadline: number, lastWords: string, whenIdle: () => void): Alarm {
  const cell = new Int32Array(new SharedArrayBuffer(4));
  startThread(WORKER_SOURCE, { cell, deadline, lastWords: fromBytes(lastWords) });
  if (deadline - Date.now() < LONGEST_TIMER) setTimeout(whenIdle, deadline - Date.now()).unref();
  function enter(phase: Phase): void {
    Atomics.store(cell, 0, phase);
    Atomics.notify(cell, 0);
  }
  return { acknowledge: () => enter(Phase.Acknowledged), cancel: () => enter(Phase.Cancelled) };
}
