/**
 * What the generator asks of a bytecode format. The rest of `generator/` is the same for all of them.
 * What is optional is left out by 5.3 and 5.4.
 */
import type { LuaVersion } from '../../bytecode/proto';
import type {
  Arithmetic,
  Call,
  Comparison,
  Concat,
  Expression,
  Field,
  Index,
  Literal,
  Mark,
  UnaryOperator,
  Word,
} from '../tree/expressions';
import type { Label, Scope } from '../tree/scopes';
import type { For, Globals, Goto } from '../tree/statements';
import type { Jumps } from './code';
import type { Constants } from './constants';
import type { Generator } from './generator';

/** A register, or with `OperandBit.Constant`, one of the first constants. */
export type Operand = number;

export const enum OperandBit {
  Constant = 0x100,
  /** Only in a key: the operand is the integer itself. */
  Immediate = 0x200,
}

/** The largest index or immediate that an operand can hold. */
export const MAX_OPERAND = 0xff;

/** A table and a key, both evaluated. */
export interface Place {
  isUpvalue: boolean;
  table: number;
  key: Operand;
  /** Whether only a register can be stored there, and no constant. */
  readonly takesRegister?: boolean;
}

/** As a count of values: all that there are. */
export const MULTIPLE = -1;

export interface Encoding {
  readonly version: LuaVersion;
  /** The instructions that mean the same in every format. */
  readonly opcodes: Readonly<
    Record<'move' | 'loadNil' | 'getUpvalue' | 'setUpvalue' | 'call' | 'tailCall' | 'not' | UnaryOperator, number>
  >;
  encode(opcode: number, a: number, b: number, c: number): number;
  readonly Constants: typeof Constants;
  readonly maxRegisters: number;
  describeRegisterExcess?(generator: Generator): string;
  readonly maxConstants: number;
  readonly maxFunctions: number;

  /** A jump that has yet to be aimed. */
  readonly jump: number;
  /** How far a jump can go. */
  readonly maxJump: number;
  aimed(jump: number, distance: number): number;
  /** Whether the jumps that land on a jump, as it is emitted, become part of it. */
  readonly mergesJumps: boolean;
  /** Whether nils are loaded by one instruction across a label that no earlier jump leads to. */
  readonly mergesAcrossLabels?: boolean;
  /** A chunk states a line in full if it is this far from the one before. */
  readonly lineStepLimit: number;
  /** Whether the instruction of an operator is on the line where its last operand ends, instead of its own. */
  readonly isOperatorLineLate?: boolean;
}

export interface Values {
  /** Any literal but nil. */
  load(generator: Generator, literal: Literal, target: number, mark: Mark): void;
  /** Called for a literal that the source has here, before it is used or instead of that. */
  mention(generator: Generator, literal: Literal, mark: Mark): void;
  /** Puts a value where an instruction that stores it can name it. */
  operand(generator: Generator, expression: Expression, mark: Mark): Operand;
  loadNils?(generator: Generator, first: number, count: number, mark: Mark): void;
  /** Pushes the last value of a list, which so many nils will follow. */
  pushBeforeNils?(generator: Generator, value: Expression, count: number, mark: Mark): void;
  /** The instructions that give `...` and a closure. */
  vararg(target: number, count: number): number;
  closure(target: number, index: number): number;
  /** Emits all that makes a closure, in a format that can put it in any register. */
  closureInto?(generator: Generator, target: number, index: number, mark: Mark): void;
  /** Called when a call or `...` is asked for so many values, or when they are returned. */
  checkCount?(generator: Generator, what: 'multiple results' | 'returns', count: number, mark: Mark): void;
  /** Puts the method and the object of a call in the next two registers. */
  method(generator: Generator, call: Call, name: Word): void;

  arithmetic(generator: Generator, node: Arithmetic, target: number): void;
  /** Joins the registers from `first` to the top, and gives the register of the result, which need not be `target`. */
  concat(generator: Generator, last: Concat, first: number, target: number): number;
  /** Emits a comparison that lets the jump after it happen if its result is `sense`. */
  compare(generator: Generator, node: Comparison, sense: boolean): void;
  /** The same for the truth of a register, and the same with a copy to `target` when it jumps. */
  test(register: number, sense: boolean): number;
  testAndCopy(target: number, register: number, sense: boolean): number;
  /** The instructions that load false and skip the next, and that load true. */
  falseAndSkip(target: number): number;
  loadTrue(target: number): number;
}

export interface Tables {
  place(generator: Generator, node: Index): Place;
  /** The place of a keyed field in the constructor of register `table`. */
  fieldPlace(generator: Generator, table: number, key: Expression, field: Field): Place;
  get(place: Place, target: number): number;
  set(place: Place, value: Operand): number;
  /** How many instructions make a table, and what they are once its sizes are known. */
  readonly newTableLength: number;
  writeNewTable(generator: Generator, pc: number, table: number, items: number, keys: number): void;
  /** How many list items pile up before they are stored, above a table that has just been pushed. */
  listBatch?(generator: Generator): number;
  /** Stores `count` list items, or `MULTIPLE`, after the `stored` that the table has. */
  storeItems(generator: Generator, table: number, stored: number, count: number, mark: Mark): void;
}

export interface Control {
  /** What a function starts with, once its parameters are declared. */
  prologue(generator: Generator, mark: Mark): void;
  return(first: number, count: number): number;
  /** A `return` with no values. */
  bareReturn(generator: Generator): number;
  /** The last changes to a function's code. */
  finish(generator: Generator): void;

  /** Has a register closed at the end of its scope, in a version with such variables. */
  markToClose?(generator: Generator, register: number, mark: Mark): void;
  initializeGlobals?(generator: Generator, statement: Globals): void;
  /** Ends the variables of a scope, and closes them. */
  leaveScope(generator: Generator, scope: Scope, mark: Mark): void;
  /** Whether the test before a jump that starts an arm of an `if` can be that jump. */
  absorbsJump(jump: Goto): boolean;
  /** Emits a jump ahead, and adds it to `jumps`. */
  jumpAhead?(generator: Generator, jump: Goto, jumps: Jumps): void;
  /** Emits a jump to an earlier label, or with `jumps`, aims those. */
  jumpBack(generator: Generator, jump: Goto, label: Label, pc: number, jumps: Jumps | undefined): void;
  /** Lands jumps at the next instruction, in `scope`. Tells whether that closes every variable that is out of scope. */
  land(generator: Generator, arrivals: readonly Goto[], scope: Scope, mark: Mark): boolean;
  /** Leaves the scope around a loop, and lands its `break`s. */
  leaveLoop?(generator: Generator, scope: Scope, mark: Mark): void;
  /** Leaves the body of a `repeat`, and gives the jumps that go round again, which so far are `again`. */
  leaveRepeat(generator: Generator, scope: Scope, again: Jumps, mark: Mark): Jumps;
  /** Emits a `for` whose state starts at register `base`. `body` emits what lies inside. */
  forLoop(generator: Generator, loop: For, base: number, body: () => void): void;
}

export interface Format extends Encoding, Values, Tables, Control {}
