/** The lines typed in earlier runs. A history that cannot be read or written is no reason to stop. */
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { builtin } from '@perilune/vm/node';

export const HISTORY_SIZE = 1000;
const OWNER_ONLY = { mode: 0o600 };

function quietly<Result>(action: (path: string) => Result): Result | undefined {
  try {
    const path = process.env.PERILUNE_HISTORY ?? join(builtin('os').homedir(), '.perilune_history');
    return path === '' ? undefined : action(path);
  } catch {
    return undefined;
  }
}

/** The newest comes first, as readline has them. */
export function loadHistory(): string[] {
  const lines = quietly((path) => readFileSync(path, 'utf8').split('\n').filter(Boolean)) ?? [];
  const recent = lines.slice(-HISTORY_SIZE);
  if (lines.length > 2 * HISTORY_SIZE) quietly((path) => writeFileSync(path, `${recent.join('\n')}\n`, OWNER_ONLY));
  return recent.reverse();
}

/** Appending keeps the lines of REPLs that run side by side, and of one that is killed. */
export function appendHistory(line: string): void {
  quietly((path) => appendFileSync(path, `${line}\n`, OWNER_ONLY));
}
