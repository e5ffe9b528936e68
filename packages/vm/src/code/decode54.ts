/** Decodes verified Lua 5.4 bytecode. */
import { Effect } from '../bytecode/opcode-info';
import {
  a54,
  ax54,
  b54,
  bx54,
  c54,
  Field54,
  k54,
  Op54,
  opcode54,
  OPCODES_54,
  sB54,
  sBx54,
  sJ54,
} from '../bytecode/opcodes54';
import { float } from '../values/value';
import type { Builder, Operand } from './builder';
import { ALL, Flag, Op } from './instruction';

const DATA_OPCODES = [
  Op54.SetField,
  Op54.NewTable,
  Op54.ExtraArg,
  Op54.LoadK,
  Op54.LoadKX,
  Op54.LoadI,
  Op54.LoadF,
  Op54.SetTable,
  Op54.SetI,
  Op54.LoadTrue,
  Op54.LoadFalse,
  Op54.LoadNil,
];

export function assignedUpvalue54(word: number): number | undefined {
  return opcode54(word) === Op54.SetUpval ? b54(word) : undefined;
}

/** Whether an instruction only loads a constant or fills a table. */
export function isDataWord54(word: number): boolean {
  const opcode = opcode54(word);
  return opcode === Op54.SetList ? b54(word) !== 0 : DATA_OPCODES.includes(opcode);
}

/** An immediate operand, whose instruction says in C whether the source had a float. */
function immediate(word: number): Operand {
  return { value: c54(word) === 0 ? sB54(word) : float(sB54(word)) };
}

/** By the number that the format gives each metamethod, from that of `__add`. */
const BINARY = [
  Op.Add,
  Op.Subtract,
  Op.Multiply,
  Op.Modulo,
  Op.Power,
  Op.Divide,
  Op.FloorDivide,
  Op.BitAnd,
  Op.BitOr,
  Op.BitXor,
  Op.ShiftLeft,
  Op.ShiftRight,
];

/** Arithmetic is decoded from its metamethod fallback, which has the operator and operands of the source. */
function arithmetic(builder: Builder, a: number): void {
  const fallback = builder.proto.code[builder.pc + 1];
  const op = BINARY[c54(fallback) - Field54.AddEvent];
  const register = a54(fallback);
  if (opcode54(fallback) === Op54.MMBin) {
    builder.emit(op, a, register, b54(fallback));
    return;
  }
  const other = opcode54(fallback) === Op54.MMBinI ? { value: sB54(fallback) } : builder.constant(b54(fallback));
  const emitted = k54(fallback) ? builder.emit(op, a, other, register) : builder.emit(op, a, register, other);
  if (op === Op.Subtract && opcode54(fallback) === Op54.MMBinI && sB54(fallback) === 0) emitted.flags |= Flag.AddsZero;
}

/** Operand C, which the `k` bit makes a constant. */
function stored(builder: Builder, word: number): Operand {
  return k54(word) ? builder.constant(c54(word)) : c54(word);
}

/** Operand C, which the `k` bit extends with the next instruction. */
function extended({ proto, pc }: Builder, word: number): number {
  return c54(word) + (k54(word) ? ax54(proto.code[pc + 1]) * (Field54.Max + 1) : 0);
}

/** Where the jump after a test leads. */
function testTarget({ proto, pc }: Builder): number {
  return pc + 2 + sJ54(proto.code[pc + 1]);
}

function test(builder: Builder, word: number, op: Op, left: Operand, right: Operand): void {
  builder.branch(op, k54(word) ? 1 : 0, left, right, testTarget(builder));
}

