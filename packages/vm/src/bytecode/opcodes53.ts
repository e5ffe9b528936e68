/**
 * The instructions of Lua 5.3. From the lowest bit:
 *
 *     ABC    opcode:6  A:8  C:9  B:9
 *     ABx    opcode:6  A:8  Bx:18
 *     Ax     opcode:6  Ax:26
 *
 * sBx is stored with half its range added.
 */
import { Effect, Layout, Operand, opcodeInfo as row, wideOpcodeInfo as wide, type OpcodeInfo } from './opcode-info';

export const enum Op53 {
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
  Mod,
  Pow,
  Div,
  IDiv,
  BAnd,
  BOr,
  BXor,
  Shl,
  Shr,
  Unm,
  BNot,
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

/** Indexed by opcode. */
export const OPCODES_53: readonly OpcodeInfo[] = [
  row('MOVE', Effect.SetsA, Operand.Register, Operand.Register),
  wide('LOADK', Effect.SetsA, Layout.ABx, Operand.Register, Operand.Constant),
  wide('LOADKX', Effect.SetsA, Layout.ABx, Operand.Register, Operand.Unused),
  row('LOADBOOL', Effect.SetsA, Operand.Register, Operand.Unsigned, Operand.Unsigned),
  row('LOADNIL', Effect.SetsA, Operand.Register, Operand.Unsigned),
  row('GETUPVAL', Effect.SetsA, Operand.Register, Operand.Upvalue),
  row('GETTABUP', Effect.SetsA, Operand.Register, Operand.Upvalue, Operand.RegisterOrConstant),
  row('GETTABLE', Effect.SetsA, Operand.Register, Operand.Register, Operand.RegisterOrConstant),
  row('SETTABUP', Effect.None, Operand.Upvalue, Operand.RegisterOrConstant, Operand.RegisterOrConstant),
  row('SETUPVAL', Effect.None, Operand.Register, Operand.Upvalue),
  row('SETTABLE', Effect.None, Operand.Register, Operand.RegisterOrConstant, Operand.RegisterOrConstant),
  row('NEWTABLE', Effect.SetsA, Operand.Register, Operand.Unsigned, Operand.Unsigned),
  row('SELF', Effect.SetsA, Operand.Register, Operand.Register, Operand.RegisterOrConstant),
  row('ADD', Effect.SetsA, Operand.Register, Operand.RegisterOrConstant, Operand.RegisterOrConstant),
  row('SUB', Effect.SetsA, Operand.Register, Operand.RegisterOrConstant, Operand.RegisterOrConstant),
  row('MUL', Effect.SetsA, Operand.Register, Operand.RegisterOrConstant, Operand.RegisterOrConstant),
  row('MOD', Effect.SetsA, Operand.Register, Operand.RegisterOrConstant, Operand.RegisterOrConstant),
  row('POW', Effect.SetsA, Operand.Register, Operand.RegisterOrConstant, Operand.RegisterOrConstant),
  row('DIV', Effect.SetsA, Operand.Register, Operand.RegisterOrConstant, Operand.RegisterOrConstant),
  row('IDIV', Effect.SetsA, Operand.Register, Operand.RegisterOrConstant, Operand.RegisterOrConstant),
  row('BAND', Effect.SetsA, Operand.Register, Operand.RegisterOrConstant, Operand.RegisterOrConstant),
  row('BOR', Effect.SetsA, Operand.Register, Operand.RegisterOrConstant, Operand.RegisterOrConstant),
  row('BXOR', Effect.SetsA, Operand.Register, Operand.RegisterOrConstant, Operand.RegisterOrConstant),
  row('SHL', Effect.SetsA, Operand.Register, Operand.RegisterOrConstant, Operand.RegisterOrConstant),
  row('SHR', Effect.SetsA, Operand.Register, Operand.RegisterOrConstant, Operand.RegisterOrConstant),
  row('UNM', Effect.SetsA, Operand.Register, Operand.Register),
  row('BNOT', Effect.SetsA, Operand.Register, Operand.Register),
  row('NOT', Effect.SetsA, Operand.Register, Operand.Register),
  row('LEN', Effect.SetsA, Operand.Register, Operand.Register),
  row('CONCAT', Effect.SetsA, Operand.Register, Operand.Register, Operand.Register),
  wide('JMP', Effect.Leaves, Layout.AsBx, Operand.Unsigned, Operand.Jump),
  row('EQ', Effect.Test, Operand.Unsigned, Operand.RegisterOrConstant, Operand.RegisterOrConstant),
  row('LT', Effect.Test, Operand.Unsigned, Operand.RegisterOrConstant, Operand.RegisterOrConstant),
  row('LE', Effect.Test, Operand.Unsigned, Operand.RegisterOrConstant, Operand.RegisterOrConstant),
  row('TEST', Effect.Test, Operand.Register, Operand.Unused, Operand.Unsigned),
  row('TESTSET', Effect.SetsA | Effect.Test, Operand.Register, Operand.Register, Operand.Unsigned),
  row('CALL', Effect.SetsA | Effect.TakesOpen | Effect.GivesOpen, Operand.Register, Operand.Unsigned, Operand.Unsigned),
  row(
    'TAILCALL',
    Effect.SetsA | Effect.TakesOpen | Effect.GivesOpen,
    Operand.Register,
    Operand.Unsigned,
    Operand.Unsigned,
  ),
  row('RETURN', Effect.TakesOpen | Effect.Leaves, Operand.Base, Operand.Unsigned),
  wide('FORLOOP', Effect.SetsA, Layout.AsBx, Operand.Register, Operand.Jump),
  wide('FORPREP', Effect.SetsA | Effect.Leaves, Layout.AsBx, Operand.Register, Operand.Jump),
  row('TFORCALL', Effect.None, Operand.Register, Operand.Unused, Operand.Unsigned),
  wide('TFORLOOP', Effect.SetsA, Layout.AsBx, Operand.Register, Operand.Jump),
  row('SETLIST', Effect.TakesOpen, Operand.Register, Operand.Unsigned, Operand.Unsigned),
  wide('CLOSURE', Effect.SetsA, Layout.ABx, Operand.Register, Operand.Proto),
  row('VARARG', Effect.SetsA | Effect.GivesOpen, Operand.Base, Operand.Unsigned),
  wide('EXTRAARG', Effect.None, Layout.Ax, Operand.Unused, Operand.Unsigned),
];

export const enum Field53 {
  MaxOpcode = 0x3f,
  ShiftA = 6,
  ShiftC = 14,
  ShiftB = 23,
  MaxA = 0xff,
  /** The largest B or C. */
  Max = 0x1ff,
  MaxBx = 0x3ffff,
  MaxAx = 0x3ffffff,
  /** What is added to store sBx. */
  BiasBx = 0x1ffff,
  /** Set in a register-or-constant operand that names a constant. */
  ConstantBit = 0x100,
}

export const opcode53 = (word: number): Op53 => word & Field53.MaxOpcode;
export const a53 = (word: number): number => (word >>> Field53.ShiftA) & Field53.MaxA;
export const b53 = (word: number): number => word >>> Field53.ShiftB;
export const c53 = (word: number): number => (word >>> Field53.ShiftC) & Field53.Max;
export const bx53 = (word: number): number => word >>> Field53.ShiftC;
export const sBx53 = (word: number): number => bx53(word) - Field53.BiasBx;
export const ax53 = (word: number): number => word >>> Field53.ShiftA;

export function encode53(opcode: Op53, a: number, b: number, c: number): number {
  return opcode | (a << Field53.ShiftA) | (b << Field53.ShiftB) | (c << Field53.ShiftC);
}

export function encodeBx53(opcode: Op53, a: number, bx: number): number {
  return opcode | (a << Field53.ShiftA) | (bx << Field53.ShiftC);
}

export function encodeAx53(opcode: Op53, ax: number): number {
  return opcode | (ax << Field53.ShiftA);
}

/** The size that an operand of NEWTABLE stands for: a tiny float with five bits of exponent and three of mantissa. */
export function decodeTableSize53(operand: number): number {
  return operand < 8 ? operand : ((operand & 7) + 8) * 2 ** ((operand >> 3) - 1);
}

/** The least operand of NEWTABLE that stands for at least `size`. */
export function encodeTableSize53(size: number): number {
  let operand = Math.min(size, 16);
  while (decodeTableSize53(operand) < size) operand++;
  return operand;
}
