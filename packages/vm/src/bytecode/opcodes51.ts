/**
 * The instructions of Lua 5.1. They have the fields of 5.3, so `a53`, `b53`, `c53`, `bx53` and `sBx53` read them.
 * Those that 5.3 has too mean the same, except:
 *
 *     LOADNIL A B     clears the registers from A to B
 *     JMP sBx         closes nothing; CLOSE A does
 *     TFORLOOP A C    calls the iterator, and skips the jump after it if the loop is over
 *     SETLIST A B 0   is followed by a word that is just the number of the batch
 *     CLOSURE A Bx    is followed by a MOVE or a GETUPVAL for each upvalue, whose B says where that comes from
 */
import { decodeLike53, type Instruction, type InstructionDecoder } from './instruction';
import { Effect, Layout, Operand, opcodeInfo as row, wideOpcodeInfo as wide, type OpcodeInfo } from './opcode-info';
import { c53, Field53, Op53, OPCODES_53 } from './opcodes53';
import type { Proto, UpvalueDescription } from './proto';

export const enum Op51 {
  Move,
  LoadK,
  LoadBool,
  LoadNil,
  GetUpval,
  GetGlobal,
  GetTable,
  SetGlobal,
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
  TForLoop,
  SetList,
  Close,
  Closure,
  Vararg,
}

/** Indexed by opcode: the instruction of 5.3 that has the same operands, if there is one. */
export const OP51_AS_53: readonly (Op53 | undefined)[] = [
  Op53.Move,
  Op53.LoadK,
  Op53.LoadBool,
  undefined,
  Op53.GetUpval,
  undefined,
  Op53.GetTable,
  undefined,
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
  undefined,
  Op53.SetList,
  undefined,
  Op53.Closure,
  Op53.Vararg,
];

export const opcode51 = (word: number): Op51 => word & Field53.MaxOpcode;

/** How many upvalues a function has, without the environment that comes after them. */
export function upvalueCount51(proto: Proto): number {
  return proto.upvalues.length - 1;
}

/** The last upvalue of every function, given the index of that of the enclosing one. */
export function environmentOf(outerIndex: number): UpvalueDescription {
  return { name: undefined, inStack: false, index: outerIndex, kind: 0 };
}

function announcesBatch(word: number): boolean {
  return opcode51(word) === Op51.SetList && c53(word) === 0;
}

/** Whether the word at `pc` is the number of a batch, and no instruction. Such a number may itself look like a SETLIST. */
export function isBatchWord51(code: Int32Array, pc: number): boolean {
  return pc > 0 && announcesBatch(code[pc - 1]) && !(pc > 1 && announcesBatch(code[pc - 2]));
}

function opcodes51(): OpcodeInfo[] {
  const own: Partial<Record<Op51, OpcodeInfo>> = {
    [Op51.LoadNil]: row('LOADNIL', Effect.SetsA, Operand.Register, Operand.Register),
    [Op51.GetGlobal]: wide('GETGLOBAL', Effect.SetsA, Layout.ABx, Operand.Register, Operand.StringConstant),
    [Op51.SetGlobal]: wide('SETGLOBAL', Effect.None, Layout.ABx, Operand.Register, Operand.StringConstant),
    [Op51.Jmp]: wide('JMP', Effect.Leaves, Layout.AsBx, Operand.Unused, Operand.Jump),
    [Op51.TForLoop]: row('TFORLOOP', Effect.Test, Operand.Register, Operand.Unused, Operand.Unsigned),
    [Op51.Close]: row('CLOSE', Effect.None, Operand.Base),
  };
  return OP51_AS_53.map((same, opcode: Op51) => own[opcode] ?? OPCODES_53[same!]);
}

/** The number of a batch is shown as an EXTRAARG, with -1 for its opcode. */
export function instructionDecoder51(): InstructionDecoder {
  const table = opcodes51();
  const extra = decodeLike53(OPCODES_53, Op53.ExtraArg, 0)!;
  return (code, pc): Instruction | undefined =>
    isBatchWord51(code, pc) ? { ...extra, opcode: -1, b: code[pc] >>> 0 } : decodeLike53(table, code[pc], pc);
}
