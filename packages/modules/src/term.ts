/** The native half of lua-term. */
import type { NativeApi, NativeBody, NativeModule } from '@perilune/vm/native';

export function isattyFunction(lua: NativeApi): NativeBody {
  return (file) => lua.checkFile(file, 1)?.isTerminal() ?? false;
}

export const openTermCore: NativeModule = (lua) => lua.newModule({ isatty: isattyFunction(lua) });
