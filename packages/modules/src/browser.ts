/** `@perilune/modules` away from Node: the modules that need no system. */
import type { NativeModule } from '@perilune/vm/native';
import { findAmong, portableModules } from './portable';

export { portableModules as bundledModules };

export function findBundledModule(name: string): NativeModule | undefined {
  return findAmong(portableModules, name);
}

export const bundledModuleNames = (): string[] => Object.keys(portableModules);
