import { Op51, type Instruction } from '@perilune/vm/bytecode';
import { describe52 } from './describe53';
import { escapeByte, type Description, type Place } from './description';

/** As in 5.2, but a test shows its unused operand, and the name of a global has no quotes. */
export function describe51(instruction: Instruction, place: Place): Description {
  const description = describe52(instruction, place);
  const { a, b, c } = instruction;
  const opcode: Op51 = instruction.opcode;
  if (opcode === Op51.Test) return { ...description, operands: [a, b, c] };
  if (opcode !== Op51.GetGlobal && opcode !== Op51.SetGlobal) return description;
  const name = String(place.proto.constants[b]).replace(/[\0-\x1f\x7f]/g, escapeByte);
  return { ...description, operands: [a, -1 - b], remarks: [name] };
}
