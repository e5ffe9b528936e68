/**
 * The instructions of Lua 5.5. They have the fields of 5.4, so `a54`, `b54` and the others read them, but for those of
 * NEWTABLE and SETLIST:
 *
 *     vABC   opcode:7  A:8  k:1  vB:6  vC:10
 *
 * Those that 5.4 has too mean the same, except:
 *
 *     SELF A B C       C is always a constant
 *     FORPREP A        leaves the loop's state in A and A+1, and its variable in A+2, where the step was
 *     TFORPREP A       swaps A+2 and A+3, so the value to close comes first, and the control is the first variable
 *     VARARG A B C k   with k, takes the values from the table in B
 *     VARARGPREP       has no operand, and sets the register after the parameters: see `Proto.varargLocal`
 *
 * GETVARG A B C indexes with register C the vararg table B, which was never made. ERRNNIL A Bx fails unless A is nil,
 * and names the global by constant Bx - 1, if Bx is not 0.
 */
import { decodeLike54, type InstructionDecoder } from './instruction';
import { Effect, Layout, Operand, opcodeInfo as row, wideOpcodeInfo as wide, type OpcodeInfo } from './opcode-info';
import { Field54, Op54, OPCODES_54 } from './opcodes54';

export const enum Op55 {
  Move,
  LoadI,
  LoadF,
  LoadK,
  LoadKX,
  LoadFalse,
  LFalseSkip,
  LoadTrue,
  LoadNil,
  GetUpval,
  SetUpval,
  GetTabUp,
  GetTable,
  GetI,
  GetField,
  SetTabUp,
  SetTable,
  SetI,
  SetField,
  NewTable,
  Self,
  AddI,
  AddK,
  SubK,
  MulK,
  ModK,
  PowK,
  DivK,
  IDivK,
  BAndK,
  BOrK,
  BXorK,
  ShlI,
  ShrI,
  Add,
  Sub,
  Mul,
  Mod,
  Pow,
  Div,
  IDiv,
  BAnd,
  BOr,
  BXor,
  Shl,
  Shr,
  MMBin,
  MMBinI,
  MMBinK,
  Unm,
  BNot,
  Not,
  Len,
  Concat,
  Close,
  Tbc,
  Jmp,
  Eq,
  Lt,
  Le,
  EqK,
  EqI,
  LtI,
  LeI,
  GtI,
  GeI,
  Test,
  TestSet,
  Call,
  TailCall,
  Return,
  Return0,
  Return1,
  ForLoop,
  ForPrep,
  TForPrep,
  TForCall,
  TForLoop,
  SetList,
  Closure,
  Vararg,
  GetVarg,
  ErrNNil,
  VarargPrep,
  ExtraArg,
}

export const enum Field55 {
  ShiftVC = 22,
  MaxVB = 0x3f,
  MaxVC = 0x3ff,
}

export const opcode55 = (word: number): Op55 => word & Field54.MaxOpcode;
export const vB55 = (word: number): number => (word >>> Field54.ShiftB) & Field55.MaxVB;
export const vC55 = (word: number): number => word >>> Field55.ShiftVC;

/** The opcode of the same name in 5.4, if there is one. */
export function op55As54(opcode: Op55): Op54 | undefined {
  switch (opcode) {
    case Op55.ShlI:
      return Op54.ShlI;
    case Op55.ShrI:
      return Op54.ShrI;
    case Op55.VarargPrep:
      return Op54.VarargPrep;
    case Op55.ExtraArg:
      return Op54.ExtraArg;
    case Op55.GetVarg:
    case Op55.ErrNNil:
      return undefined;
    default:
      return opcode as number;
  }
}

function opcodes55(): OpcodeInfo[] {
  const own: Partial<Record<Op55, OpcodeInfo>> = {
    [Op55.Self]: row('SELF', Effect.SetsA, Operand.Register, Operand.Register, Operand.StringConstant),
    [Op55.Vararg]: row('VARARG', Effect.SetsA | Effect.GivesOpen, Operand.Base, Operand.Unsigned, Operand.Unsigned),
    [Op55.GetVarg]: row('GETVARG', Effect.SetsA, Operand.Register, Operand.Register, Operand.Register),
    [Op55.ErrNNil]: wide('ERRNNIL', Effect.None, Layout.ABx, Operand.Register, Operand.Unsigned),
  };
  return Array.from({ length: Op55.ExtraArg + 1 }, (_, opcode: Op55) => own[opcode] ?? OPCODES_54[op55As54(opcode)!]);
}

export function instructionDecoder55(): InstructionDecoder {
  const table = opcodes55();
  return (code, pc) => {
    const word = code[pc];
    const instruction = decodeLike54(table, word, pc);
    const isUneven = opcode55(word) === Op55.NewTable || opcode55(word) === Op55.SetList;
    return isUneven ? { ...instruction!, b: vB55(word), c: vC55(word) } : instruction;
  };
}
