import type { Constant, Proto } from '../bytecode/proto';
import { float, integer } from '../values/value';
import type { LuaValue } from '../values/value';
import { END } from '../values/traversal';
import { ALL, CONSTANT, Flag, Instruction, Op } from './instruction';

/** A register, or a constant. */
export type Operand = number | { readonly value: LuaValue };

function toValue(constant: Constant): LuaValue {
  if (typeof constant === 'bigint') return integer(constant);
  return typeof constant === 'number' ? float(constant) : constant;
}

/** What the decoders of all versions share: emitting instructions, and the forms that expand to several. */
export class Builder {
  readonly instructions: Instruction[] = [];
  /** The original instruction being decoded. */
  pc = 0;
  registerCount: number;
  /** Whether any register is captured or to be closed. */
  hasScopes = false;
  private readonly scratch: number;
  /** By original pc: the index of the first instruction emitted for it or after it. */
  private readonly starts: Int32Array;
  private readonly jumps: [Instruction, number][] = [];
  private readonly forwarded = new Map<number, number>();
  private readonly cursors = new Map<number, number>();
  /** By the pc of a generic loop's call: the instruction that stands for it at the top of the loop. */
  private readonly iterations = new Map<number, Instruction>();
  /** The register of the open-ended run that the last instruction left. */
  private openRegister = 0;

  constructor(readonly proto: Proto) {
    // A call with no arguments at the top of the frame may name the register just past it.
    this.scratch = proto.maxStackSize + 1;
    this.registerCount = this.scratch + 1;
    this.starts = new Int32Array(proto.code.length + 1);
  }

  /** Decodes each original instruction with `decodeWord`, and gives the list with its jumps resolved. */
  build(decodeWord: (word: number) => void): Instruction[] {
    const { instructions, starts } = this;
    const code = this.proto.code;
    for (let pc = 0; pc < code.length; pc++) {
      starts[pc] = instructions.length;
      this.pc = pc;
      decodeWord(code[pc]);
    }
    starts[code.length] = instructions.length;
    this.emit(Op.Return, 0, 0, 0).flags = 0;
    for (const [jump, pc] of this.jumps) jump.target = instructions[starts[this.landing(pc)]];
    return instructions;
  }

  constant(index: number): Operand {
    return { value: toValue(this.proto.constants[index]) };
  }

  emit(op: Op, a: number, b: Operand, c: Operand, pc = this.pc): Instruction {
    const instruction = new Instruction(
      op,
      a,
      typeof b === 'number' ? b : CONSTANT,
      typeof c === 'number' ? c : CONSTANT,
      pc,
    );
    if (typeof b !== 'number') instruction.kb = b.value;
    if (typeof c !== 'number') instruction.kc = c.value;
    instruction.index = this.instructions.length;
    if (instruction.index === this.starts[this.pc]) instruction.flags = Flag.Traced;
    this.instructions.push(instruction);
    return instruction;
  }

  branch(op: Op, a: number, b: Operand, c: Operand, targetPc: number): Instruction {
    const instruction = this.emit(op, a, b, c);
    this.jumps.push([instruction, targetPc]);
    return instruction;
  }

  jump(targetPc: number): void {
    this.branch(Op.Jump, 0, 0, 0, targetPc);
  }

  /** A jump that the test before it has taken for its own. Other jumps may still land on it. */
  absorbedJump(targetPc: number): void {
    this.forwarded.set(this.pc, targetPc);
  }

  load(a: number, value: LuaValue): void {
    this.emit(Op.Constant, a, { value }, 0);
  }

  loadNils(first: number, count: number): void {
    for (let register = first; register < first + count; register++) this.load(register, undefined);
  }

  /** Loads an upvalue that is about to be indexed, and gives its register. */
  upvalueTable(index: number): number {
    this.emit(Op.GetUpvalue, this.scratch, 0, index);
    return this.scratch;
  }

  get(a: number, table: number, key: Operand, flags = 0): void {
    const isField = typeof key !== 'number' && typeof key.value === 'string';
    this.emit(isField ? Op.GetField : Op.GetIndex, a, table, key).flags |= flags;
  }

  set(table: number, key: Operand, value: Operand): void {
    const isField = typeof key !== 'number' && typeof key.value === 'string';
    this.emit(isField ? Op.SetField : Op.SetIndex, table, key, value);
  }

  /** a+1 = object; a = object[key] */
  method(a: number, object: number, key: Operand): void {
    if (key === a + 1) {
      this.emit(Op.Move, this.scratch, key, 0);
      key = this.scratch;
    }
    this.emit(Op.Move, a + 1, object, 0);
    this.get(a, a + 1, key, Flag.Method);
  }

  /** If `source`'s truth is `truth`, copies it to `a` and does what `taken` emits; else goes to `otherwisePc`. */
  testAndSet(a: number, source: number, truth: boolean, otherwisePc: number, taken: () => void): void {
    this.branch(Op.Test, truth ? 0 : 1, source, 0, otherwisePc);
    this.emit(Op.Move, a, source, 0);
    taken();
  }

  closure(a: number, index: number): void {
    if (this.proto.protos[index].upvalues.some(({ inStack }) => inStack)) this.hasScopes = true;
    this.emit(Op.Closure, a, 0, index);
  }

  markToClose(a: number): void {
    this.hasScopes = true;
    this.emit(Op.CheckClose, a, 0, 0);
  }

  /** Emits an instruction over the registers from `first`: `count` of them, or ALL up to the open-ended run. */
  run(op: Op, a: number, first: number, count: number, c: number): void {
    const instruction = this.emit(op, a, count === ALL ? Math.max(this.openRegister - first + 1, 0) : count, c);
    if (count === ALL && instruction.b > 0) instruction.flags |= Flag.Open;
    if (c === ALL) this.openRegister = a;
  }

  vararg(a: number, count: number): void {
    this.emit(Op.Vararg, a, 0, count);
    if (count === ALL) this.openRegister = a;
  }

  /** The top of a generic loop whose original call is at `callPc`, and which ends just before `callPc + 2`. */
  startIteration(a: number, firstResult: number, count: number, callPc: number): Instruction {
    this.load(this.cursor(a), END);
    const iterate = this.iterate(a, firstResult, count, callPc);
    this.iterations.set(callPc, iterate);
    return iterate;
  }

  /** The bottom of a generic loop, where the original has its call. Gives the jump back. */
  endIteration(a: number, firstResult: number, count: number, bodyPc: number): Instruction {
    const top = this.iterations.get(this.pc);
    if (top === undefined) {
      this.load(this.cursor(a), END);
      this.iterate(a, firstResult, count, this.pc);
      return this.branch(Op.Jump, 0, 0, 0, bodyPc);
    }
    const jump = this.emit(Op.Jump, 0, 0, 0);
    jump.target = top;
    return jump;
  }

  private landing(pc: number): number {
    for (let hops = this.forwarded.size; hops > 0 && this.forwarded.has(pc); hops--)
      pc = this.forwarded.get(pc) as number;
    return pc;
  }

  private iterate(a: number, firstResult: number, count: number, callPc: number): Instruction {
    const iterate = this.emit(Op.Iterate, a, firstResult, Math.max(count, 1), callPc);
    iterate.kb = this.cursor(a);
    this.jumps.push([iterate, callPc + 2]);
    return iterate;
  }

  private cursor(a: number): number {
    if (!this.cursors.has(a)) this.cursors.set(a, this.registerCount++);
    return this.cursors.get(a) as number;
  }
}
