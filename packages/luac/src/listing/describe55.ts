import { Op55, type Instruction } from '@perilune/vm/bytecode';
import { describe54 } from './describe54';
import { constantText, type Description, type Place } from './description';

/** An extra argument counts in units of this. */
const EXTRA_UNIT = 1024;

/** The instructions that `describe54` treats apart have the same numbers in both versions. */
export function describe55(instruction: Instruction, place: Place): Description {
  const description = describe54(instruction, place, EXTRA_UNIT);
  const { b, k } = instruction;
  const opcode: Op55 = instruction.opcode;
  switch (opcode) {
    case Op55.NewTable:
    case Op55.SetList:
    case Op55.Vararg:
      return { ...description, flagged: k };
    case Op55.Self:
      // The reference shows the name only under a flag that its compiler no longer sets.
      return k ? description : { ...description, remarks: [] };
    case Op55.ErrNNil:
      return { ...description, remarks: [b === 0 ? '?' : constantText(place.proto, b - 1)] };
    default:
      return description;
  }
}
