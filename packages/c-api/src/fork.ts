/** After a module's `fork`, the child has none of Node's other threads, and must not wait for them. */
import { addon, mail } from './addon';
import { Mail } from './layout';

/** What V8 would give to those threads. */
const SHARED_WORK = [
  'concurrent-marking',
  'concurrent-sweeping',
  'concurrent-array-buffer-sweeping',
  'concurrent-sparkplug',
  'parallel-scavenge',
  'parallel-marking',
  'parallel-compaction',
  'parallel-pointer-update',
  'parallel-weak-ref-clearing',
  'turbofan',
  'maglev',
];

export function goOnInChild(): void {
  mail[Mail.HasForked] = 0;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- it is slow to load, and seldom needed
  const { setFlagsFromString } = require('node:v8') as typeof import('node:v8');
  for (const work of SHARED_WORK) setFlagsFromString(`--no-${work}`);
  process.on('exit', (status) => addon.exitAtOnce(status));
}
