/**
 * The one instruction form that every Lua version is decoded to, and that the interpreter and the JIT consume.
 *
 * It differs from the reference bytecode in making implicit work explicit:
 * - A captured local has a *shadow* register that holds its Box. LoadBox and StoreBox keep the two in step.
 * - Each to-be-closed variable is closed by an instruction of its own.
 * - An open-ended run of values occupies one register: a JavaScript array, or the value itself if there is one.
 * - A test carries its jump, every loop starts with a Loop, and a generic `for` tests at the top.
 */
import type { LuaValue } from '../values/value';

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
  /** jump if b's truth is (a is 1) */ Test,
  /** c registers from a = a(the b registers after a) */ Call,
  TailCall,
  /** return b registers from a */ Return,
  /** c registers from a = ... */ Vararg,
  /** starts a numeric loop over a (index), a+1 (limit), a+2 (step) and a+3; jumps if it is empty */ ForPrepare,
  /** steps a numeric loop; jumps back unless it is done */ ForLoop,
  /** c registers from b = a(a+1, a+2); jumps if b is nil, else a+2 = b. Register kb is a cursor for `next`. */ Iterate,
  /** fails unless a can be closed */ CheckClose,
  /** calls a's `__close`, unless a is false or nil */ CloseValue,
  /** ends the scope of registers from a up. Only the decoder sees it. */ EndScope,
  /** a loop header: a safe point, and an entry to compiled code */ Loop,
  /** counts a visit in coverage counter c */ Cover,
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
  // The interpreter sets the rest, as feedback.
  /** A value was found or stored in a table's array part. */
  SawArray = 16,
  /** ... among its unboxed floats. */
  SawFloats = 32,
  /** A key was outside both; a table had a metatable; a callee was no function. */
  SawOther = 64,
  /** A call gave other than one result; a Vararg gave other than one value. */
  SawMany = 128,
  /** The operation took a metamethod, or might have. */
  SawMetamethod = 256,
  /** Frames are often saved here: the instruction yields, fails or recurses deeply. */
  SawUnwinding = 512,
  /** The bits from here up count the times that compiled code kept leaving here for no reason that feedback shows. */
  Strike = 1024,
}

/** What a register can hold: a value, an open-ended run, or a box. The decoder guarantees which. */
export type Registers = LuaValue[];

/** Executes an instruction, and gives the next one or null to leave the frame. The interpreter names the frame type. */
export type Handler = (instruction: Instruction, registers: Registers, frame: never) => Instruction | null;

function unlinked(): never {
  throw new Error('instruction has no handler');
}

export class Instruction {
  run: Handler = unlinked;
  next: Instruction = this;
  target: Instruction = this;
  kb: LuaValue = undefined;
  kc: LuaValue = undefined;
  /** The place in its function's list. */
  index = 0;
  flags = 0;
  /** The types met here: see types.ts. */
  seen = 0;
  /** Caches and feedback that depend on the operation. */
  site: unknown = undefined;

  /** @param pc the place of the original instruction, for lines, names and hooks */
  constructor(
    readonly op: Op,
    readonly a: number,
    readonly b: number,
    readonly c: number,
    readonly pc: number,
  ) {}
}

/** Whether control may go to `target`. */
export function branches(op: Op): boolean {
  return (op >= Op.Jump && op <= Op.Test) || (op >= Op.ForPrepare && op <= Op.Iterate);
}

/** Whether control may go to `next`. */
export function continues(op: Op): boolean {
  return op !== Op.Jump && op !== Op.Return && op !== Op.TailCall;
}

export function isBinary(op: Op): boolean {
  return op >= Op.Add && op <= Op.ShiftRight;
}

export const ARITHMETIC_EVENTS = [
  '__add',
  '__sub',
  '__mul',
  '__mod',
  '__pow',
  '__div',
  '__idiv',
  '__band',
  '__bor',
  '__bxor',
  '__shl',
  '__shr',
  '__unm',
  '__bnot',
] as const;

const OTHER_EVENTS = {
  [Op.GetField]: '__index',
  [Op.GetIndex]: '__index',
  [Op.SetField]: '__newindex',
  [Op.SetIndex]: '__newindex',
  [Op.Length]: '__len',
  [Op.Concat]: '__concat',
  [Op.Equal]: '__eq',
  [Op.Less]: '__lt',
  [Op.LessEqual]: '__le',
  [Op.CloseValue]: '__close',
} as const;

/** The metamethod that an operation may call. */
export function eventOf(op: Op): string | undefined {
  if (op >= Op.Add && op <= Op.BitNot) return ARITHMETIC_EVENTS[op - Op.Add];
  return (OTHER_EVENTS as Partial<Record<Op, string>>)[op];
}
