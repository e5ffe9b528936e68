/** Lets `require` load C libraries. */
import { allowCModules } from '@perilune/vm/internal';
import type { CModules } from '@perilune/vm/internal';
import type { Feature } from '../feature';

export const cModules: Feature = {
  options: {},

  attach({ vm, host }, given) {
    if (given.has('sandbox')) return;
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- it is a bundle of its own, for few runs need it
    allowCModules(vm, host, () => (require('./c-api.js') as { cModules: CModules }).cModules);
  },
};
