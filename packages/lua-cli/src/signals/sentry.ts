/**
 * Ctrl-C on a terminal, for a runtime with no watchdog. The terminal signals all of its foreground processes, so this
 * one ignores it, and a shell beside it leaves a mark in a file. The shell ends the process if the last mark is still
 * there, and ends itself when the process does, which closes its input.
 */
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { builtin } from '@perilune/vm/node';
import type { Trap } from './trap';

const SENTRY_SOURCE = `
trap 'woken=yes; if [ -e "$1/mark" ]; then kill $PPID; else : >"$1/mark"; fi' INT
trap '' HUP QUIT TERM
while woken=; read -r line || [ "$woken" ]; do :; done
rm -rf "$1"`;

export function sentryTrap(): Trap | undefined {
  if (process.platform === 'win32') return undefined;
  try {
    const folder = mkdtempSync(`${builtin('os').tmpdir()}/lua_`);
    const mark = `${folder}/mark`;
    const { spawn } = builtin('child_process');
    const sentry = spawn('/bin/sh', ['-c', SENTRY_SOURCE, 'sh', folder], { stdio: ['pipe', 'ignore', 'ignore'] });
    if (sentry.on('error', () => {}).pid === undefined) return undefined;
    // The listener also keeps the sentry's input from being collected.
    process.on('SIGINT', () => sentry);
    function take(): boolean {
      if (!existsSync(mark)) return false;
      rmSync(mark, { force: true });
      return true;
    }
    return { arm() {}, disarm() {}, take, expectDelay() {} };
  } catch {
    return undefined;
  }
}
