/**
 * Checks that a function from a binary chunk has the structure that a compiler gives it, so that the VM can rely on:
 *
 * - Every register, constant, upvalue and nested function that is named exists, and constants have the type that
 *   their instruction needs. Runs of registers lie within the frame.
 * - Control stays within the code, and never enters the second half of a pair: a test and its jump, an instruction
 *   and its extra argument or fallback, an open list of values and its consumer, an iterator call and its loop.
 * - The ends of a loop refer to each other, and no table is asked to be larger than its code could fill.
 *
 * What registers hold is not checked: even a loop's state can be changed from Lua, through the debug library.
 */
import { instructionAt, type Instruction } from './instruction';
import { Effect, LIST_BATCH, Operand } from './opcode-info';
import { VarargLocal, type Proto } from './proto';

const enum Mark {
  /** Some instruction jumps or skips to here. */
  Target = 1,
  /** The previous instruction has checked this one as its second half. */
  Paired = 2,
}

export abstract class Verifier {
  protected pc = -1;
  private readonly marks: Uint8Array;

  constructor(
    protected readonly proto: Proto,
    private readonly fail: (problem: string) => never,
  ) {
    this.marks = new Uint8Array(proto.code.length);
  }

  /** Checks what the opcode table does not say. */
  protected abstract checkSpecific(instruction: Instruction): void;

  run(): void {
    const { proto, marks } = this;
    this.checkTables();
    for (this.pc = 0; this.pc < marks.length; this.pc++) this.checkInstruction(this.at(this.pc));
    this.pc = marks.indexOf(Mark.Target | Mark.Paired);
    this.require(this.pc < 0, 'jump into the middle of an operation');
    for (const nested of proto.protos) {
      for (const { inStack, index } of nested.upvalues) {
        this.require(index < (inStack ? proto.maxStackSize : proto.upvalues.length), 'captured variable out of range');
      }
    }
  }

  protected require(holds: boolean, problem: string): void {
    if (holds) return;
    const { lineDefined } = this.proto;
    const place = this.pc < 0 ? 'in' : `at instruction ${this.pc + 1} of`;
    this.fail(`${problem} ${place} ${lineDefined === 0 ? 'main function' : `function at line ${lineDefined}`}`);
  }

  protected at(pc: number): Instruction {
    this.require(pc >= 0 && pc < this.marks.length, 'control leaves the code');
    const instruction = instructionAt(this.proto.version, this.proto.code, pc);
    this.require(instruction !== undefined, 'unknown opcode');
    return instruction!;
  }

  private checkTables(): void {
    const { code, lines, locals, parameterCount, maxStackSize, upvalues, varargLocal } = this.proto;
    this.require(code.length > 0, 'no code');
    const entryCount = parameterCount + ((varargLocal ?? VarargLocal.None) === VarargLocal.None ? 0 : 1);
    this.require(entryCount <= maxStackSize, 'more parameters than registers');
    this.require(upvalues.length <= 255, 'too many upvalues');
    this.require(lines.length === 0 || lines.length === code.length, 'bad line information');
    if (locals.length === 0) return;
    const changes = new Int32Array(code.length + 1);
    for (const { startPc, endPc } of locals) {
      this.require(startPc <= endPc && endPc <= code.length, 'local variable outside the code');
      changes[startPc]++;
      changes[endPc]--;
    }
    let active = 0;
    for (const change of changes) this.require((active += change) <= maxStackSize, 'more variables than registers');
  }

  private checkInstruction(instruction: Instruction): void {
    const { info, target } = instruction;
    this.checkOperand(info.a, instruction.a);
    this.checkOperand(instruction.bKind, instruction.b);
    this.checkOperand(instruction.cKind, instruction.c);
    if (target !== undefined) this.leadsTo(target);
    if ((info.effects & Effect.Leaves) === 0) this.require(this.pc + 1 < this.marks.length, 'control leaves the code');
    if ((info.effects & Effect.Test) !== 0) {
      this.require(this.pair().info.name === 'JMP', 'test without a jump');
      this.leadsTo(this.pc + 2);
    }
    if ((info.effects & Effect.TakesOpen) !== 0 && instruction.b === 0) this.requirePaired('no open values to take');
    this.checkSpecific(instruction);
  }

