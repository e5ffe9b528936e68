/**
 * The entries of this run and of earlier ones. The file has one on each line, with a carriage return for each of the
 * entry's own line breaks. A history that cannot be read or written is no reason to stop.
 */
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { builtin } from '@perilune/vm/node';

const HISTORY_SIZE = 1000;
const OWNER_ONLY = { mode: 0o600 };

function quietly<Result>(action: (path: string) => Result): Result | undefined {
  try {
    const path = process.env.PERILUNE_HISTORY ?? join(builtin('os').homedir(), '.perilune_history');
    return path === '' ? undefined : action(path);
  } catch {
    return undefined;
  }
}

export class History {
  /** The newest comes first. */
  readonly entries: string[];

  constructor() {
    const lines = quietly((path) => readFileSync(path, 'utf8').split(/\r?\n/).filter(Boolean)) ?? [];
    const recent = lines.slice(-HISTORY_SIZE);
    if (lines.length > 2 * HISTORY_SIZE) quietly((path) => writeFileSync(path, `${recent.join('\n')}\n`, OWNER_ONLY));
    this.entries = recent.reverse().map((line) => line.replaceAll('\r', '\n'));
  }

  /** Appending keeps the entries of REPLs that run side by side, and of one that is killed. */
  add(text: string): void {
    const entry = text.replace(/\n+$/, '');
    if (entry.trim() === '' || entry === this.entries[0]) return;
    this.entries.unshift(entry);
    quietly((path) => appendFileSync(path, `${entry.replaceAll('\n', '\r')}\n`, OWNER_ONLY));
  }
}
