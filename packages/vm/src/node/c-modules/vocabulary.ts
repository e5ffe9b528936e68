/** `@perilune/vm/vocabulary`: the types and constants of the VM that `@perilune/c-api` names. It has no code. */
export type { Proto } from '../../bytecode/proto';
export type { ExitStatus, Host, HostFile } from '../../host/host';
export { Operator } from '../../numbers/operators';
export type { Census } from '../../runtime/state/collector';
export { Delivery, FrameKind, Role, type HostFrame, type Task } from '../../runtime/state/frames';
export type { LuaClosure, NativeFunction, Outcome } from '../../runtime/state/functions';
export type { LibraryName } from '../../runtime/state/library-rules';
export type { Machine } from '../../runtime/state/machine';
export { Status, type Hook, type LuaThread } from '../../runtime/state/thread';
export { Request } from '../../runtime/state/unwinding';
export type { Stream } from '../../stdlib/io/stream';
export type { Streams } from '../../stdlib/io/streams';
export type { CLibraries, Refusal } from '../../stdlib/package/native-modules';
export { Size } from '../../values/heap';
export type { LuaTable } from '../../values/table';
export type { LightUserdata, LuaUserdata } from '../../values/userdata';
export type { LuaFloat, LuaInteger, LuaObject, LuaValue } from '../../values/value';
export type { Runtime } from './runtime';
