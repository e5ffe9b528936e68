/** `@perilune/vm`: Lua states for JavaScript programs. It runs wherever JavaScript does. */
/// <reference lib="es2022.error" preserve="true" />
export { LuaError, type ErrorKind } from './api/error';
export { CoroutineHandle, FunctionHandle, Handle, TableHandle, UserdataHandle } from './api/handles';
export { Lua } from './api/lua';
export { float, multiple, wrap, yielding, type Float, type HostObject, type Results } from './api/inputs';
export type { FileAccess, FilePolicy } from './api/sandbox';
export { bytes } from './host/text';
export type { Data, Resumption, Value } from './api/handles';
export type { ClassMembers, HostFunction, Input, Method, Returned, UserdataType } from './api/inputs';
export type { CallOptions, Content, DataOptions, LoadOptions, LuaOptions, Metrics, RunOptions } from './api/types';
export type { LuaVersion } from './bytecode/proto';
export type { Host, HostFile } from './host/host';
export { SystemError } from './host/system-error';
export type { LibraryName } from './runtime/state/library-rules';
