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
import { captured, reads, writes } from './effects';
import { CONSTANT, Instruction, Op } from './instruction';
import { bit, maskOf } from './masks';
import { branches, Flow, OPERATIONS } from './operations';

/** What may be so of the variables at some point. Instructions share one until it changes. */
class State {
  /** The mask of the copies that an error must close. */
  copies: bigint | undefined = undefined;

  /** Both lists of registers are in rising order. */
  constructor(
    readonly captured: readonly number[],
    readonly closing: readonly number[],
  ) {}

  after(layout: Scopes, at: Instruction): State {
    const { op, a } = at;
    if (op === Op.Closure) return this.with(captured(layout, at), []);
    if (op === Op.CheckClose) return this.with([], [a]);
    const below = (register: number): boolean => register < a;
    return new State(this.captured.filter(below), this.closing.filter(below));
  }

  /** This state, if it already has these registers. */
  with(captured: readonly number[], closing: readonly number[]): State {
    const allCaptured = union(this.captured, captured);
    const allClosing = union(this.closing, closing);
    return allCaptured === this.captured && allClosing === this.closing ? this : new State(allCaptured, allClosing);
  }
}

function union(known: readonly number[], others: readonly number[]): readonly number[] {
  let all: number[] | undefined;
  for (let index = 0; index < others.length; index++) {
    if (!(all ?? known).includes(others[index])) (all ??= known.slice()).push(others[index]);
  }
  return all?.sort((x, y) => x - y) ?? known;
}

const EMPTY = new State([], []);

export class Scopes {
  readonly shadows: (number | undefined)[] = [];
  /** As in Body. */
  readonly closing: (bigint | undefined)[] = [];
  reassigned = 0n;
  /** By register: where the copy of a value to close is kept. */
  private readonly copies: number[] = [];
  private readonly states: (State | undefined)[];

  constructor(
    readonly proto: Proto,
    instructions: readonly Instruction[],
    public registerCount: number,
  ) {
    this.states = new Array(instructions.length);
    this.propagate(instructions);
    let toClose: readonly number[] = [];
    for (let index = 0; index < instructions.length; index++) {
      const at = instructions[index];
      if (at.op === Op.CheckClose) toClose = union(toClose, [at.a]);
      else if (at.op === Op.Closure)
        for (const register of captured(this, at)) this.shadows[register] ??= this.registerCount++;
    }
    // The copies are in the order of their registers, which is the reverse of the order of closing.
    for (const register of toClose) this.copies[register] = this.registerCount++;
  }

  /** Puts a loop header, which is going to have an index, in the same scope as the instruction that it precedes. */
  placeHeader(index: number, instruction: Instruction): void {
    this.noteClosing(index, this.states[instruction.index] ?? EMPTY);
  }

  /** Appends to `output` what stands for one instruction. */
  expand(at: Instruction, output: Instruction[]): void {
    const { op, a, pc } = at;
    let state = this.states[at.index] ?? EMPTY;
    const open = state.captured;
    if (open.length > 0 && op !== Op.Closure) {
      const read = reads(this, at);
      for (let place = 0; place < read.length; place++) {
        const register = read[place];
        if (open.includes(register))
          this.add(output, new Instruction(Op.LoadBox, register, this.shadow(register), 0, pc), state);
      }
    }
    if (op === Op.EndScope || op === Op.Return) state = this.close(output, at, state);
    if (op === Op.EndScope) {
      for (const register of open) {
        if (register >= a)
          this.add(output, new Instruction(Op.Constant, this.shadow(register), CONSTANT, 0, pc), state);
      }
      return;
    }
    this.add(output, at, state);
    if (op === Op.CheckClose) this.add(output, new Instruction(Op.Move, this.copies[a], a, 0, pc), state);
    if (open.length === 0 || branches(op)) return;
    const written = writes(this, at);
    for (let place = 0; place < written.length; place++) {
      const register = written[place];
      if (!open.includes(register)) continue;
      this.reassigned |= bit(register);
      this.add(output, new Instruction(Op.StoreBox, 0, register, this.shadow(register), pc), state);
    }
  }

  /** Finds the state at each instruction, following straight code without a list of work. */
  private propagate(instructions: readonly Instruction[]): void {
    const work = [0];
    this.states[0] = EMPTY;
    for (let index = work.pop(); index !== undefined; index = work.pop()) {
      for (let state = this.states[index] as State; ; state = this.states[index] as State) {
        const at = instructions[index];
        const { op } = at;
        if (op === Op.Closure || op === Op.CheckClose || op === Op.EndScope) state = state.after(this, at);
        const { flow } = OPERATIONS[op];
        if ((flow === Flow.Branch || flow === Flow.Jump) && this.reach(at.target.index, state))
          work.push(at.target.index);
        if (flow === Flow.Jump || flow === Flow.Leave || !this.reach(++index, state)) break;
      }
    }
  }

  /** Joins a state to what is known at an instruction, and says whether that has changed. */
  private reach(index: number, state: State): boolean {
    const known = this.states[index];
    if (known === state) return false;
    return (this.states[index] = known === undefined ? state : known.with(state.captured, state.closing)) !== known;
  }

  /** Closes the values whose scope ends at an EndScope or a Return, and gives the state after that. */
  private close(output: Instruction[], { op, a, pc }: Instruction, state: State): State {
    const { closing } = state;
    for (let last = closing.length - 1; last >= 0 && (op === Op.Return || closing[last] >= a); last--) {
      const copy = this.copies[closing[last]];
      state = new State(state.captured, closing.slice(0, last));
      this.add(output, new Instruction(Op.CloseValue, copy, 0, 0, pc), state);
      if (op === Op.EndScope) this.add(output, new Instruction(Op.Constant, copy, CONSTANT, 0, pc), state);
    }
    return state;
  }

  private shadow(register: number): number {
    return this.shadows[register] as number;
  }

  private add(output: Instruction[], at: Instruction, state: State): void {
    if (state.closing.length > 0) this.noteClosing(output.length, state);
    output.push(at);
  }

  private noteClosing(index: number, state: State): void {
    if (state.closing.length > 0)
      this.closing[index] = state.copies ??= maskOf(state.closing.map((register) => this.copies[register]));
  }
}
