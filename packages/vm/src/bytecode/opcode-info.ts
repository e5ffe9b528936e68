/** What an operand of an instruction stands for. */
export const enum Operand {
  Unused,
  Register,
  /** A register that starts a run of values, which may be empty: it may lie just past the frame. */
  Base,
  Constant,
  StringConstant,
  NumberConstant,
  IntegerConstant,
  /** A constant if the instruction says so (5.4: its `k` flag; 5.3: the operand's top bit), else a register. */
  RegisterOrConstant,
  Upvalue,
  Proto,
  /** A count, flag or index that stands for itself. */
  Unsigned,
  Signed,
  /** A distance in instructions. */
  Jump,
}

/** How an instruction's bits are divided. The wide layouts have their wide operand described as `b`. */
export const enum Layout {
  ABC,
  ABx,
  AsBx,
  Ax,
  SJ,
}

/** What an instruction does, as bit flags. */
export const enum Effect {
  None = 0,
  /** Writes register A. */
  SetsA = 1,
  /** May skip the next instruction, which is a jump. */
  Test = 2,
  /** With B = 0, takes its values up to the top that the previous instruction left. */
  TakesOpen = 4,
  /** With a result count of 0, leaves any number of values and marks their top. */
  GivesOpen = 8,
  /** 5.4: skips the next instruction, a metamethod fallback, when its operands are numbers. */
  Arithmetic = 16,
  /** 5.4: the metamethod fallback of the previous instruction. */
  Fallback = 32,
  /** Control never reaches the next instruction from this one. */
  Leaves = 64,
  /** 5.4: the `k` bit is an operand of its own (a condition, or swapped operands). */
  FlagOperand = 128,
}

export interface OpcodeInfo {
  readonly name: string;
  readonly layout: Layout;
  readonly a: Operand;
  readonly b: Operand;
  readonly c: Operand;
  /** A union of `Effect` flags. */
  readonly effects: number;
}

/** One row of an opcode table. */
export function opcodeInfo(
  name: string,
  effects: number,
  a = Operand.Unused,
  b = Operand.Unused,
  c = Operand.Unused,
  layout = Layout.ABC,
): OpcodeInfo {
  return { name, layout, a, b, c, effects };
}

/** The row of an instruction with one wide operand. */
export function wideOpcodeInfo(name: string, effects: number, layout: Layout, a: Operand, wide: Operand): OpcodeInfo {
  return opcodeInfo(name, effects, a, wide, Operand.Unused, layout);
}

/** A table constructor stores its list items in batches of this many. */
export const LIST_BATCH = 50;
