import type { Constant, Proto } from '../bytecode/proto';
import { isCostlyToCompare } from '../values/meter';
import { END } from '../values/traversal';
import { float, integer, isNumber } from '../values/value';
import type { LuaValue } from '../values/value';
import { ALL, CONSTANT, Flag, Instruction, Op } from './instruction';
import type { HelperSite } from './sites';

/** Emits what stands for one instruction of a version's bytecode. */
export type WordDecoder = (builder: Builder, word: number) => void;

const SETTLED = -1;

/** A register, or a constant. */
export type Operand = number | { readonly value: LuaValue };

function toValue(constant: Constant): LuaValue {
  if (typeof constant === 'bigint') return integer(constant);
  return typeof constant === 'number' ? float(constant) : constant;
}

/** What the decoders of all versions share: emitting instructions, and the forms that expand to several. */
export class Builder {
  readonly instructions: Instruction[] = [];
  /** Those that have a target. */
  readonly jumps: Instruction[] = [];
  /** The original instruction being decoded. */
  pc = 0;
  registerCount: number;
  /** Whether any register is captured or to be closed. */
  hasScopes = false;
  /** Holds a value within one original instruction. */
  readonly scratch: number;
  /** By original pc: the index of the first instruction emitted for it or after it. */
  private readonly starts: number[] = [];
  /** The original pc that each of `jumps` leads to, or SETTLED. */
  private readonly destinations: number[] = [];
  /** By the pc of a jump that a test has taken: where it leads. */
  private readonly forwarded: (number | undefined)[] = [];
  private readonly cursors: (number | undefined)[] = [];
  private readonly loopStates: (number | undefined)[] = [];
  /** By the pc of an instruction at the bottom of a loop: the one at the top that it leads back to. */
  readonly loopTops: (Instruction | undefined)[] = [];
  /** The register of the open-ended run that the last instruction left. */
  private openRegister = 0;

  /** @param firstPc where decoding starts */
  constructor(
    readonly proto: Proto,
    private readonly decodeWord: WordDecoder,
    private readonly firstPc = 0,
  ) {
    this.pc = firstPc;
    // A call with no arguments at the top of the frame may name the register just past it.
    this.scratch = proto.maxStackSize + 1;
    this.registerCount = this.scratch + 1;
  }

  /** Decodes the original instructions from `pc` up to `end`. */
  advanceTo(end: number): void {
    const { instructions, starts, decodeWord } = this;
    const { code } = this.proto;
    for (; this.pc < end; this.pc++) {
      starts.push(instructions.length);
      decodeWord(this, code[this.pc]);
    }
  }

  /** Passes over original instructions that are going to be deferred. */
  skipTo(end: number): void {
    for (; this.pc < end; this.pc++) this.starts.push(this.instructions.length);
  }

  /** Puts one Deferred in the place of all that has been emitted since an original pc. */
  deferFrom(pc: number): void {
    const start = this.starts[pc];
    this.instructions.length = start;
    this.starts.fill(start, pc);
    this.emit(Op.Deferred, 0, 0, this.pc, pc).flags = 0;
  }

  /** The original pcs that jumps land on. */
  landings(): number[] {
    return this.destinations.filter((pc) => pc !== SETTLED).map((pc) => this.landing(pc));
  }

  /** Ends the function, and gives each jump its target. */
  finish(): void {
    const { instructions, starts, jumps, destinations } = this;
    starts.push(instructions.length);
    this.emit(Op.Return, 0, 0, 0, this.pc - 1).flags = 0;
    for (let index = 0; index < jumps.length; index++) {
      if (destinations[index] !== SETTLED)
        jumps[index].target = instructions[starts[this.landing(destinations[index])]];
    }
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
    if (instruction.index === this.starts[this.pc - this.firstPc]) instruction.flags = Flag.Traced;
    this.instructions.push(instruction);
    return instruction;
  }

  branch(op: Op, a: number, b: Operand, c: Operand, targetPc: number): Instruction {
    const isIdentity =
      op === Op.Equal &&
      typeof b === 'number' &&
      typeof c !== 'number' &&
      !isNumber(c.value) &&
      !isCostlyToCompare(c.value);
    return this.aim(this.emit(isIdentity ? Op.Identical : op, a, b, c), targetPc);
  }

  jump(targetPc: number): void {
    this.branch(Op.Jump, 0, 0, 0, targetPc);
  }

  /** A jump that the test before it has taken for its own. Other jumps may still land on it. */
  absorbedJump(targetPc: number): void {
    this.forwarded[this.pc] = targetPc;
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

  helper(a: number, operand: Operand, count: number, site: HelperSite): void {
    this.emit(Op.Helper, a, operand, count).site = site;
    if (count === ALL) this.openRegister = a;
  }

  /** The top of a generic loop whose original call is at `callPc`, and which ends just before `callPc + 2`. */
  startIteration(a: number, firstResult: number, count: number, callPc: number, control = a + 2): Instruction {
    this.load(this.cursor(a), END);
    const iterate = this.iterate(a, firstResult, count, callPc, control);
    this.loopTops[callPc] = iterate;
    return iterate;
  }

  /** The bottom of a generic loop, where the original has its call. Gives the jump back. */
  endIteration(a: number, firstResult: number, count: number, bodyPc: number, control = a + 2): Instruction {
    const top = this.loopTops[this.pc];
    if (top === undefined) {
      this.load(this.cursor(a), END);
      this.iterate(a, firstResult, count, this.pc, control);
      return this.branch(Op.Jump, 0, 0, 0, bodyPc);
    }
    return this.branchBack(Op.Jump, 0, top);
  }

  /** A jump to an instruction that is in the middle of what an original one became. */
  branchBack(op: Op, a: number, target: Instruction): Instruction {
    const jump = this.emit(op, a, 0, 0);
    jump.target = target;
    return this.aim(jump, SETTLED);
  }

  /** The first of four registers of the decoder's own, for the numeric loop whose original ones start at `a`. */
  loopRegisters(a: number): number {
    return (this.loopStates[a] ??= (this.registerCount += 4) - 4);
  }

  private aim(jump: Instruction, targetPc: number): Instruction {
    this.jumps.push(jump);
    this.destinations.push(targetPc);
    return jump;
  }

  private landing(pc: number): number {
    const { forwarded } = this;
    for (let hops = this.jumps.length; hops > 0 && forwarded[pc] !== undefined; hops--) pc = forwarded[pc] as number;
    return pc;
  }

  private iterate(a: number, firstResult: number, count: number, callPc: number, control: number): Instruction {
    const iterate = this.emit(Op.Iterate, a, firstResult, Math.max(count, 1), callPc);
    iterate.kb = this.cursor(a);
    iterate.kc = control;
    return this.aim(iterate, callPc + 2);
  }

  private cursor(a: number): number {
    return (this.cursors[a] ??= this.registerCount++);
  }
}
