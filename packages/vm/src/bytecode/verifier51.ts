import type { Instruction } from './instruction';
import { Operand } from './opcode-info';
import { Op51, OP51_AS_53, upvalueCount51 } from './opcodes51';
import { Op53 } from './opcodes53';
import { Verifier53 } from './verifier53';

/** Also makes sure that no instruction names the environment as an upvalue, and that all closures of a function capture alike. */
export class Verifier51 extends Verifier53 {
  protected override checkOperand(kind: Operand, value: number): void {
    super.checkOperand(kind, kind === Operand.Upvalue ? value + 1 : value);
  }

  protected override checkSpecific(instruction: Instruction): void {
    const { a, b, c } = instruction;
    const opcode: Op51 = instruction.opcode;
    switch (opcode) {
      case Op51.GetGlobal:
      case Op51.SetGlobal:
      case Op51.Close:
        return;
      case Op51.Jmp:
        return this.require(a === 0, 'jump with a register');
      case Op51.LoadNil:
        return this.require(a <= b, 'register out of range');
      case Op51.TForLoop:
        this.require(c > 0, 'loop without variables');
        this.requireRegisters(a + 3, Math.max(c, 3));
        return this.require(this.at(this.pc + 1).target! <= this.pc, 'unmatched loop');
      case Op51.Closure:
        return this.checkCaptures(b);
      default:
        return this.checkAs(OP51_AS_53[opcode] ?? Op53.ExtraArg, instruction);
    }
  }

  private checkCaptures(nestedIndex: number): void {
    const nested = this.proto.protos[nestedIndex];
    for (let i = 0; i < upvalueCount51(nested); i++) {
      const { inStack, index } = nested.upvalues[i];
      const { opcode, b } = this.pair(i + 1);
      this.require(opcode === (inStack ? Op51.Move : Op51.GetUpval) && b === index, 'captured variable expected');
    }
  }
}
