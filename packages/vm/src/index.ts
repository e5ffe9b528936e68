/** `@perilune/vm`: Lua states for JavaScript programs. It runs wherever JavaScript does. */
export { LuaError, type ErrorKind } from './api/error';
export { CoroutineHandle, FunctionHandle, Handle, TableHandle, UserdataHandle } from './api/handles';
export { Lua } from './api/lua';
export { float, multiple, wrap, yielding, type Float, type HostObject, type Results } from './api/markers';
export type { FileAccess, FilePolicy } from './api/sandbox';
export { bytes } from './host/text';
export type { CallOptions, Content, Data, HostFunction, Input, LoadOptions, LuaOptions, Method } from './api/types';
export type { Metrics, Resumption, Returned, RunOptions, UserdataType, Value } from './api/types';
export type { LuaVersion } from './bytecode/proto';
export type { Host, HostFile } from './host/host';
export { SystemError } from './host/system-error';
export type { LibraryName } from './runtime/state/library-rules';
