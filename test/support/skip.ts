// Tests that need something beyond Node skip without it, and say so.
import { existsSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { isInstalled } from './commands';

const reported = new Set<string>();

/** Whether all these programs or absolute paths exist. Prints a notice, once, for each that does not. */
export function available(...needs: string[]): boolean {
  const missing = needs.filter((need) => !(isAbsolute(need) ? existsSync(need) : isInstalled(need)));
  for (const need of missing) {
    if (!reported.has(need)) console.log(`Skipping the tests that need ${need}, which is not installed.`);
    reported.add(need);
  }
  return missing.length === 0;
}

/** `describeWith(['lua5.4'], 'title', () => { ... })`. Without the needs, the body is not even evaluated. */
export function describeWith(needs: string[], title: string, body: (this: Mocha.Suite) => void): void {
  describe(title, available(...needs) ? body : () => void it(`needs ${needs.join(', ')}`));
}

/** `itWith(['lua5.4'], 'title', () => { ... })`. */
export function itWith(needs: string[], title: string, body: Mocha.Func | Mocha.AsyncFunc): void {
  it(title, available(...needs) ? body : undefined);
}
