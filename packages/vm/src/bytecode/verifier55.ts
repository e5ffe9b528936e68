import type { Instruction } from './instruction';
import { Operand } from './opcode-info';
import { Field55, Op55, op55As54 } from './opcodes55';
import { VarargLocal } from './proto';
import { Verifier54 } from './verifier54';

/** Also makes sure that the extra arguments are read from where they are: in their table, or hidden. */
export class Verifier55 extends Verifier54 {
  protected override readonly loopRegisters = 3;
  protected override readonly itemUnit = Field55.MaxVC + 1;

  protected override checkSpecific(instruction: Instruction): void {
    const { b, k } = instruction;
    const opcode: Op55 = instruction.opcode;
    this.checkAs(op55As54(opcode), instruction);
    switch (opcode) {
      case Op55.Vararg:
        return this.checkVarargSource(b, k ? VarargLocal.Table : VarargLocal.Nil);
      case Op55.GetVarg:
        return this.checkVarargSource(b, VarargLocal.Nil);
      case Op55.ErrNNil:
        return b === 0 ? undefined : this.checkOperand(Operand.StringConstant, b - 1);
    }
  }

  protected override checkVarargPreparation(operand: number): void {
    this.require(operand === 0, 'wrong parameter count');
  }

  private checkVarargSource(register: number, expected: VarargLocal): void {
    const { varargLocal, parameterCount } = this.proto;
    this.require(varargLocal === expected && register === parameterCount, 'wrong vararg table');
  }
}
