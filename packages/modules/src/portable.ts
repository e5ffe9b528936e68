/**
 * The modules that only compute, and so run wherever JavaScript does. None is evaluated before it is required: the
 * bundler makes each `require` here a call that runs the module's top level.
 */
/* eslint-disable @typescript-eslint/no-require-imports */
import type { NativeModule } from '@perilune/vm/native';

export type BundledModule = NativeModule & { readonly reachesSystem?: boolean };
export type BundledModules = Readonly<Record<string, BundledModule>>;

/** The bundler gives a Lua file as its text. */
export function fromSource(source: () => string): NativeModule {
  return (lua, name) => lua.call(lua.load(source(), `=${name}`), name);
}

export const portableModules: BundledModules = {
  lpeg: (lua, name) => (require('./lpeg') as typeof import('./lpeg')).openLpeg(lua, name),
  re: fromSource(() => require('./lua/re.lua')),
  cjson: (lua, name) => (require('./cjson') as typeof import('./cjson')).openCjson(lua, name),
  'cjson.safe': (lua, name) => (require('./cjson') as typeof import('./cjson')).openSafeCjson(lua, name),
  cmsgpack: (lua, name) => (require('./cmsgpack') as typeof import('./cmsgpack')).openCmsgpack(lua, name),
  'cmsgpack.safe': (lua, name) => (require('./cmsgpack') as typeof import('./cmsgpack')).openSafeCmsgpack(lua, name),
  struct: (lua, name) => (require('./struct') as typeof import('./struct')).openStruct(lua, name),
  bit: (lua, name) => (require('./bit') as typeof import('./bit')).openBit(lua, name),
  bit32: (lua) => lua.newBit32(),
};

export function findAmong(modules: BundledModules, name: string): NativeModule | undefined {
  return Object.hasOwn(modules, name) ? (lua) => modules[name](lua, name) : undefined;
}
