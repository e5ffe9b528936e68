/** Keeps compiled Lua between runs. */
import { useCache } from '@perilune/vm/internal';
import type { Feature } from '../feature';

export const cache: Feature = {
  options: {},

  attach(session, given) {
    if (!given.has('sandbox') && !session.isRehearsal) session.exitListeners.push(useCache(session.vm));
  },
};
