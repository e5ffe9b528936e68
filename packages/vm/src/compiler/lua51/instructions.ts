/** The code of a function is generated as instructions of 5.3 and a few more, and is turned into those of 5.1 at its end. */
import { Op51, OP51_AS_53 } from '../../bytecode/opcodes51';
import { a53, ax53, b53, encode53, Op53, opcode53 } from '../../bytecode/opcodes53';
import { renumbering } from '../lua52/shared';

/** Opcodes that 5.3 leaves free. */
export const enum Draft {
  GetGlobal = 60,
  SetGlobal,
  Close,
}

export function encodeDraft(opcode: Draft, a: number, bx: number): number {
  return encode53(opcode as number, a, 0, bx);
}

export function translation(): (word: number) => number {
  const origins: (number | undefined)[] = [...OP51_AS_53];
  origins[Op51.GetGlobal] = Draft.GetGlobal;
  origins[Op51.SetGlobal] = Draft.SetGlobal;
  origins[Op51.Close] = Draft.Close;
  origins[Op51.LoadNil] = Op53.LoadNil;
  origins[Op51.TForLoop] = Op53.TForCall;
  const renumber = renumbering(origins);
  return (word) => {
    const opcode = opcode53(word);
    if (opcode === Op53.ExtraArg) return ax53(word);
    return renumber(opcode === Op53.LoadNil ? encode53(opcode, a53(word), a53(word) + b53(word), 0) : word);
  };
}
