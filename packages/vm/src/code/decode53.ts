/** Decodes verified Lua 5.3 bytecode. */
import { Effect, LIST_BATCH } from '../bytecode/opcode-info';
import {
  a53,
  ax53,
  b53,
  bx53,
  c53,
  decodeTableSize53,
  Field53,
  Op53,
  opcode53,
  OPCODES_53,
  sBx53,
} from '../bytecode/opcodes53';
import type { Builder, Operand } from './builder';
import { ALL, Flag, Op } from './instruction';

const DATA_OPCODES = [Op53.SetTable, Op53.NewTable, Op53.LoadK, Op53.LoadKX, Op53.ExtraArg, Op53.LoadNil];

export function assignedUpvalue53(word: number): number | undefined {
  return opcode53(word) === Op53.SetUpval ? b53(word) : undefined;
}

/** Whether an instruction only loads a constant or fills a table. */
export function isDataWord53(word: number): boolean {
  const opcode = opcode53(word);
  if (opcode === Op53.SetList) return b53(word) !== 0;
  return opcode === Op53.LoadBool ? c53(word) === 0 : DATA_OPCODES.includes(opcode);
}

/** The first instruction of the body of the generic loop whose call is at `callPc`. */
function bodyOf(code: Int32Array, callPc: number): number {
  return callPc + 2 + sBx53(code[callPc + 1]);
}

/** Where the jump at `pc` goes. One that enters a generic loop from above goes by way of the loop's own entry. */
function destination(code: Int32Array, pc: number): number {
  const target = pc + 1 + sBx53(code[pc]);
  if (opcode53(code[target]) !== Op53.TForCall) return target;
  const entry = bodyOf(code, target) - 1;
  return pc < entry && isLoopEntry(code, entry) ? entry : target;
}

function isLoopEntry(code: Int32Array, pc: number): boolean {
  if (opcode53(code[pc]) !== Op53.Jmp) return false;
  const target = pc + 1 + sBx53(code[pc]);
  return opcode53(code[target]) === Op53.TForCall && bodyOf(code, target) === pc + 1;
}

/** The jump at `pc`, which may end a scope on its way. */
function jump(builder: Builder, pc: number): void {
  const code = builder.proto.code;
  if (a53(code[pc]) > 0) builder.emit(Op.EndScope, a53(code[pc]) - 1, 0, 0);
  builder.jump(destination(code, pc));
}

function test(builder: Builder, op: Op, truth: boolean, left: Operand, right: Operand): void {
  const { pc } = builder;
  const code = builder.proto.code;
  if (a53(code[pc + 1]) === 0) {
    builder.branch(op, truth ? 1 : 0, left, right, destination(code, pc + 1));
  } else {
    builder.branch(op, truth ? 0 : 1, left, right, pc + 2);
    jump(builder, pc + 1);
  }
}

function operand(builder: Builder, field: number): Operand {
  return field & Field53.ConstantBit ? builder.constant(field & ~Field53.ConstantBit) : field;
}

function binary(builder: Builder, op: Op, word: number): void {
  builder.emit(op, a53(word), operand(builder, b53(word)), operand(builder, c53(word)));
}

