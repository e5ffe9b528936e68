/** Where reports go: a file, and a table on standard error. */
import { accessSync, constants, existsSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { orSystemError, SystemError } from '@perilune/vm/internal';
import { fromBytes, toBytes } from '@perilune/vm/node';
import { Failure } from '../failure';
import { writeMessage } from '../messages';
import type { Session } from '../session';

export interface Report {
  readonly contents: string;
  readonly summary: string;
  /** Messages that follow the summary. */
  readonly warnings?: readonly string[];
  /** Why the run should fail, whatever the script's own status. */
  readonly failure?: string;
}

/** Makes the folders of a path, and fails if it could not be written. An earlier report stays as it is. */
function prepareFile(path: string): void {
  mkdirSync(dirname(path), { recursive: true });
  if (!existsSync(path)) return accessSync(dirname(path), constants.W_OK);
  if (statSync(path).isDirectory()) throw new SystemError('EISDIR');
  accessSync(path, constants.W_OK);
}

/** Writes a report however the script ends. A file that cannot be written is found out before it starts. */
export function reportAtExit(session: Session, file: string, make: () => Report): void {
  // The script may change the working folder.
  const path = resolve(fromBytes(file));
  function problemWith(action: () => void): string | undefined {
    const result = orSystemError(() => session.calls.run(action));
    return result instanceof SystemError ? `cannot write '${file}': ${result.message}` : undefined;
  }
  const early = problemWith(() => prepareFile(path));
  if (early !== undefined) throw new Failure(early);
  session.exitListeners.push((status) => {
    const { contents, summary, warnings = [], failure } = make();
    const problem = problemWith(() => writeFileSync(path, contents));
    writeMessage(session.host.stderr, toBytes(summary));
    const failures = [failure, problem].filter((message) => message !== undefined);
    for (const message of [...warnings.map(toBytes), ...failures]) session.complain(message);
    return status || (failures.length > 0 ? 1 : 0);
  });
}

/** Names come from scripts, and must not break a line or steer a terminal. */
export function printable(text: string): string {
  return text.replace(/[\0-\x1f\x7f-\x9f]/g, '?');
}

/** @param alignment `l` or `r` for each column */
export function formatTable(alignment: string, rows: readonly (readonly string[])[]): string {
  const widths = [...alignment].map((_, column) => rows.reduce((most, row) => Math.max(most, row[column].length), 0));
  const pad = (cell: string, column: number): string =>
    alignment[column] === 'l' ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row) => `${printable(row.map(pad).join('  ').trimEnd())}\n`).join('');
}

export function percent(part: number, whole: number): string {
  // Rounding down keeps 100% for all.
  return whole === 0 ? '-' : `${(Math.floor((part / whole) * 1000 + 1e-9) / 10).toFixed(1)}%`;
}
