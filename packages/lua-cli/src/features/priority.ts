/**
 * Keeps V8's background threads from crowding out the script. Node starts four whatever the machine has, and a large
 * program gives their optimiser enough work to take most of one or two cores. Only Linux has a priority per thread.
 */
import { readdirSync } from 'node:fs';
import { builtin } from '@perilune/vm/node';
import type { Feature } from '../feature';

/** A program is large once the JIT has compiled this much of it. A small one wants its few loops optimised at once. */
const LARGE_PROGRAM = 14;
const NICENESS = 10;
const LOWEST_PRIORITY = 19;

function favourMainThread(): void {
  try {
    const { getPriority, setPriority } = builtin('os');
    const priority = Math.min(getPriority() + NICENESS, LOWEST_PRIORITY);
    for (const thread of readdirSync('/proc/self/task').map(Number)) {
      if (thread !== process.pid) setPriority(thread, priority);
    }
  } catch {
    // Without /proc, or if a thread has just ended, the script runs all the same.
  }
}

export const priority: Feature = {
  options: {},

  attach({ monitors, vm }) {
    let isDone = process.platform !== 'linux';
    monitors.push(() => {
      if (isDone || vm.compilations < LARGE_PROGRAM) return;
      isDone = true;
      favourMainThread();
    });
  },
};
