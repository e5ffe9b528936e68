/** Has `require` fall back on the bundled stand-ins for C modules. */
import { findBundledModule } from '@perilune/modules';
import { addLastResort, nativeLoader } from '@perilune/vm/internal';
import type { Feature } from '../feature';
import { allowsModule } from './sandbox';

export const modules: Feature = {
  options: {},

  attach({ vm, host }, given) {
    addLastResort(vm, (name) => {
      const open = allowsModule(given, name) ? findBundledModule(name) : undefined;
      return open && nativeLoader(vm, host, open);
    });
  },
};