export function decodeWord54(builder: Builder, word: number): void {
  const { pc } = builder;
  const code = builder.proto.code;
  const a = a54(word);
  const b = b54(word);
  const c = c54(word);
  const opcode = opcode54(word);
  switch (opcode) {
    case Op54.Move:
      return void builder.emit(Op.Move, a, b, 0);
    case Op54.LoadI:
      return builder.load(a, sBx54(word));
    case Op54.LoadF:
      return builder.load(a, float(sBx54(word)));
    case Op54.LoadK:
      return void builder.emit(Op.Constant, a, builder.constant(bx54(word)), 0);
    case Op54.LoadKX:
      return void builder.emit(Op.Constant, a, builder.constant(ax54(code[pc + 1])), 0);
    case Op54.LoadFalse:
      return builder.load(a, false);
    case Op54.LFalseSkip:
      builder.load(a, false);
      return builder.jump(pc + 2);
    case Op54.LoadTrue:
      return builder.load(a, true);
    case Op54.LoadNil:
      return builder.loadNils(a, b + 1);
    case Op54.GetUpval:
      return void builder.emit(Op.GetUpvalue, a, 0, b);
    case Op54.SetUpval:
      return void builder.emit(Op.SetUpvalue, 0, a, b);
    case Op54.GetTabUp:
      return builder.get(a, builder.upvalueTable(b), builder.constant(c));
    case Op54.GetTable:
      return builder.get(a, b, c);
    case Op54.GetI:
      return builder.get(a, b, { value: c }, Flag.ImmediateKey);
    case Op54.GetField:
      return builder.get(a, b, builder.constant(c));
    case Op54.SetTabUp:
      return builder.set(builder.upvalueTable(a), builder.constant(b), stored(builder, word));
    case Op54.SetTable:
      return builder.set(a, b, stored(builder, word));
    case Op54.SetI:
      return builder.set(a, { value: b }, stored(builder, word));
    case Op54.SetField:
      return builder.set(a, builder.constant(b), stored(builder, word));
    case Op54.NewTable:
      return void builder.emit(
        Op.NewTable,
        a,
        Math.min(extended(builder, word), code.length),
        b === 0 ? 0 : 1 << Math.min(b - 1, 30),
      );
    case Op54.Self:
      return builder.method(a, b, stored(builder, word));
    case Op54.Unm:
      return void builder.emit(Op.Negate, a, b, 0);
    case Op54.BNot:
      return void builder.emit(Op.BitNot, a, b, 0);
    case Op54.Not:
      return void builder.emit(Op.Not, a, b, 0);
    case Op54.Len:
      return void builder.emit(Op.Length, a, b, 0);
    case Op54.Concat:
      return void builder.emit(Op.Concat, a, a, a + Math.max(b, 1) - 1);
    case Op54.Close:
      return void builder.emit(Op.EndScope, a, 0, 0);
    case Op54.Tbc:
      return builder.markToClose(a);
    case Op54.Jmp: {
      // A test has taken the jump after it for its own.
      if (pc === 0 || (OPCODES_54[opcode54(code[pc - 1])].effects & Effect.Test) === 0)
        return builder.jump(pc + 1 + sJ54(word));
      return builder.absorbedJump(pc + 1 + sJ54(word));
    }
    case Op54.Eq:
      return test(builder, word, Op.Equal, a, b);
    case Op54.Lt:
      return test(builder, word, Op.Less, a, b);
    case Op54.Le:
      return test(builder, word, Op.LessEqual, a, b);
    case Op54.EqK:
      return test(builder, word, Op.Equal, a, builder.constant(b));
    case Op54.EqI:
      return test(builder, word, Op.Equal, a, immediate(word));
    case Op54.LtI:
      return test(builder, word, Op.Less, a, immediate(word));
    case Op54.LeI:
      return test(builder, word, Op.LessEqual, a, immediate(word));
    case Op54.GtI:
      return test(builder, word, Op.Less, immediate(word), a);
    case Op54.GeI:
      return test(builder, word, Op.LessEqual, immediate(word), a);
    case Op54.Test:
      return test(builder, word, Op.Test, a, 0);
    case Op54.TestSet:
      return builder.testAndSet(a, b, k54(word), pc + 2, () => builder.jump(testTarget(builder)));
    case Op54.Call:
      return builder.run(Op.Call, a, a + 1, b - 1, c - 1);
    case Op54.TailCall:
      return builder.run(Op.TailCall, a, a + 1, b - 1, ALL);
    case Op54.Return:
      return builder.run(Op.Return, a, a, b - 1, 0);
    case Op54.Return0:
      return builder.run(Op.Return, 0, 0, 0, 0);
    case Op54.Return1:
      return builder.run(Op.Return, a, a, 1, 0);
    case Op54.ForLoop:
      return void builder.branch(Op.ForLoop, a, 0, 0, pc + 1 - bx54(word));
    case Op54.ForPrep:
      return void builder.branch(Op.ForPrepare, a, 0, pc, pc + 2 + bx54(word));
    case Op54.TForPrep: {
      const callPc = pc + 1 + bx54(word);
      builder.markToClose(a + 3);
      return void builder.startIteration(a, a + 4, c54(code[callPc]), callPc);
    }
    case Op54.TForCall:
      return void builder.endIteration(a, a + 4, c, pc + 2 - bx54(code[pc + 1]));
    case Op54.SetList:
      return builder.run(Op.SetList, a, a + 1, b === 0 ? ALL : b, extended(builder, word));
    case Op54.Closure:
      return builder.closure(a, bx54(word));
    case Op54.Vararg:
      return builder.vararg(a, c - 1);
    case Op54.MMBin:
    case Op54.MMBinI:
    case Op54.MMBinK:
    case Op54.TForLoop:
    case Op54.VarargPrep:
    case Op54.ExtraArg:
      return;
    case Op54.AddI:
    case Op54.AddK:
    case Op54.SubK:
    case Op54.MulK:
    case Op54.ModK:
    case Op54.PowK:
    case Op54.DivK:
    case Op54.IDivK:
    case Op54.BAndK:
    case Op54.BOrK:
    case Op54.BXorK:
    case Op54.ShrI:
    case Op54.ShlI:
    case Op54.Add:
    case Op54.Sub:
    case Op54.Mul:
    case Op54.Mod:
    case Op54.Pow:
    case Op54.Div:
    case Op54.IDiv:
    case Op54.BAnd:
    case Op54.BOr:
    case Op54.BXor:
    case Op54.Shl:
    case Op54.Shr:
      return arithmetic(builder, a);
    default:
      return opcode satisfies never;
  }
}
