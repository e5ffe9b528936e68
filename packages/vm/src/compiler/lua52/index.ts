import { format52 } from '../../bytecode/chunk-format52';
import { INSTRUCTION_DECODERS } from '../../bytecode/instruction';
import { instructionDecoder52 } from '../../bytecode/opcodes52';
import { Verifier52 } from '../../bytecode/verifier52';
import { VERIFIERS } from '../../bytecode/verify';
import { CHUNK_FORMATS } from '../../bytecode/versions';
import { COMPILER_DIALECTS } from '../compile';
import { lua52 } from './dialect';

/** Makes the compiler and the binary chunks of Lua 5.2 available. Nothing is built until it is used. */
export function addFrontEnd52(): void {
  COMPILER_DIALECTS.add('5.2', lua52);
  CHUNK_FORMATS.add('5.2', format52);
  INSTRUCTION_DECODERS.add('5.2', instructionDecoder52);
  VERIFIERS.add('5.2', () => Verifier52);
}
