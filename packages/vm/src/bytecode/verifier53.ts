import type { Instruction } from './instruction';
import { LIST_BATCH, Operand } from './opcode-info';
import { decodeTableSize53, Op53 } from './opcodes53';
import { Verifier } from './verifier';

export class Verifier53 extends Verifier {
  protected checkSpecific(instruction: Instruction): void {
    this.checkAs(instruction.opcode, instruction);
  }

  protected checkAs(opcode: Op53, instruction: Instruction): void {
    const { pc } = this;
    const { a, b, c, target } = instruction;
    switch (opcode) {
      case Op53.ExtraArg:
        return this.requirePaired('stray extra argument');
      case Op53.LoadKX:
        return this.checkOperand(Operand.Constant, this.extraArgument());
      case Op53.LoadBool:
        return c === 0 ? undefined : this.leadsTo(pc + 2);
      case Op53.LoadNil:
        return this.requireRegisters(a, b + 1);
      case Op53.Self:
        return this.checkMethod(instruction);
      case Op53.Concat:
        return this.require(b < c, 'too few values to concatenate');
      case Op53.Jmp:
        return this.requireRegisters(a - 1, 0);
      case Op53.NewTable:
        return this.checkTableSize(decodeTableSize53(Math.max(b, c)));
      case Op53.SetList: {
        const batch = c === 0 ? this.extraArgument() : c;
        this.require(batch > 0, 'table size out of range');
        this.requireRegisters(a, b + 1);
        return this.checkTableSize(batch * LIST_BATCH);
      }
      case Op53.Call:
        return this.checkCall(instruction, c);
      case Op53.TailCall:
        return this.checkTailCall(instruction);
      case Op53.Return:
        return this.requireRegisters(a, b - 1);
      case Op53.Vararg:
        return this.checkVararg(a, b);
      case Op53.ForPrep:
        return this.checkNumericLoop(pc, target!, target!);
      case Op53.ForLoop:
        return this.checkNumericLoop(target! - 1, pc, pc);
      case Op53.TForCall: {
        const loop = this.checkIteratorCall(a + 3, c);
        return this.require(loop.a === a + 2 && loop.target! <= pc, 'unmatched loop');
      }
      case Op53.TForLoop:
        return this.requirePaired('unmatched loop');
    }
  }
}
