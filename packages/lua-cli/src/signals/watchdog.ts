/**
 * Ctrl-C by the means of Node's own REPL: a watchdog that takes note of it, and also wakes a blocked read.
 *
 * The watchdog swallows every Ctrl-C until it is stopped. If the main thread does not get to that, a relief thread
 * does, so that the second ends the process. A thread takes too long to start for every script to have one.
 */
import { startThread } from '@perilune/vm/internal';
import type { Trap } from './trap';

interface Watchdog {
  startSigintWatchdog(): boolean;
  /** Gives whether Ctrl-C was pending. */
  stopSigintWatchdog(): boolean;
  watchdogHasPendingSigint(): boolean;
}

/** Whichever thread changes the state from `Armed` stops the watchdog. */
const enum State {
  Disarmed,
  Armed,
  /** The relief thread is stopping the watchdog. */
  Stopping,
  /** It has done so, and the main thread has yet to hear of the Ctrl-C. */
  Caught,
}

/** In milliseconds. Two presses are further apart. */
const POLL_INTERVAL = 20;

const RELIEF_SOURCE = `
const { state } = workerData;
process.noDeprecation = true;
const watchdog = process.binding('contextify');
for (;;) {
  const seen = Atomics.load(state, 0);
  Atomics.wait(state, 0, seen, seen === ${State.Armed} ? ${POLL_INTERVAL} : Infinity);
  if (!watchdog.watchdogHasPendingSigint()) continue;
  if (Atomics.compareExchange(state, 0, ${State.Armed}, ${State.Stopping}) !== ${State.Armed}) continue;
  // The main thread may have taken it, and armed again, since the look.
  const isCaught = watchdog.stopSigintWatchdog();
  if (!isCaught) watchdog.startSigintWatchdog();
  Atomics.store(state, 0, isCaught ? ${State.Caught} : ${State.Armed});
  Atomics.notify(state, 0);
}`;

function findWatchdog(): Watchdog | undefined {
  const { noDeprecation } = process;
  try {
    if (!noDeprecation) process.noDeprecation = true;
    const binding = (process as unknown as { binding(name: string): Partial<Watchdog> }).binding('contextify');
    return binding.watchdogHasPendingSigint === undefined ? undefined : (binding as Watchdog);
  } catch {
    return undefined;
  } finally {
    if (!noDeprecation) process.noDeprecation = noDeprecation;
  }
}

class WatchdogTrap implements Trap {
  private readonly state = new Int32Array(new SharedArrayBuffer(4));
  private hasRelief = false;

  constructor(private readonly watchdog: Watchdog) {}

  arm(): void {
    if (Atomics.load(this.state, 0) !== State.Disarmed) return;
    this.watchdog.startSigintWatchdog();
    Atomics.store(this.state, 0, State.Armed);
    Atomics.notify(this.state, 0);
  }

  disarm(): void {
    let seen: State;
    while ((seen = Atomics.compareExchange(this.state, 0, State.Armed, State.Disarmed)) === State.Stopping) {
      Atomics.wait(this.state, 0, State.Stopping);
    }
    if (seen === State.Armed) this.watchdog.stopSigintWatchdog();
    Atomics.store(this.state, 0, State.Disarmed);
  }

  take(): boolean {
    const seen: State = Atomics.load(this.state, 0);
    const isPending = seen === State.Caught || (seen === State.Armed && this.watchdog.watchdogHasPendingSigint());
    if (isPending) this.disarm();
    return isPending;
  }

  expectDelay(): void {
    if (!this.hasRelief) startThread(RELIEF_SOURCE, { state: this.state });
    this.hasRelief = true;
  }
}

/** There is none on Bun or Deno, or under `node --permission`. */
export function watchdogTrap(): Trap | undefined {
  const watchdog = findWatchdog();
  return watchdog && new WatchdogTrap(watchdog);
}
