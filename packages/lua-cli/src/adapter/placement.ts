/** Finds the lines of breakpoints by compiling their file, so that neither the program nor the file need be loaded. */
import { readFileSync, realpathSync } from 'node:fs';
import type { PlacedBreakpoint } from '../debuggee/messages';
import { hitTest } from './hit-condition';
import type { Services } from './services';

export interface Placement {
  /** The real path. */
  readonly file: string;
  /** For each breakpoint: where it has gone, or why it has no place. */
  readonly results: readonly (PlacedBreakpoint | string)[];
}

export function place(
  services: Services,
  path: string,
  version: string | undefined,
  wanted: readonly PlacedBreakpoint[],
): Placement {
  let file = path;
  let lines: readonly number[] | string;
  try {
    file = realpathSync.native(path);
    lines = services.linesOf(readFileSync(file), version);
  } catch (error) {
    lines = `cannot read ${path}: ${(error as NodeJS.ErrnoException).code}`;
  }
  const results = wanted.map((breakpoint) => {
    if (typeof lines === 'string') return lines;
    if (hitTest(breakpoint.hitCondition) === undefined) return "a hit count must be like '5', '>= 5' or '% 5'";
    const line = lines.find((candidate) => candidate >= breakpoint.line);
    return line === undefined ? 'there is no code at or after this line' : { ...breakpoint, line };
  });
  return { file, results };
}
