/** Signals, for a program whose event loop does not turn. */
import { builtin } from '@perilune/vm/node';

export { Interrupts } from './interrupts';

/**
 * Ignores SIGHUP if `nohup` started the command, and gives whether it did. Node forgets which signals it was meant to
 * ignore before any JavaScript runs. What is left is the variable in which most shells name the program that they run.
 */
export function heedNohup(): boolean {
  if (process.platform === 'win32' || !`/${process.env._}`.endsWith('/nohup')) return false;
  process.on('SIGHUP', () => {});
  return true;
}

/** Dies as a C program does when the reader of its output has gone: quietly, by SIGPIPE, which Node ignores. */
export function dieOfBrokenPipe(): void {
  if (process.platform === 'win32') process.exit(1);
  // Removing a signal's last listener restores the system's default action.
  const listener = (): void => {};
  process.on('SIGPIPE', listener).off('SIGPIPE', listener).kill(process.pid, 'SIGPIPE');
  process.exit(128 + builtin('os').constants.signals.SIGPIPE);
}
