import type { LocalDescription } from '../bytecode/proto';
import type { Word } from './words';

/** An integer: a number while that is exact, else a `bigint`. */
export type Integer = number | bigint;

export function compactInteger(value: bigint): Integer {
  const compact = Number(value);
  return Number.isSafeInteger(compact) ? compact : value;
}

/** Emitted jumps that wait for the same target, in no particular order. */
export type Jumps = { readonly pc: number; next: Jumps } | undefined;

/** How far an expression has been turned into code. The order matters: ranges of kinds are tested. */
export const enum Kind {
  /** An empty list of expressions. */
  Void,

  // Literals, which have cost nothing yet.
  Nil,
  False,
  True,
  Integer,
  Float,
  String,
  /** `index` is a place among the function's constants. */
  Pooled,

  /** The value is in register `index`. */
  Register,
  /** The instruction at `index` computes the value, and has yet to be told its register. */
  Unplaced,
  /** The jump at `index` is taken when the comparison before it holds. */
  Comparison,

  // What can be assigned to, and has not been read yet.
  /** `variable`, in register `index`. */
  Local,
  /** `variable`, through upvalue `index`. */
  Upvalue,
  /** `variable`, whose value is a known literal. */
  NamedLiteral,
  /** `key` of the table in register `index`. */
  Indexed,
  /** `key` of the table in upvalue `index`. */
  UpvalueIndexed,

  // The instruction at `index` gives a number of values that is still open.
  Call,
  Vararg,
}

/** What the `key` of an indexing is. */
export const enum KeyKind {
  Register,
  Constant,
  Integer,
}

/**
 * An expression whose last step is put off, so that its user can choose where the value goes. The generator changes
 * it in place as it emits those steps.
 */
export class Expression {
  key = 0;
  keyKind = KeyKind.Register;
  /** The value of an integer or float literal. */
  number: Integer = 0;
  /** The value of a string literal. */
  word: Word | undefined = undefined;
  variable: Variable | undefined = undefined;
  /** The jumps by which `or`, `and` and comparisons leave early. */
  whenTrue: Jumps = undefined;
  whenFalse: Jumps = undefined;

  constructor(
    public kind: Kind,
    public index: number,
  ) {}

  become(kind: Kind, index: number): this {
    this.kind = kind;
    this.index = index;
    return this;
  }

  hasJumps(): boolean {
    return this.whenTrue !== undefined || this.whenFalse !== undefined;
  }

  isNumeral(): boolean {
    return (this.kind === Kind.Integer || this.kind === Kind.Float) && !this.hasJumps();
  }
}

export function numeral(kind: Kind.Integer | Kind.Float, value: Integer): Expression {
  const expression = new Expression(kind, 0);
  expression.number = value;
  return expression;
}

/** The numbers are those of the chunk format. */
export const enum Attribute {
  None,
  Const,
  Close,
}

export interface Variable {
  readonly name: Word;
  /** How deeply its function is nested; the main function is at 1. */
  readonly functionDepth: number;
  attribute: Attribute;
  register: number;
  /** The value of a constant that is known now. Such a variable takes no register. */
  literal: Expression | undefined;
  /** The variable of the same name that this one hides. */
  hidden: Variable | undefined;
  description: LocalDescription | undefined;
}

/** The first twelve are in the order of their opcodes and metamethods in every version. */
export const enum Binary {
  Add,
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
  Concat,
  Equal,
  NotEqual,
  Less,
  LessEqual,
  Greater,
  GreaterEqual,
  And,
  Or,
  None,
}

/** In the order of their opcodes. */
export const enum Unary {
  Negate,
  BitNot,
  Not,
  Length,
}
