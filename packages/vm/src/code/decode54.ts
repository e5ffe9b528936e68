/** Decodes verified Lua 5.4 bytecode. */
import { a54, ax54, b54, bx54, c54, Field54, k54, Op54, opcode54, sB54, sBx54, sJ54 } from '../bytecode/opcodes54';
import { float } from '../values/value';
import type { Builder, Operand } from './builder';
import { ALL, Flag, Op } from './instruction';

export function assignedUpvalue54(word: number): number | undefined {
  return opcode54(word) === Op54.SetUpval ? b54(word) : undefined;
}

/** An immediate operand, whose instruction says in C whether the source had a float. */
function immediate(word: number): Operand {
  return { value: c54(word) === 0 ? sB54(word) : float(sB54(word)) };
}

/** Arithmetic is decoded from its metamethod fallback, which has the operator and operands of the source. */
function arithmetic(builder: Builder, a: number): void {
  const fallback = builder.proto.code[builder.pc + 1];
  const op = Op.Add + c54(fallback) - Field54.AddEvent;
  const register = a54(fallback);
  if (opcode54(fallback) === Op54.MMBin) {
    builder.emit(op, a, register, b54(fallback));
    return;
  }
  const other = opcode54(fallback) === Op54.MMBinI ? { value: sB54(fallback) } : builder.constant(b54(fallback));
  if (k54(fallback)) builder.emit(op, a, other, register);
  else builder.emit(op, a, register, other);
}

export function decodeWord54(builder: Builder, word: number): void {
  const { pc } = builder;
  const code = builder.proto.code;
  const a = a54(word);
  const b = b54(word);
  const c = c54(word);
  const value = (): Operand => (k54(word) ? builder.constant(c) : c);
  const testTarget = (): number => pc + 2 + sJ54(code[pc + 1]);
  const test = (op: Op, left: Operand, right: Operand): void => {
    builder.branch(op, k54(word) ? 1 : 0, left, right, testTarget());
  };
  const extra = (): number => (k54(word) ? ax54(code[pc + 1]) * (Field54.Max + 1) : 0);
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
      return builder.set(builder.upvalueTable(a), builder.constant(b), value());
    case Op54.SetTable:
      return builder.set(a, b, value());
    case Op54.SetI:
      return builder.set(a, { value: b }, value());
    case Op54.SetField:
      return builder.set(a, builder.constant(b), value());
    case Op54.NewTable:
      return void builder.emit(
        Op.NewTable,
        a,
        Math.min(c + extra(), code.length),
        b === 0 ? 0 : 1 << Math.min(b - 1, 30),
      );
    case Op54.Self:
      return builder.method(a, b, value());
    case Op54.Unm:
    case Op54.BNot:
    case Op54.Not:
    case Op54.Len:
      return void builder.emit(Op.Negate + opcode - Op54.Unm, a, b, 0);
    case Op54.Concat:
      return void builder.emit(Op.Concat, a, a, a + Math.max(b, 1) - 1);
    case Op54.Close:
      return void builder.emit(Op.EndScope, a, 0, 0);
    case Op54.Tbc:
      return builder.markToClose(a);
    case Op54.Jmp: {
      // A test has taken the jump after it for its own.
      const previous = pc > 0 ? opcode54(code[pc - 1]) : Op54.Move;
      if (previous < Op54.Eq || previous > Op54.TestSet) return builder.jump(pc + 1 + sJ54(word));
      return builder.absorbedJump(pc + 1 + sJ54(word));
    }
    case Op54.Eq:
    case Op54.Lt:
    case Op54.Le:
      return test(Op.Equal + opcode - Op54.Eq, a, b);
    case Op54.EqK:
      return test(Op.Equal, a, builder.constant(b));
    case Op54.EqI:
    case Op54.LtI:
    case Op54.LeI:
      return test(Op.Equal + opcode - Op54.EqI, a, immediate(word));
    case Op54.GtI:
    case Op54.GeI:
      return test(Op.Less + opcode - Op54.GtI, immediate(word), a);
    case Op54.Test:
      return test(Op.Test, a, 0);
    case Op54.TestSet:
      return builder.testAndSet(a, b, k54(word), pc + 2, () => builder.jump(testTarget()));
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
      return builder.run(Op.SetList, a, a + 1, b === 0 ? ALL : b, c + extra());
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
    default:
      return arithmetic(builder, a);
  }
}
