/** `@perilune/vm/bytecode`: the compiler, binary chunks and instruction tables, without the VM. Text is byte strings. */
import { addFrontEnd51 } from './compiler/lua51';
import { addFrontEnd52 } from './compiler/lua52';
import { addFrontEnd55 } from './compiler/lua55';

export { shortSource } from './bytecode/chunk-name';
export { dump } from './bytecode/dump';
export { instructionAt, type Instruction } from './bytecode/instruction';
export { Effect, Layout, Operand, type OpcodeInfo } from './bytecode/opcode-info';
export { Op51 } from './bytecode/opcodes51';
export { Op52 } from './bytecode/opcodes52';
export { Op53 } from './bytecode/opcodes53';
export { EVENTS_54, Op54 } from './bytecode/opcodes54';
export { Op55 } from './bytecode/opcodes55';
export { VarargLocal } from './bytecode/proto';
export type { Constant, LocalDescription, LuaVersion, Proto, UpvalueDescription } from './bytecode/proto';
export { ChunkError, chunkVersion, undump } from './bytecode/undump';
export { DEFAULT_VERSION, LUA_VERSIONS } from './bytecode/versions';
export { compile, CompileError } from './compiler/compile';
export { prepareSourceFile, type SourceFile } from './compiler/source-file';
export { formatFloat, formatGeneral } from './numbers/format';

addFrontEnd51();
addFrontEnd52();
addFrontEnd55();
