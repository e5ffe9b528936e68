import type { Instruction } from './instruction';
import { OP52_AS_53 } from './opcodes52';
import { Verifier53 } from './verifier53';

export class Verifier52 extends Verifier53 {
  protected override checkSpecific(instruction: Instruction): void {
    this.checkAs(OP52_AS_53[instruction.opcode], instruction);
  }
}
