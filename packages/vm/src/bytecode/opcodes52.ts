/** The instructions of Lua 5.2: those of 5.3 without the integer operators, with the same fields and other numbers. */
import { decodeLike53, type InstructionDecoder } from './instruction';
import { Op53, OPCODES_53, Field53 } from './opcodes53';

export const enum Op52 {
  Move,
  LoadK,
  LoadKX,
  LoadBool,
  LoadNil,
  GetUpval,
  GetTabUp,
  GetTable,
  SetTabUp,
  SetUpval,
  SetTable,
  NewTable,
  Self,
  Add,
  Sub,
  Mul,
  Div,
  Mod,
  Pow,
  Unm,
  Not,
  Len,
  Concat,
  Jmp,
  Eq,
  Lt,
  Le,
  Test,
  TestSet,
  Call,
  TailCall,
  Return,
  ForLoop,
  ForPrep,
  TForCall,
  TForLoop,
  SetList,
  Closure,
  Vararg,
  ExtraArg,
}

/** Indexed by opcode: the instruction of 5.3 that has the same operands and meaning. */
export const OP52_AS_53: readonly Op53[] = [
  Op53.Move,
  Op53.LoadK,
  Op53.LoadKX,
  Op53.LoadBool,
  Op53.LoadNil,
  Op53.GetUpval,
  Op53.GetTabUp,
  Op53.GetTable,
  Op53.SetTabUp,
  Op53.SetUpval,
  Op53.SetTable,
  Op53.NewTable,
  Op53.Self,
  Op53.Add,
  Op53.Sub,
  Op53.Mul,
  Op53.Div,
  Op53.Mod,
  Op53.Pow,
  Op53.Unm,
  Op53.Not,
  Op53.Len,
  Op53.Concat,
  Op53.Jmp,
  Op53.Eq,
  Op53.Lt,
  Op53.Le,
  Op53.Test,
  Op53.TestSet,
  Op53.Call,
  Op53.TailCall,
  Op53.Return,
  Op53.ForLoop,
  Op53.ForPrep,
  Op53.TForCall,
  Op53.TForLoop,
  Op53.SetList,
  Op53.Closure,
  Op53.Vararg,
  Op53.ExtraArg,
];

export const opcode52 = (word: number): Op52 => word & Field53.MaxOpcode;

/** The same instruction in the numbering of 5.3. */
export function word52As53(word: number): number {
  return (word & ~Field53.MaxOpcode) | OP52_AS_53[opcode52(word)];
}

export function instructionDecoder52(): InstructionDecoder {
  const table = OP52_AS_53.map((opcode) => OPCODES_53[opcode]);
  return (code, pc) => decodeLike53(table, code[pc], pc);
}
