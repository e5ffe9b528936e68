/** Keeps compiled Lua between runs. */
import { useCache } from '@perilune/vm/internal';
import type { Feature } from '../feature';

/** Bytes of source. */
const LARGE_PROGRAM = 100_000;

export const cache: Feature = {
  options: {},

  attach({ vm, isRehearsal, exitListeners }, given, { afterLargeProgram }) {
    const chunks = given.has('sandbox') || isRehearsal ? undefined : useCache(vm);
    if (chunks === undefined) return;
    exitListeners.push(() => {
      chunks.save();
      if (chunks.addedBytes >= LARGE_PROGRAM) afterLargeProgram?.();
    });
  },
};
