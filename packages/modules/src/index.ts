/**
 * Stand-ins for the C modules that Lua's tools need, and for the Lua files that come with those. None is evaluated
 * before it is required: the bundler makes each `require` here a call that runs the module's top level.
 */
/* eslint-disable @typescript-eslint/no-require-imports */
import type { NativeModule } from '@perilune/vm/native';

/** The bundler gives a Lua file as its text. */
function fromSource(source: string): NativeModule {
  return (lua, name) => lua.call(lua.load(source, `=${name}`), name);
}

const MODULES: Readonly<Record<string, () => NativeModule>> = {
  lfs: () => (require('./lfs') as typeof import('./lfs')).openLfs,
  lpeg: () => (require('./lpeg') as typeof import('./lpeg')).openLpeg,
  re: () => fromSource(require('./lua/re.lua')),
  cjson: () => (require('./cjson') as typeof import('./cjson')).openCjson,
  'cjson.safe': () => (require('./cjson') as typeof import('./cjson')).openSafeCjson,
  cmsgpack: () => (require('./cmsgpack') as typeof import('./cmsgpack')).openCmsgpack,
  'cmsgpack.safe': () => (require('./cmsgpack') as typeof import('./cmsgpack')).openSafeCmsgpack,
  struct: () => (require('./struct') as typeof import('./struct')).openStruct,
  bit: () => (require('./bit') as typeof import('./bit')).openBit,
  bit32: () => (lua) => lua.newBit32(),
  system: () => fromSource(require('./lua/system.lua')),
  'system.core': () => (require('./system') as typeof import('./system')).openSystemCore,
  term: () => fromSource(require('./lua/term.lua')),
  'term.core': () => (require('./term') as typeof import('./term')).openTermCore,
  'term.colors': () => fromSource(require('./lua/term.colors.lua')),
  'term.control': () => fromSource(require('./lua/term.control.lua')),
  'term.cursor': () => fromSource(require('./lua/term.cursor.lua')),
};

/** The bundled module that `require` knows by this name, if there is one. */
export function findBundledModule(name: string): NativeModule | undefined {
  return Object.hasOwn(MODULES, name) ? (lua) => MODULES[name]()(lua, name) : undefined;
}

/** The names that `findBundledModule` knows. */
export const bundledModuleNames = (): string[] => Object.keys(MODULES);
