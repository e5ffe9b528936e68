import type { Instruction } from './instruction';
import { Effect, Operand } from './opcode-info';
import { Field54, Op54 } from './opcodes54';
import { VarargLocal } from './proto';
import { Verifier } from './verifier';

/** The metamethod event of an arithmetic opcode on two registers. */
function eventOf(opcode: Op54): number {
  return Field54.AddEvent + opcode - Op54.Add;
}

/** Whether `fallback` asks a metamethod for the very operation that `operation` does on numbers. */
function standsFor(fallback: Instruction, operation: Instruction, opcode: Op54): boolean {
  const is = (kind: Op54, event: Op54, operand: number): boolean =>
    fallback.opcode === kind && fallback.a === operation.b && fallback.b === operand && fallback.c === eventOf(event);
  const { c } = operation;
  const flipped = fallback.k;
  if (opcode >= Op54.Add) return is(Op54.MMBin, opcode, c);
  if (opcode === Op54.AddI) return is(Op54.MMBinI, Op54.Add, c) || (is(Op54.MMBinI, Op54.Sub, -c) && !flipped);
  if (opcode === Op54.ShrI) return (is(Op54.MMBinI, Op54.Shr, c) || is(Op54.MMBinI, Op54.Shl, -c)) && !flipped;
  if (opcode === Op54.ShlI) return is(Op54.MMBinI, Op54.Shl, c) && flipped;
  const commutes = opcode === Op54.AddK || opcode === Op54.MulK || opcode >= Op54.BAndK;
  return is(Op54.MMBinK, opcode - Op54.AddK + Op54.Add, c) && (commutes || !flipped);
}

export class Verifier54 extends Verifier {
  /** How many registers the state of a loop takes, with the variable of a numeric one. */
  protected readonly loopRegisters: number = 4;
  /** What one more in the extra argument adds to a count of list items. */
  protected readonly itemUnit: number = Field54.Max + 1;

  protected checkSpecific(instruction: Instruction): void {
    this.checkAs(instruction.opcode, instruction);
  }

  protected checkAs(opcode: Op54 | undefined, instruction: Instruction): void {
    const { pc, proto } = this;
    const { a, b, c, k, info, target } = instruction;
    this.require((opcode === Op54.VarargPrep) === (pc === 0 && proto.isVararg), 'misplaced vararg preparation');
    this.require(target !== 0 || !proto.isVararg, 'jump to the vararg preparation');
    if ((info.effects & Effect.Arithmetic) !== 0) {
      this.require(standsFor(this.pair(), instruction, opcode!), 'arithmetic without its fallback');
    }
    switch (opcode) {
      case Op54.MMBin:
      case Op54.MMBinI:
      case Op54.MMBinK:
        return this.requirePaired('fallback without its arithmetic');
      case Op54.ExtraArg:
        return this.requirePaired('stray extra argument');
      case Op54.LoadKX:
        return this.checkOperand(Operand.Constant, this.extraArgument());
      case Op54.LFalseSkip:
        return this.leadsTo(pc + 2);
      case Op54.LoadNil:
        return this.requireRegisters(a, b + 1);
      case Op54.Self:
        return this.checkMethod(instruction);
      case Op54.Concat:
        this.require(b >= 2, 'too few values to concatenate');
        return this.requireRegisters(a, b);
      case Op54.NewTable:
        this.checkTableSize(2 ** (b - 1));
        return this.checkTableSize(c + this.extraArgument() * this.itemUnit);
      case Op54.SetList:
        this.requireRegisters(a, b + 1);
        return this.checkTableSize(k ? c + this.extraArgument() * this.itemUnit : c);
      case Op54.Call:
        return this.checkCall(instruction, c);
      case Op54.TailCall:
        this.checkFrameShift(c);
        return this.checkTailCall(instruction);
      case Op54.Return:
        this.checkFrameShift(c);
        return this.requireRegisters(a, b - 1);
      case Op54.Return0:
      case Op54.Return1:
        return this.checkFrameShift(0);
      case Op54.Vararg:
        return this.checkVararg(a, c);
      case Op54.VarargPrep:
        return this.checkVarargPreparation(a);
      case Op54.ForPrep:
        return this.checkNumericLoop(pc, target! - 1, target!, this.loopRegisters);
      case Op54.ForLoop:
        return this.checkNumericLoop(target! - 1, pc, pc + 1, this.loopRegisters);
      case Op54.TForPrep:
        return this.checkGenericLoop(pc, target!);
      case Op54.TForCall:
        return this.checkGenericLoop(this.checkIteratorCall(a + this.loopRegisters, c).target! - 1, pc);
      case Op54.TForLoop:
        return this.requirePaired('unmatched loop');
    }
  }

  protected checkVarargPreparation(operand: number): void {
    this.require(operand === this.proto.parameterCount, 'wrong parameter count');
  }

  /** A vararg function's returns repeat its parameter count, plus one, unless a table has taken its arguments. */
  private checkFrameShift(operand: number): void {
    const { isVararg, varargLocal, parameterCount } = this.proto;
    this.require(
      operand === (isVararg && varargLocal !== VarargLocal.Table ? parameterCount + 1 : 0),
      'wrong parameter count',
    );
  }

  private checkGenericLoop(start: number, callPc: number): void {
    const [entry, call, loop] = [start, callPc, callPc + 1].map((pc) => this.at(pc));
    const named = entry.opcode === Op54.TForPrep && call.opcode === Op54.TForCall && loop.opcode === Op54.TForLoop;
    const linked = entry.target === callPc && loop.target === start + 1;
    this.require(named && linked && entry.a === call.a && call.a === loop.a, 'unmatched loop');
  }
}
