/**
 * The instructions of Lua 5.4. From the lowest bit:
 *
 *     ABC    opcode:7  A:8  k:1  B:8  C:8
 *     ABx    opcode:7  A:8  Bx:17
 *     Ax     opcode:7  Ax:25
 *
 * Signed operands (sB, sC, sBx, sJ) are stored with half their range added.
 */
import { Effect, Layout, Operand, opcodeInfo as row, wideOpcodeInfo as wide, type OpcodeInfo } from './opcode-info';

export const enum Op54 {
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
  ShrI,
  ShlI,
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
  VarargPrep,
  ExtraArg,
}

/** Indexed by opcode. */
export const OPCODES_54: readonly OpcodeInfo[] = [
  row('MOVE', Effect.SetsA, Operand.Register, Operand.Register),
  wide('LOADI', Effect.SetsA, Layout.AsBx, Operand.Register, Operand.Signed),
  wide('LOADF', Effect.SetsA, Layout.AsBx, Operand.Register, Operand.Signed),
  wide('LOADK', Effect.SetsA, Layout.ABx, Operand.Register, Operand.Constant),
  wide('LOADKX', Effect.SetsA, Layout.ABx, Operand.Register, Operand.Unused),
  row('LOADFALSE', Effect.SetsA, Operand.Register),
  row('LFALSESKIP', Effect.SetsA, Operand.Register),
  row('LOADTRUE', Effect.SetsA, Operand.Register),
  row('LOADNIL', Effect.SetsA, Operand.Register, Operand.Unsigned),
  row('GETUPVAL', Effect.SetsA, Operand.Register, Operand.Upvalue),
  row('SETUPVAL', Effect.None, Operand.Register, Operand.Upvalue),
  row('GETTABUP', Effect.SetsA, Operand.Register, Operand.Upvalue, Operand.StringConstant),
  row('GETTABLE', Effect.SetsA, Operand.Register, Operand.Register, Operand.Register),
  row('GETI', Effect.SetsA, Operand.Register, Operand.Register, Operand.Unsigned),
  row('GETFIELD', Effect.SetsA, Operand.Register, Operand.Register, Operand.StringConstant),
  row('SETTABUP', Effect.None, Operand.Upvalue, Operand.StringConstant, Operand.RegisterOrConstant),
  row('SETTABLE', Effect.None, Operand.Register, Operand.Register, Operand.RegisterOrConstant),
  row('SETI', Effect.None, Operand.Register, Operand.Unsigned, Operand.RegisterOrConstant),
  row('SETFIELD', Effect.None, Operand.Register, Operand.StringConstant, Operand.RegisterOrConstant),
  row('NEWTABLE', Effect.SetsA, Operand.Register, Operand.Unsigned, Operand.Unsigned),
  row('SELF', Effect.SetsA, Operand.Register, Operand.Register, Operand.RegisterOrConstant),
  row('ADDI', Effect.SetsA | Effect.Arithmetic, Operand.Register, Operand.Register, Operand.Signed),
  row('ADDK', Effect.SetsA | Effect.Arithmetic, Operand.Register, Operand.Register, Operand.NumberConstant),
  row('SUBK', Effect.SetsA | Effect.Arithmetic, Operand.Register, Operand.Register, Operand.NumberConstant),
  row('MULK', Effect.SetsA | Effect.Arithmetic, Operand.Register, Operand.Register, Operand.NumberConstant),
  row('MODK', Effect.SetsA | Effect.Arithmetic, Operand.Register, Operand.Register, Operand.NumberConstant),
  row('POWK', Effect.SetsA | Effect.Arithmetic, Operand.Register, Operand.Register, Operand.NumberConstant),
  row('DIVK', Effect.SetsA | Effect.Arithmetic, Operand.Register, Operand.Register, Operand.NumberConstant),
  row('IDIVK', Effect.SetsA | Effect.Arithmetic, Operand.Register, Operand.Register, Operand.NumberConstant),
  row('BANDK', Effect.SetsA | Effect.Arithmetic, Operand.Register, Operand.Register, Operand.IntegerConstant),
  row('BORK', Effect.SetsA | Effect.Arithmetic, Operand.Register, Operand.Register, Operand.IntegerConstant),
  row('BXORK', Effect.SetsA | Effect.Arithmetic, Operand.Register, Operand.Register, Operand.IntegerConstant),
  row('SHRI', Effect.SetsA | Effect.Arithmetic, Operand.Register, Operand.Register, Operand.Signed),
  row('SHLI', Effect.SetsA | Effect.Arithmetic, Operand.Register, Operand.Register, Operand.Signed),
  row('ADD', Effect.SetsA | Effect.Arithmetic, Operand.Register, Operand.Register, Operand.Register),
  row('SUB', Effect.SetsA | Effect.Arithmetic, Operand.Register, Operand.Register, Operand.Register),
  row('MUL', Effect.SetsA | Effect.Arithmetic, Operand.Register, Operand.Register, Operand.Register),
  row('MOD', Effect.SetsA | Effect.Arithmetic, Operand.Register, Operand.Register, Operand.Register),
  row('POW', Effect.SetsA | Effect.Arithmetic, Operand.Register, Operand.Register, Operand.Register),
  row('DIV', Effect.SetsA | Effect.Arithmetic, Operand.Register, Operand.Register, Operand.Register),
  row('IDIV', Effect.SetsA | Effect.Arithmetic, Operand.Register, Operand.Register, Operand.Register),
  row('BAND', Effect.SetsA | Effect.Arithmetic, Operand.Register, Operand.Register, Operand.Register),
  row('BOR', Effect.SetsA | Effect.Arithmetic, Operand.Register, Operand.Register, Operand.Register),
  row('BXOR', Effect.SetsA | Effect.Arithmetic, Operand.Register, Operand.Register, Operand.Register),
  row('SHL', Effect.SetsA | Effect.Arithmetic, Operand.Register, Operand.Register, Operand.Register),
  row('SHR', Effect.SetsA | Effect.Arithmetic, Operand.Register, Operand.Register, Operand.Register),
  row('MMBIN', Effect.Fallback, Operand.Register, Operand.Register, Operand.Unsigned),
  row('MMBINI', Effect.Fallback | Effect.FlagOperand, Operand.Register, Operand.Signed, Operand.Unsigned),
  row('MMBINK', Effect.Fallback | Effect.FlagOperand, Operand.Register, Operand.NumberConstant, Operand.Unsigned),
  row('UNM', Effect.SetsA, Operand.Register, Operand.Register),
  row('BNOT', Effect.SetsA, Operand.Register, Operand.Register),
  row('NOT', Effect.SetsA, Operand.Register, Operand.Register),
  row('LEN', Effect.SetsA, Operand.Register, Operand.Register),
  row('CONCAT', Effect.SetsA, Operand.Register, Operand.Unsigned),
  row('CLOSE', Effect.None, Operand.Base),
  row('TBC', Effect.None, Operand.Register),
  wide('JMP', Effect.Leaves, Layout.SJ, Operand.Unused, Operand.Jump),
  row('EQ', Effect.Test | Effect.FlagOperand, Operand.Register, Operand.Register),
  row('LT', Effect.Test | Effect.FlagOperand, Operand.Register, Operand.Register),
  row('LE', Effect.Test | Effect.FlagOperand, Operand.Register, Operand.Register),
  row('EQK', Effect.Test | Effect.FlagOperand, Operand.Register, Operand.Constant),
  row('EQI', Effect.Test | Effect.FlagOperand, Operand.Register, Operand.Signed),
  row('LTI', Effect.Test | Effect.FlagOperand, Operand.Register, Operand.Signed),
  row('LEI', Effect.Test | Effect.FlagOperand, Operand.Register, Operand.Signed),
  row('GTI', Effect.Test | Effect.FlagOperand, Operand.Register, Operand.Signed),
  row('GEI', Effect.Test | Effect.FlagOperand, Operand.Register, Operand.Signed),
  row('TEST', Effect.Test | Effect.FlagOperand, Operand.Register),
  row('TESTSET', Effect.SetsA | Effect.Test | Effect.FlagOperand, Operand.Register, Operand.Register),
  row('CALL', Effect.SetsA | Effect.TakesOpen | Effect.GivesOpen, Operand.Register, Operand.Unsigned, Operand.Unsigned),
  row(
    'TAILCALL',
    Effect.SetsA | Effect.TakesOpen | Effect.GivesOpen,
    Operand.Register,
    Operand.Unsigned,
    Operand.Unsigned,
  ),
  row('RETURN', Effect.TakesOpen | Effect.Leaves, Operand.Base, Operand.Unsigned, Operand.Unsigned),
  row('RETURN0', Effect.Leaves),
  row('RETURN1', Effect.Leaves, Operand.Register),
  wide('FORLOOP', Effect.SetsA, Layout.ABx, Operand.Register, Operand.Jump),
  wide('FORPREP', Effect.SetsA, Layout.ABx, Operand.Register, Operand.Jump),
  wide('TFORPREP', Effect.Leaves, Layout.ABx, Operand.Register, Operand.Jump),
  row('TFORCALL', Effect.None, Operand.Register, Operand.Unused, Operand.Unsigned),
  wide('TFORLOOP', Effect.SetsA, Layout.ABx, Operand.Register, Operand.Jump),
  row('SETLIST', Effect.TakesOpen, Operand.Register, Operand.Unsigned, Operand.Unsigned),
  wide('CLOSURE', Effect.SetsA, Layout.ABx, Operand.Register, Operand.Proto),
  row('VARARG', Effect.SetsA | Effect.GivesOpen, Operand.Base, Operand.Unused, Operand.Unsigned),
  row('VARARGPREP', Effect.None, Operand.Unsigned),
  wide('EXTRAARG', Effect.None, Layout.Ax, Operand.Unused, Operand.Unsigned),
];