export function decodeWord53(builder: Builder, word: number): void {
  const { pc } = builder;
  const code = builder.proto.code;
  const a = a53(word);
  const b = b53(word);
  const c = c53(word);
  const opcode = opcode53(word);
  switch (opcode) {
    case Op53.Move:
      return void builder.emit(Op.Move, a, b, 0);
    case Op53.LoadK:
      return void builder.emit(Op.Constant, a, builder.constant(bx53(word)), 0);
    case Op53.LoadKX:
      return void builder.emit(Op.Constant, a, builder.constant(ax53(code[pc + 1])), 0);
    case Op53.LoadBool:
      builder.load(a, b !== 0);
      if (c !== 0) builder.jump(pc + 2);
      return;
    case Op53.LoadNil:
      return builder.loadNils(a, b + 1);
    case Op53.GetUpval:
      return void builder.emit(Op.GetUpvalue, a, 0, b);
    case Op53.GetTabUp:
      return builder.get(a, builder.upvalueTable(b), operand(builder, c));
    case Op53.GetTable:
      return builder.get(a, b, operand(builder, c));
    case Op53.SetTabUp:
      return builder.set(builder.upvalueTable(a), operand(builder, b), operand(builder, c));
    case Op53.SetUpval:
      return void builder.emit(Op.SetUpvalue, 0, a, b);
    case Op53.SetTable:
      return builder.set(a, operand(builder, b), operand(builder, c));
    case Op53.NewTable: {
      const size = (field: number): number => Math.min(decodeTableSize53(field), code.length * 2);
      return void builder.emit(Op.NewTable, a, size(b), size(c));
    }
    case Op53.Self:
      return builder.method(a, b, operand(builder, c));
    case Op53.Add:
      return binary(builder, Op.Add, word);
    case Op53.Sub:
      return binary(builder, Op.Subtract, word);
    case Op53.Mul:
      return binary(builder, Op.Multiply, word);
    case Op53.Mod:
      return binary(builder, Op.Modulo, word);
    case Op53.Pow:
      return binary(builder, Op.Power, word);
    case Op53.Div:
      return binary(builder, Op.Divide, word);
    case Op53.IDiv:
      return binary(builder, Op.FloorDivide, word);
    case Op53.BAnd:
      return binary(builder, Op.BitAnd, word);
    case Op53.BOr:
      return binary(builder, Op.BitOr, word);
    case Op53.BXor:
      return binary(builder, Op.BitXor, word);
    case Op53.Shl:
      return binary(builder, Op.ShiftLeft, word);
    case Op53.Shr:
      return binary(builder, Op.ShiftRight, word);
    case Op53.Unm:
      return void builder.emit(Op.Negate, a, b, 0);
    case Op53.BNot:
      return void builder.emit(Op.BitNot, a, b, 0);
    case Op53.Not:
      return void builder.emit(Op.Not, a, b, 0);
    case Op53.Len:
      return void builder.emit(Op.Length, a, b, 0);
    case Op53.Concat:
      return void builder.emit(Op.Concat, a, b, Math.max(b, c));
    case Op53.Jmp: {
      if (pc > 0 && OPCODES_53[opcode53(code[pc - 1])].effects & Effect.Test)
        return builder.absorbedJump(destination(code, pc));
      if (!isLoopEntry(code, pc)) return jump(builder, pc);
      const callPc = pc + 1 + sBx53(word);
      const call = code[callPc];
      builder.startIteration(a53(call), a53(call) + 3, c53(call), callPc).flags |= Flag.Traced;
      return;
    }
    case Op53.Eq:
      return test(builder, Op.Equal, a !== 0, operand(builder, b), operand(builder, c));
    case Op53.Lt:
      return test(builder, Op.Less, a !== 0, operand(builder, b), operand(builder, c));
    case Op53.Le:
      return test(builder, Op.LessEqual, a !== 0, operand(builder, b), operand(builder, c));
    case Op53.Test:
      return test(builder, Op.Test, c !== 0, a, 0);
    case Op53.TestSet:
      return builder.testAndSet(a, b, c !== 0, pc + 2, () => jump(builder, pc + 1));
    case Op53.Call:
      return builder.run(Op.Call, a, a + 1, b - 1, c - 1);
    case Op53.TailCall:
      return builder.run(Op.TailCall, a, a + 1, b - 1, ALL);
    case Op53.Return:
      return builder.run(Op.Return, a, a, b - 1, 0);
    case Op53.ForLoop:
      return void builder.branch(Op.ForLoop, a, 0, 0, pc + 1 + sBx53(word));
    case Op53.ForPrep: {
      // The original goes by way of the loop's last instruction, and line hooks see that.
      const loopPc = pc + 1 + sBx53(word);
      return void builder.branch(Op.ForPrepare, a, 0, loopPc, loopPc + 1);
    }
    case Op53.TForCall:
      builder.endIteration(a, a + 3, c, bodyOf(code, pc)).flags &= ~Flag.Traced;
      return;
    case Op53.SetList:
      return builder.run(Op.SetList, a, a + 1, b === 0 ? ALL : b, ((c || ax53(code[pc + 1])) - 1) * LIST_BATCH);
    case Op53.Closure:
      return builder.closure(a, bx53(word));
    case Op53.Vararg:
      return builder.vararg(a, b - 1);
    case Op53.TForLoop:
    case Op53.ExtraArg:
      return;
    default:
      return opcode satisfies never;
  }
}
