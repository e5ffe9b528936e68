/** Signals, for a program whose event loop does not turn. */
import { builtin } from '@perilune/vm/node';

/** The means by which Node's own REPL sees Ctrl-C: a thread that takes note of it. It also wakes a blocked read. */
interface Watchdog {
  startSigintWatchdog(): boolean;
  stopSigintWatchdog(): boolean;
  watchdogHasPendingSigint(): boolean;
}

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

/** Catches Ctrl-C while it is armed. At other times, and on a Node without a watchdog, Ctrl-C ends the process. */
export class Interrupts {
  private readonly watchdog = findWatchdog();
  private isArmed = false;

  arm(): void {
    if (!this.isArmed) this.watchdog?.startSigintWatchdog();
    this.isArmed = true;
  }

  disarm(): void {
    if (this.isArmed) this.watchdog?.stopSigintWatchdog();
    this.isArmed = false;
  }

  /** Whether Ctrl-C has been pressed since it was armed or last asked. */
  take(): boolean {
    if (!this.isArmed || !this.watchdog?.watchdogHasPendingSigint()) return false;
    this.disarm();
    return true;
  }
}

/** Dies as a C program does when the reader of its output has gone: quietly, by SIGPIPE, which Node ignores. */
export function dieOfBrokenPipe(): void {
  if (process.platform === 'win32') process.exit(1);
  // Removing a signal's last listener restores the system's default action.
  const listener = (): void => {};
  process.on('SIGPIPE', listener).off('SIGPIPE', listener).kill(process.pid, 'SIGPIPE');
  process.exit(128 + builtin('os').constants.signals.SIGPIPE);
}