/** The events that operand C of a metamethod fallback names, by number. */
export const EVENTS_54: readonly string[] = [
  '__index',
  '__newindex',
  '__gc',
  '__mode',
  '__len',
  '__eq',
  '__add',
  '__sub',
  '__mul',
  '__mod',
  '__pow',
  '__div',
  '__idiv',
  '__band',
  '__bor',
  '__bxor',
  '__shl',
  '__shr',
  '__unm',
  '__bnot',
  '__lt',
  '__le',
  '__concat',
  '__call',
  '__close',
];

export const enum Field54 {
  MaxOpcode = (1 << 7) - 1,
  ShiftA = 7,
  ShiftK = 15,
  ShiftB = 16,
  ShiftC = 24,
  /** The largest A, B or C. */
  Max = 0xff,
  MaxBx = 0x1ffff,
  MaxAx = 0x1ffffff,
  /** What is added to store sB or sC. */
  Bias = 0x7f,
  BiasBx = 0xffff,
  BiasJ = 0xffffff,
  /** The number of `__add`. The other binary events follow it in the order of their opcodes. */
  AddEvent = 6,
}

export const opcode54 = (word: number): Op54 => word & Field54.MaxOpcode;
export const a54 = (word: number): number => (word >>> Field54.ShiftA) & Field54.Max;
export const b54 = (word: number): number => (word >>> Field54.ShiftB) & Field54.Max;
export const c54 = (word: number): number => word >>> Field54.ShiftC;
export const k54 = (word: number): boolean => (word & (1 << Field54.ShiftK)) !== 0;
export const sB54 = (word: number): number => b54(word) - Field54.Bias;
export const sC54 = (word: number): number => c54(word) - Field54.Bias;
export const bx54 = (word: number): number => word >>> Field54.ShiftK;
export const sBx54 = (word: number): number => bx54(word) - Field54.BiasBx;
export const ax54 = (word: number): number => word >>> Field54.ShiftA;
export const sJ54 = (word: number): number => ax54(word) - Field54.BiasJ;

export function encode54(opcode: Op54, a: number, b: number, c: number, k: number): number {
  return opcode | (a << Field54.ShiftA) | (k << Field54.ShiftK) | (b << Field54.ShiftB) | (c << Field54.ShiftC);
}

export function encodeBx54(opcode: Op54, a: number, bx: number): number {
  return opcode | (a << Field54.ShiftA) | (bx << Field54.ShiftK);
}

export function encodeAx54(opcode: Op54, ax: number): number {
  return opcode | (ax << Field54.ShiftA);
}
