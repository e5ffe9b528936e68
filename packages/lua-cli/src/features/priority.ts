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

/** Children inherit the priority of the thread that starts them, so this lists threads before there is such a one. */
let threads: number[] | undefined;

function listThreads(): number[] {
  try {
    return (threads ??= readdirSync('/proc/self/task').map(Number));
  } catch {
    return [];
  }
}

function favourMainThread(): void {
  const { getPriority, setPriority } = builtin('os');
  for (const thread of listThreads()) {
    try {
      if (thread !== process.pid) setPriority(thread, Math.min(getPriority() + NICENESS, LOWEST_PRIORITY));
    } catch {
      // The thread has ended.
    }
  }
}

export const priority: Feature = {
  options: {},

  prepare(plan) {
    const { host } = plan;
    plan.host = {
      ...host,
      spawn(command, mode) {
        listThreads();
        return host.spawn(command, mode);
      },
    };
  },

  attach({ monitors, vm }) {
    let isDone = process.platform !== 'linux';
    monitors.push(() => {
      if (isDone || vm.compilations < LARGE_PROGRAM) return;
      isDone = true;
      favourMainThread();
    });
  },
};
