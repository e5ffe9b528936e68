/** Stand-ins for the C modules that Lua's tools need, and for the Lua files that come with those. */
/* eslint-disable @typescript-eslint/no-require-imports */
import type { NativeModule } from '@perilune/vm/native';
import { findAmong, fromSource, portableModules } from './portable';
import type { BundledModule, BundledModules } from './portable';

/** Marks a module that a state without a host, or with a sandbox, must not have. */
function ofSystem(open: NativeModule): BundledModule {
  return Object.assign(open, { reachesSystem: true });
}

/** By the names that `require` knows, for the option `nativeModules`. A browser has no `lfs`, `system` or `term`. */
export const bundledModules: BundledModules = {
  ...portableModules,
  lfs: ofSystem((lua, name) => (require('./lfs') as typeof import('./lfs')).openLfs(lua, name)),
  system: ofSystem(fromSource(() => require('./lua/system.lua'))),
  'system.core': ofSystem((lua, name) => (require('./system') as typeof import('./system')).openSystemCore(lua, name)),
  term: ofSystem(fromSource(() => require('./lua/term.lua'))),
  'term.core': ofSystem((lua, name) => (require('./term') as typeof import('./term')).openTermCore(lua, name)),
  'term.colors': ofSystem(fromSource(() => require('./lua/term.colors.lua'))),
  'term.control': ofSystem(fromSource(() => require('./lua/term.control.lua'))),
  'term.cursor': ofSystem(fromSource(() => require('./lua/term.cursor.lua'))),
};

/** The bundled module that `require` knows by this name, if there is one. */
export function findBundledModule(name: string): NativeModule | undefined {
  const open = findAmong(bundledModules, name);
  return open && bundledModules[name].reachesSystem ? ofSystem(open) : open;
}

/** The names that `findBundledModule` knows. */
export const bundledModuleNames = (): string[] => Object.keys(bundledModules);
