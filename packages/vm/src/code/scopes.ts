/**
 * Makes captured and to-be-closed variables explicit. A forward pass finds, at each instruction, the registers
 * that a closure may have captured and those that await closing; instructions are then added around the ones that
 * touch them, and at the ends of their scopes.
 *
 * A label may be reached both from inside a variable's scope and from outside it, so the pass says only what *may*
 * be so. The rest is settled at run time: a shadow is nil unless it has a box, and a value to close is closed from a
 * copy that is nil at all other times.
 */
import type { Proto } from '../bytecode/proto';
import { bit, registersOf, span } from './body';
import { captured, reads, writes } from './effects';
import { branches, continues, Instruction, Op } from './instruction';

/** Both sets are one mask: captured registers from bit 0, and those to close from this bit. */
const CLOSING = 256;
const CAPTURED_BITS = span(0, CLOSING);

export class Scopes {
  readonly shadows: (number | undefined)[] = [];
  readonly closing = new Map<Instruction, bigint>();
  reassigned = 0n;
  /** By register: where the copy of a value to close is kept. */
  private readonly copies: number[] = [];
  private readonly copyMasks = new Map<bigint, bigint>();
  private readonly states: (bigint | undefined)[];

  constructor(
    readonly proto: Proto,
    instructions: readonly Instruction[],
    public registerCount: number,
  ) {
    this.states = new Array(instructions.length);
    this.states[0] = 0n;
    const work = [0];
    const reach = (index: number, state: bigint): void => {
      const known = this.states[index];
      if (known !== undefined && (known | state) === known) return;
      this.states[index] = (known ?? 0n) | state;
      work.push(index);
    };
    for (let index = work.pop(); index !== undefined; index = work.pop()) {
      const instruction = instructions[index];
      const state = this.after(instruction, this.states[index] as bigint);
      if (branches(instruction.op)) reach(instruction.target.index, state);
      if (continues(instruction.op)) reach(index + 1, state);
    }
    let toClose = 0n;
    for (const instruction of instructions) {
      if (instruction.op === Op.CheckClose) toClose |= bit(instruction.a);
      if (instruction.op !== Op.Closure) continue;
      for (const register of captured(this, instruction)) this.shadows[register] ??= this.registerCount++;
    }
    // The copies are in the order of their registers, which is the reverse of the order of closing.
    for (const register of registersOf(toClose)) this.copies[register] = this.registerCount++;
  }

  /** Puts a new instruction in the same scope as the one that it precedes. */
  placeBefore(added: Instruction, instruction: Instruction): void {
    this.noteClosing(added, (this.states[instruction.index] ?? 0n) >> BigInt(CLOSING));
  }

  /** Appends to `output` what stands for one instruction. */
  expand(instruction: Instruction, output: Instruction[]): void {
    const { op, a, pc } = instruction;
    const state = this.states[instruction.index] ?? 0n;
    if (state === 0n && op !== Op.CheckClose) {
      if (op !== Op.EndScope) output.push(instruction);
      return;
    }
    const open = state & CAPTURED_BITS;
    let closing = state >> BigInt(CLOSING);
    const push = (added: Instruction): void => {
      output.push(added);
      this.noteClosing(added, closing);
    };
    const shadow = (register: number): number => this.shadows[register] as number;

    if (open !== 0n && op !== Op.Closure) {
      for (const register of registersOf(reads(this, instruction) & open)) {
        push(new Instruction(Op.LoadBox, register, shadow(register), 0, pc));
      }
    }
    if (op === Op.EndScope || op === Op.Return) {
      const ending = op === Op.Return ? -1n : ~span(0, a);
      for (const register of registersOf(closing & ending).reverse()) {
        closing &= ~bit(register);
        push(new Instruction(Op.CloseValue, this.copies[register], 0, 0, pc));
        if (op === Op.EndScope) push(new Instruction(Op.Constant, this.copies[register], -1, 0, pc));
      }
      if (op === Op.EndScope) {
        for (const register of registersOf(open & ending))
          push(new Instruction(Op.Constant, shadow(register), -1, 0, pc));
        return;
      }
    }
    push(instruction);
    if (op === Op.CheckClose) push(new Instruction(Op.Move, this.copies[a], a, 0, pc));
    if (open === 0n || branches(op)) return;
    for (const register of registersOf(writes(this, instruction) & open)) {
      this.reassigned |= bit(register);
      push(new Instruction(Op.StoreBox, 0, register, shadow(register), pc));
    }
  }

  private noteClosing(instruction: Instruction, registers: bigint): void {
    if (registers === 0n) return;
    if (!this.copyMasks.has(registers)) {
      this.copyMasks.set(
        registers,
        registersOf(registers).reduce((mask, register) => mask | bit(this.copies[register]), 0n),
      );
    }
    this.closing.set(instruction, this.copyMasks.get(registers) as bigint);
  }

  private after(instruction: Instruction, state: bigint): bigint {
    switch (instruction.op) {
      case Op.Closure:
        return captured(this, instruction).reduce((mask, register) => mask | bit(register), state);
      case Op.CheckClose:
        return state | bit(CLOSING + instruction.a);
      case Op.EndScope:
        return state & (span(0, instruction.a) | span(CLOSING, instruction.a));
      default:
        return state;
    }
  }
}
