import { Op53 } from '../../bytecode/opcodes53';
import type { Jumps } from '../expression';
import { BREAK, Scope, type Goto } from '../scope';
import type { Generator53 } from './generator';

/**
 * Jumps between scopes in Lua 5.3. A goto sees the labels of its own block, and those of the next one out when that
 * block ends, so an inner label may reuse a name. The jump itself closes the variables that it leaves.
 */
export class Scope53 extends Scope {
  declare readonly code: Generator53;

  leaveBlock(): void {
    const { block, code } = this;
    if (block.needsClose) {
      const jump = code.jump();
      code.closeOnJumps(jump, block.registerCount);
      code.patchToHere(jump);
    }
    if (block.isLoop) this.connectWaiting(this.addLabel(BREAK, 0, code.pc));
    this.dropVariables();
    this.popBlock();
    if (this.gotos.length === block.firstGoto) return;
    this.settleGotos(block.firstGoto, (jump) => {
      if (jump.variableCount > block.variableCount) {
        if (block.needsClose) code.closeOnJumps(jump.jumps, block.registerCount);
        jump.variableCount = block.variableCount;
      }
      return this.connectBackwards(jump);
    });
  }

  /** Connects a goto if the current block has its label already. */
  private connectBackwards(jump: Goto): boolean {
    const label = this.findLabel(jump.name, this.block.firstLabel);
    if (label === undefined) return false;
    if (jump.variableCount > label.variableCount) this.code.closeOnJumps(jump.jumps, label.variableCount);
    this.connect(jump, label);
    return true;
  }

  override addGoto(name: string, line: number, jumps: Jumps): void {
    super.addGoto(name, line, jumps);
    if (this.connectBackwards(this.gotos[this.gotos.length - 1])) this.gotos.pop();
  }

  beginGoto(): Jumps {
    return this.code.jump();
  }

  endGoto(name: string, line: number, begun: Jumps): void {
    this.addGoto(name, line, begun);
  }

  beginLabel(name: string, line: number): void {
    this.checkLabelIsNew(name, this.block.firstLabel);
    this.addLabel(name, line, this.code.label());
  }

  endLabel(name: string, _line: number, endsBlock: boolean): void {
    const label = this.findLabel(name, this.block.firstLabel)!;
    if (endsBlock) label.variableCount = this.block.variableCount;
    this.connectWaiting(label);
  }

  leaveRepeat(again: Jumps): Jumps {
    if (this.block.needsClose) this.code.closeOnJumps(again, this.block.registerCount);
    this.leaveBlock();
    return again;
  }

  beginLoop(base: number, isGeneric: boolean): Jumps {
    return isGeneric ? this.code.jump() : { pc: this.code.instruction(Op53.ForPrep, base), next: undefined };
  }

  endLoop(base: number, isGeneric: boolean, entry: Jumps, variableCount: number, line: number): void {
    const { code } = this;
    const bodyStart = entry!.pc + 1;
    code.patchToHere(entry);
    if (isGeneric) {
      code.instruction(Op53.TForCall, base, 0, variableCount);
      code.setLine(line);
    }
    const pc = isGeneric ? code.instruction(Op53.TForLoop, base + 2) : code.instruction(Op53.ForLoop, base);
    code.patch({ pc, next: undefined }, bodyStart);
    code.setLine(line);
  }

  protected strayBreakMessage(line: number): string {
    return `<break> at line ${line} not inside a loop`;
  }
}
