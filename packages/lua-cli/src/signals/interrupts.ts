import { sentryTrap } from './sentry';
import type { Trap } from './trap';
import { watchdogTrap } from './watchdog';

/** After this many milliseconds, a script will not notice the cost of making sure that it can be stopped. */
const LONG_RUN = 3000;

/** Catches Ctrl-C while it is armed. At other times, and where there is no way to, Ctrl-C ends the process. */
export class Interrupts {
  private trap: Trap | undefined = watchdogTrap();
  private readonly longRunFrom = Date.now() + LONG_RUN;
  private isLongRun = false;
  private catchesAll = false;

  arm(): void {
    this.trap?.arm();
  }

  disarm(): void {
    this.trap?.disarm();
  }

  /** Whether Ctrl-C has been pressed since it was armed or last asked. The next one ends the process. */
  take(): boolean {
    if (!this.isLongRun && Date.now() > this.longRunFrom) this.expectDelay();
    if (!this.trap?.take()) return false;
    if (this.catchesAll) this.arm();
    return true;
  }

  /** Makes sure that a second Ctrl-C ends the process even if the first is never taken. */
  expectDelay(): void {
    this.isLongRun = true;
    this.trap?.expectDelay();
  }

  /** For a session on a terminal: catches the next Ctrl-C too, each time that one has been taken. */
  catchAll(): void {
    this.catchesAll = true;
    this.trap ??= sentryTrap();
    this.expectDelay();
  }
}
