import { encodeBx54, Field54, Op54 } from '../../bytecode/opcodes54';
import type { Jumps, Variable } from '../expression';
import { BREAK, Scope, type Block } from '../scope';
import type { Generator54 } from './generator';

/**
 * Jumps between scopes in Lua 5.4. A label is visible in all the blocks inside its own. Variables are closed by an
 * instruction: before a jump backwards, or at the label of a jump forwards.
 */
export class Scope54 extends Scope {
  declare readonly code: Generator54;

  protected override markNeedsClose(block: Block): void {
    super.markNeedsClose(block);
    this.code.needsClose = true;
  }

  override markToBeClosed(variable: Variable): void {
    this.holdToBeClosed();
    this.code.instruction(Op54.Tbc, variable.register);
  }

  private holdToBeClosed(): void {
    this.markNeedsClose(this.block);
    this.block.insideToBeClosed = true;
  }

  leaveBlock(): void {
    const { block, gotos } = this;
    const breaksNeedClose = block.isLoop && this.placeLabel(BREAK, 0, true);
    if (block.needsClose || breaksNeedClose) this.code.instruction(Op54.Close, block.registerCount);
    this.dropVariables();
    this.popBlock();
    for (let i = block.firstGoto; i < gotos.length; i++) {
      const jump = gotos[i];
      if (block.needsClose && jump.registerCount > block.registerCount) jump.needsClose = true;
      jump.variableCount = block.variableCount;
      jump.registerCount = block.registerCount;
    }
  }

  beginGoto(): Jumps {
    return undefined;
  }

  endGoto(name: string, line: number): void {
    const { code } = this;
    const label = this.findLabel(name, 0);
    if (label === undefined) return this.addGoto(name, line, code.jump());
    if (code.variableRegisters > label.registerCount) code.instruction(Op54.Close, label.registerCount);
    code.patch(code.jump(), label.pc);
  }

  beginLabel(): void {}

  endLabel(name: string, line: number, endsBlock: boolean): void {
    this.checkLabelIsNew(name, 0);
    if (this.placeLabel(name, line, endsBlock)) this.code.instruction(Op54.Close, this.code.variableRegisters);
  }

  /** Returns whether a jump to the label leaves variables that must be closed. */
  private placeLabel(name: string, line: number, endsBlock: boolean): boolean {
    const label = this.addLabel(name, line, this.code.label());
    if (endsBlock) label.variableCount = this.block.variableCount;
    return this.connectWaiting(label);
  }

  leaveRepeat(again: Jumps): Jumps {
    const { block, code } = this;
    this.leaveBlock();
    if (!block.needsClose) return again;
    const exit = code.jump();
    code.patchToHere(again);
    code.instruction(Op54.Close, block.registerCount);
    const afterClosing = code.jump();
    code.patchToHere(exit);
    return afterClosing;
  }

  beginLoop(base: number, isGeneric: boolean): Jumps {
    if (isGeneric) this.holdToBeClosed();
    return { pc: this.code.instruction(isGeneric ? Op54.TForPrep : Op54.ForPrep, base), next: undefined };
  }

  endLoop(base: number, isGeneric: boolean, entry: Jumps, variableCount: number, line: number): void {
    const { code } = this;
    const start = entry!.pc;
    const bodyLength = code.checkDistance(code.label() - start - 1, Field54.MaxBx);
    code.setField(start, Field54.ShiftK, Field54.MaxBx, bodyLength);
    if (isGeneric) {
      code.instruction(Op54.TForCall, base, 0, variableCount);
      code.setLine(line);
    }
    const back = code.checkDistance(code.pc - start, Field54.MaxBx);
    code.emit(encodeBx54(isGeneric ? Op54.TForLoop : Op54.ForLoop, base, back));
    code.setLine(line);
  }

  protected strayBreakMessage(line: number): string {
    return `break outside loop at line ${line}`;
  }
}
