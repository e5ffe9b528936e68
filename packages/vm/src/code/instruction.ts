/**
 * The one instruction form that every Lua version is decoded to, and that the interpreter and the JIT consume.
 *
 * It differs from the reference bytecode in making implicit work explicit:
 * - A captured local has a *shadow* register that holds its Box. LoadBox and StoreBox keep the two in step.
 * - Each to-be-closed variable is closed by an instruction of its own.
 * - An open-ended run of values occupies one register: a JavaScript array, or the value itself if there is one.
 * - A test carries its jump, every loop starts with a Loop, and a generic `for` tests at the top.
 *
 * `operations.ts` says what each operation reads, writes and does to control. The order of `Op` means nothing.
 */
import type { LuaValue } from '../values/value';
import type { Met, Site } from './sites';

/** In the comments, `b` and `c` are registers, or CONSTANT for `kb` and `kc`, where the operation takes operands. */
export const enum Op {
  /** a = b */ Move,
  /** a = kb */ Constant,
  /** a = upvalue number c */ GetUpvalue,
  /** upvalue number c = b */ SetUpvalue,
  /** a = the content of shadow b, if it holds a box */ LoadBox,
  /** the content of shadow c = b, if it holds a box */ StoreBox,
  /** a = a closure of child number c */ Closure,
  /** a = b[kc], for a string kc */ GetField,
  /** a = b[c] */ GetIndex,
  /** a[kb] = c, for a string kb */ SetField,
  /** a[b] = c */ SetIndex,
  /** a = a table with b list items and c other fields */ NewTable,
  /** a[c + 1], ... = the b registers after a */ SetList,
  /** a = b + c, and so on */ Add,
  Subtract,
  Multiply,
  Modulo,
  Power,
  Divide,
  FloorDivide,
  BitAnd,
  BitOr,
  BitXor,
  ShiftLeft,
  ShiftRight,
  /** a = -b, and so on */ Negate,
  BitNot,
  Not,
  Length,
  /** a = registers b to c, joined */ Concat,
  Jump,
  /** jump if (b == c) is (a is 1), and so on */ Equal,
  Less,
  LessEqual,
  /** jump if (b is kc) is (a is 1), for a kc that equals only itself: nil, a boolean or a short string */ Identical,
  /** jump if b's truth is (a is 1) */ Test,
  /** c registers from a = a(the b registers after a) */ Call,
  TailCall,
  /** return b registers from a */ Return,
  /** c registers from a = ... */ Vararg,
  /** c registers from a = what its site makes of b and the varargs: work that only one version has */ Helper,
  /** starts a numeric loop over a (index), a+1 (limit), a+2 (step) and a+3; jumps if it is empty */ ForPrepare,
  /** steps a numeric loop; jumps back unless it is done */ ForLoop,
  /** c registers from b = a(a+1, register kc); jumps if b is nil, else kc = b. Register kb is a cursor for `next`. */ Iterate,
  /** fails unless a can be closed */ CheckClose,
  /** calls a's `__close`, unless a is false or nil */ CloseValue,
  /** ends the scope of registers from a up. Only the decoder sees it. */ EndScope,
  /** a loop header: a safe point, and an entry to compiled code */ Loop,
  /** counts a visit in coverage counter c */ Cover,
  /** where a debugger may stop: the start of a line or, if c is 0, of the function */ Line,
  /** stands for the original instructions from its pc up to c, which are decoded when they are reached */ Deferred,
}

export const CONSTANT = -1;
/** As a count of results: all of them, in one register. */
export const ALL = -1;

export const enum Flag {
  /** Hooks see this as the start of an instruction of the original bytecode. */
  Traced = 1,
  /** The last register of the run is open-ended. */
  Open = 2,
  /** A GetField or GetIndex that finds a method. */
  Method = 4,
  /** A GetIndex whose key is part of the original instruction. */
  ImmediateKey = 8,
  /** A Subtract of 0 that the original does by adding 0, which makes 0.0 of -0.0. */
  AddsZero = 16,
  // The interpreter sets the rest, as feedback.
  /** A value was found or stored in a table's array part; an Iterate was given `next`. */
  SawArray = 32,
  /** ... among its unboxed floats. */
  SawFloats = 64,
  /** A key was outside both; a table had a metatable; a callee was no function. */
  SawOther = 128,
  /** A call gave other than one result; a Vararg gave other than one value. */
  SawMany = 256,
  /** The operation took a metamethod, or might have, or compared strings so long that it had to pay for that. */
  SawMetamethod = 512,
  /** Frames are often saved here: the instruction yields, fails or recurses deeply. */
  SawUnwinding = 1024,
  /** An earlier run met tables here that portable code has no guard for. */
  SawStrangers = 2048,
  /** A GetField that reads a global variable with no `_ENV`. This one is the decoder's. */
  Global = 4096,
  /** The bits from here up count the times that compiled code kept leaving here for no reason that feedback shows. */
  Strike = 8192,
}

/** What a register can hold: a value, an open-ended run, or a box. The decoder guarantees which. */
export type Registers = LuaValue[];

/** Compiled code that takes over a frame at an instruction. The JIT adds the members. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Takeover {}

export class Instruction {
  // What the interpreter reads most comes first, to share a cache line.
  readonly op: Op;
  readonly a: number;
  readonly b: number;
  readonly c: number;
  next: Instruction;
  /** The types met here: see types.ts. A Loop has instead the turns that are left until the JIT is next asked. */
  seen: number;
  site: Site | undefined;
  kc: LuaValue;
  kb: LuaValue;
  flags: number;
  target: Instruction;
  /** The native function or the unit that a call or loop has called, or the metatable that an operand has had. */
  met: Met;
  /** The code that last took over a frame here, with no hook on. */
  takeover: Takeover | undefined;
  /** The place in its function's list. */
  index: number;
  /** The place of the original instruction, for lines, names and hooks. */
  readonly pc: number;

  constructor(op: Op, a: number, b: number, c: number, pc: number) {
    this.op = op;
    this.a = a;
    this.b = b;
    this.c = c;
    this.next = this;
    this.seen = 0;
    this.site = undefined;
    this.kc = undefined;
    this.kb = undefined;
    this.flags = 0;
    this.target = this;
    this.met = undefined;
    this.takeover = undefined;
    this.index = 0;
    this.pc = pc;
  }
}
