/** Has `require` fall back on the bundled stand-ins for C modules. */
import { findBundledModule } from '@perilune/modules';
import { addLastResort, nativeLoader } from '@perilune/vm/native';
import type { Feature } from '../feature';

export const modules: Feature = {
  options: {},

  attach({ vm, host }) {
    addLastResort(vm, (name) => {
      const open = findBundledModule(name);
      return open && nativeLoader(vm, host, open);
    });
  },
};
