import { format55 } from '../../bytecode/chunk-format55';
import { INSTRUCTION_DECODERS } from '../../bytecode/instruction';
import { instructionDecoder55 } from '../../bytecode/opcodes55';
import { Verifier55 } from '../../bytecode/verifier55';
import { VERIFIERS } from '../../bytecode/verify';
import { CHUNK_FORMATS } from '../../bytecode/versions';
import { COMPILER_DIALECTS } from '../compile';
import { lua55 } from './dialect';

/** Makes the compiler and the binary chunks of Lua 5.5 available. Nothing is built until it is used. */
export function addFrontEnd55(): void {
  COMPILER_DIALECTS.add('5.5', lua55);
  CHUNK_FORMATS.add('5.5', format55);
  INSTRUCTION_DECODERS.add('5.5', instructionDecoder55);
  VERIFIERS.add('5.5', () => Verifier55);
}
