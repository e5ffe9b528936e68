/** The code of a function is generated as instructions of 5.4 and two more, and is turned into those of 5.5 at its end. */
import { encode54, Field54, Op54, opcode54 } from '../../bytecode/opcodes54';
import { Op55 } from '../../bytecode/opcodes55';

/** Opcodes that 5.4 leaves free. */
export const enum Draft {
  GetVarg = 120,
  ErrNNil,
}

/** @param hasTable whether the function's vararg table is made, which is known only now */
export function translate(word: number, parameterCount: number, hasTable: boolean): number {
  const operands = word & ~Field54.MaxOpcode;
  switch (opcode54(word) as number) {
    case Op54.ShlI:
      return operands | Op55.ShlI;
    case Op54.ShrI:
      return operands | Op55.ShrI;
    case Op54.ExtraArg:
      return operands | Op55.ExtraArg;
    case Op54.VarargPrep:
      return Op55.VarargPrep;
    case Op54.Vararg:
      return word | encode54(0, 0, parameterCount, 0, Number(hasTable));
    case Draft.GetVarg:
      return operands | (hasTable ? Op55.GetTable : Op55.GetVarg);
    case Draft.ErrNNil:
      return operands | Op55.ErrNNil;
    default:
      return word;
  }
}
