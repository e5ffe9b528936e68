/** `@perilune/vm/native`: the types that native modules are written against. Strings are byte strings. */
export { type ExitStatus, type Host, type HostFile, type OpenMode, type Whence } from './host/host';
export { SystemError } from './host/system-error';
export { type NativeBody } from './runtime/calls/natives';
export { type Task } from './runtime/state/frames';
export { LuaClosure, NativeFunction, type LuaFunction, type Outcome } from './runtime/state/functions';
export { type Fields, type NativeApi, type NativeModule, type OpenFile, type Text } from './stdlib/package/native-api';
export { LuaTable } from './values/table';
export { LightUserdata, LuaUserdata } from './values/userdata';
export { LuaFloat, type LuaInteger, type LuaNumber, type LuaValue } from './values/value';
export * from './native-deprecated';