  protected checkOperand(kind: Operand, value: number): void {
    const { constants } = this.proto;
    switch (kind) {
      case Operand.Register:
        return this.requireRegisters(value, 1);
      case Operand.Base:
        return this.requireRegisters(value, 0);
      case Operand.Upvalue:
        return this.require(value < this.proto.upvalues.length, 'upvalue out of range');
      case Operand.Proto:
        return this.require(value < this.proto.protos.length, 'nested function out of range');
      case Operand.Constant:
        return this.require(value < constants.length, 'constant out of range');
      case Operand.StringConstant:
        return this.require(typeof constants[value] === 'string', 'string constant expected');
      case Operand.IntegerConstant:
        return this.require(typeof constants[value] === 'bigint', 'integer constant expected');
      case Operand.NumberConstant:
        return this.require(['bigint', 'number'].includes(typeof constants[value]), 'number constant expected');
    }
  }

  protected requireRegisters(first: number, count: number): void {
    this.require(first + count <= this.proto.maxStackSize, 'register out of range');
  }

  protected leadsTo(target: number): void {
    this.require(target >= 0 && target < this.marks.length, 'control leaves the code');
    this.marks[target] |= Mark.Target;
  }

  /** Claims the next instruction, or one further on, as a part of this one. */
  protected pair(distance = 1): Instruction {
    const next = this.at(this.pc + distance);
    this.marks[this.pc + distance] |= Mark.Paired;
    return next;
  }

  protected requirePaired(problem: string): void {
    this.require((this.marks[this.pc] & Mark.Paired) !== 0, problem);
  }

  protected extraArgument(): number {
    const next = this.pair();
    this.require(next.info.name === 'EXTRAARG', 'extra argument expected');
    return next.b;
  }

  protected checkCall({ a, b }: Instruction, resultOperand: number): void {
    this.requireRegisters(a, b);
    this.checkResults(a, resultOperand);
  }

  /** Checks values from register `first` on. The operand is one more than their count, or 0 if that is open. */
  protected checkResults(first: number, operand: number): void {
    if (operand !== 0) return this.requireRegisters(first, operand - 1);
    const { info, a, b } = this.pair();
    const takenFrom = info.name === 'RETURN' ? a : a + 1;
    this.require((info.effects & Effect.TakesOpen) !== 0 && b === 0 && takenFrom <= first, 'open values not taken');
  }

  protected checkTailCall(call: Instruction): void {
    this.checkCall(call, 0);
    const { info, a } = this.at(this.pc + 1);
    this.require(info.name === 'RETURN' && a === call.a, 'tail call without its return');
  }

  protected checkVararg(first: number, operand: number): void {
    this.require(this.proto.isVararg, "'...' outside a vararg function");
    this.checkResults(first, operand);
  }

  protected checkMethod({ a, c, cKind }: Instruction): void {
    this.requireRegisters(a, 2);
    if (cKind === Operand.Constant) this.checkOperand(Operand.StringConstant, c);
  }

  /** Checks the call of an iterator whose copy and results start at register `first`. Returns the loop after it. */
  protected checkIteratorCall(first: number, resultCount: number): Instruction {
    this.require(resultCount > 0, 'loop without variables');
    this.requireRegisters(first, Math.max(resultCount, 3));
    const loop = this.pair();
    this.require(loop.info.name === 'TFORLOOP', 'unmatched loop');
    return loop;
  }

  /** Checks that a numeric loop from `start` to `end` has matching ends. */
  protected checkNumericLoop(start: number, end: number, exit: number, registerCount = 4): void {
    const first = this.at(start);
    const last = this.at(end);
    const named = first.info.name === 'FORPREP' && last.info.name === 'FORLOOP';
    const linked = start < end && first.target === exit && last.target === start + 1;
    this.require(named && linked && first.a === last.a, 'unmatched loop');
    this.requireRegisters(first.a, registerCount);
  }

  /** Even a constructor full of nils takes two instructions for each batch of items. */
  protected checkTableSize(size: number): void {
    this.require(size <= this.marks.length * LIST_BATCH, 'table size out of range');
  }
}
