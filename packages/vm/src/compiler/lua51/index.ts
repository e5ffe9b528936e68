import { format51 } from '../../bytecode/chunk-format51';
import { INSTRUCTION_DECODERS } from '../../bytecode/instruction';
import { instructionDecoder51 } from '../../bytecode/opcodes51';
import { Verifier51 } from '../../bytecode/verifier51';
import { VERIFIERS } from '../../bytecode/verify';
import { CHUNK_FORMATS } from '../../bytecode/versions';
import { COMPILER_DIALECTS } from '../compile';
import { lua51 } from './dialect';

/** Makes the compiler and the binary chunks of Lua 5.1 available. Nothing is built until it is used. */
export function addFrontEnd51(): void {
  COMPILER_DIALECTS.add('5.1', lua51);
  CHUNK_FORMATS.add('5.1', format51);
  INSTRUCTION_DECODERS.add('5.1', instructionDecoder51);
  VERIFIERS.add('5.1', () => Verifier51);
}
