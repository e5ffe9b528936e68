/** After a module's `fork`, the child has none of Node's other threads, and must not wait for them. */
import { addon, mail } from './addon';
import { Mail } from './layout';

/** What V8 gives to those threads, as far as it can be turned off in mid-run. A full collection still calls on them. */
const SHARED_WORK = ['parallel-scavenge', 'concurrent-array-buffer-sweeping', 'turbofan', 'maglev'];

export function goOnInChild(): void {
  mail[Mail.HasForked] = 0;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- it is slow to load, and seldom needed
  const { setFlagsFromString } = require('node:v8') as typeof import('node:v8');
  for (const work of SHARED_WORK) setFlagsFromString(`--no-${work}`);
  process.on('exit', (status) => addon.exitAtOnce(status));
}
