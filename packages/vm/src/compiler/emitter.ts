import type { Constant, Proto } from '../bytecode/proto';
import { CompileError } from './compile-error';
import type { ConstantPlaces } from './constants';
import type { Integer, Jumps } from './expression';
import type { Lexer } from './lexer';
import type { Word } from './words';

/** One more than a function may use. As an operand it means that no register has been chosen. */
export const NO_REGISTER = 255;
const MAX_CONSTANTS = 0x1ffffff;
const INITIAL_CAPACITY = 16;

function enlarged(array: Int32Array): Int32Array {
  const larger = new Int32Array(array.length * (array.length < 4096 ? 8 : 2));
  larger.set(array);
  return larger;
}

/** Both lists as one. It takes time in proportion to `added`, which should be the newer. */
export function joinJumps(list: Jumps, added: Jumps): Jumps {
  if (added === undefined) return list;
  let last = added;
  while (last.next !== undefined) last = last.next;
  last.next = list;
  return added;
}

/** What a function has so far: instructions, constants, a stack of registers, and jumps that await their targets. */
export abstract class Emitter {
  code: Int32Array = new Int32Array(INITIAL_CAPACITY);
  lines: Int32Array = new Int32Array(INITIAL_CAPACITY);
  absoluteLinePcs: number[] | undefined = undefined;
  /** Where the next instruction goes. */
  pc = 0;
  readonly constants: Constant[] = [];
  readonly protos: Proto[] = [];
  parameterCount = 0;
  isVararg = false;

  /** Registers below this hold variables; from here to `freeRegister` they hold temporaries. */
  variableRegisters = 0;
  freeRegister = 0;
  maxStackSize = 2;

  /** The latest place that a jump may lead to. Instructions on either side of it cannot be merged. */
  private lastTarget = 0;

  constructor(readonly lexer: Lexer) {}

  /** Emits a jump whose target is to be set. */
  abstract jump(): Jumps;
  protected abstract setTarget(pc: number, target: number): void;
  /** Whether the jump at `pc` follows a test that can also copy the value that it tests. */
  protected abstract carriesValue(pc: number): boolean;
  /** Makes that test copy its value to `register`, or, given `NO_REGISTER`, nowhere. */
  protected abstract deliverValue(pc: number, register: number): void;

  emit(word: number): number {
    const pc = this.pc++;
    if (pc === this.code.length) {
      this.code = enlarged(this.code);
      this.lines = enlarged(this.lines);
    }
    this.code[pc] = word;
    this.lines[pc] = this.lexer.previousLine;
    return pc;
  }

  /** Moves an instruction, by default the last, to `line`. */
  setLine(line: number, pc = this.pc - 1): void {
    this.lines[pc] = line;
  }

  /** Replaces an operand of the instruction at `pc`. */
  setField(pc: number, shift: number, mask: number, value: number): void {
    this.code[pc] = (this.code[pc] & ~(mask << shift)) | (value << shift);
  }

  /** The last instruction if the next one may be merged into it, else -1, which is no instruction. */
  mergeable(): number {
    return this.pc > this.lastTarget ? this.code[this.pc - 1] : -1;
  }

  /** Stops if one of the function's tables, which has `size` entries, is full. */
  checkRoom(size: number, limit: number, what: string): void {
    if (size >= limit) throw new CompileError(`too many ${what} (limit is ${limit})`, this.lexer.line);
  }

  stringConstant(word: Word): number {
    const known = word.constantIndex;
    if (known >= 0 && known < this.constants.length && this.constants[known] === word.text) return known;
    return (word.constantIndex = this.addConstant(word.text));
  }

  integerConstant(value: Integer): number {
    return this.constant(this.lexer.constantCache.integers, value, BigInt(value));
  }

  floatConstant(value: number): number {
    return this.constant(this.lexer.constantCache.others, value, value);
  }

  /** The index of `value` among the constants, as `places` remembers it under `key`. */
  protected constant(places: ConstantPlaces, key: Integer | Constant, value: Constant): number {
    const known = places.get(key);
    if (known !== undefined && known < this.constants.length && this.constants[known] === value) return known;
    places.set(key, this.constants.length);
    return this.addConstant(value);
  }

  private addConstant(value: Constant): number {
    this.checkRoom(this.constants.length, MAX_CONSTANTS, 'constants');
    return this.constants.push(value) - 1;
  }

  /** Makes the frame large enough for `count` more registers. */
  ensureRegisters(count: number): void {
    const size = this.freeRegister + count;
    if (size <= this.maxStackSize) return;
    if (size >= NO_REGISTER) this.lexer.failAtToken('function or expression needs too many registers');
    this.maxStackSize = size;
  }

  /** Takes `count` registers and returns the first. */
  reserve(count: number): number {
    const first = this.freeRegister;
    if (first + count > this.maxStackSize) this.ensureRegisters(count);
    this.freeRegister = first + count;
    return first;
  }

  /** Gives back a register if it is a temporary, in which case it is among the topmost. */
  releaseRegister(register: number): void {
    if (register >= this.variableRegisters) this.freeRegister--;
  }

  /** Marks the next instruction as a target of jumps, and returns its place. */
  label(): number {
    return (this.lastTarget = this.pc);
  }

  /** Points jumps at an instruction that exists already, or is the next. */
  patch(jumps: Jumps, target: number): void {
    this.patchWithValues(jumps, target, NO_REGISTER, target);
  }

  patchToHere(jumps: Jumps): void {
    const here = this.label();
    if (jumps !== undefined) this.patch(jumps, here);
  }

  /** Points the jumps that can bring their value to `register` at `valueTarget`, and the rest at `otherTarget`. */
  protected patchWithValues(jumps: Jumps, valueTarget: number, register: number, otherTarget: number): void {
    for (; jumps !== undefined; jumps = jumps.next) {
      const carries = this.carriesValue(jumps.pc);
      if (carries) this.deliverValue(jumps.pc, register);
      this.setTarget(jumps.pc, carries ? valueTarget : otherTarget);
    }
  }

  protected allCarryValues(jumps: Jumps): boolean {
    while (jumps !== undefined && this.carriesValue(jumps.pc)) jumps = jumps.next;
    return jumps === undefined;
  }

  protected dropValues(jumps: Jumps): void {
    for (; jumps !== undefined; jumps = jumps.next) {
      if (this.carriesValue(jumps.pc)) this.deliverValue(jumps.pc, NO_REGISTER);
    }
  }

  /** Stops unless a jump's biased distance fits its operand. */
  checkDistance(operand: number, max: number): number {
    if (operand < 0 || operand > max) this.lexer.failAtToken('control structure too long');
    return operand;
  }
}
