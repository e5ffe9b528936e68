/**
 * The expressions of the syntax tree, resolved and folded. A global is an `Index` of `_ENV`. Parentheses have no node.
 * Literals and variables have no place of their own in the source, so all their uses share one node.
 */
import type { Operator } from '../../numbers/operators';
import type { Token } from '../lexer/tokens';
import type { FunctionScope, Variable } from './scopes';
import type { Block } from './statements';

/**
 * The position just after a token. The reference gives an instruction the line of the last token that it has read, and
 * an error the token that comes next. So whoever uses a value has a mark for it: how far the source has been read when
 * the value is needed.
 */
export type Mark = number;

/** The mark of whatever the parser closed after an error. It lies past every source. */
export const HALTED: Mark = 2 ** 30 - 1;

export const enum Kind {
  Literal,
  NamedConstant,
  Local,
  Upvalue,
  Index,
  Call,
  Vararg,
  Function,
  Table,
  Unary,
  Not,
  Arithmetic,
  Concat,
  Comparison,
  Logical,
}

export type Expression =
  | Literal
  | NamedConstant
  | Variable
  | Upvalue
  | Index
  | Call
  | Vararg
  | FunctionExpression
  | Table
  | Unary
  | Not
  | Arithmetic
  | Concat
  | Comparison
  | Logical;

/** A cell of a list of expressions. */
export interface Item<Value = Expression> {
  readonly value: Value;
  mark: Mark;
  next: Item<Value> | undefined;
}

export const enum LiteralType {
  Nil,
  Boolean,
  Integer,
  Float,
  String,
}

interface LiteralOf<Type extends LiteralType, Value> {
  readonly kind: Kind.Literal;
  readonly type: Type;
  readonly value: Value;
}

/** The value is a `bigint` only if it is not a safe integer. */
export type IntegerLiteral = LiteralOf<LiteralType.Integer, number | bigint>;
export type FloatLiteral = LiteralOf<LiteralType.Float, number>;
export type Numeral = IntegerLiteral | FloatLiteral;

export interface BooleanLiteral extends LiteralOf<LiteralType.Boolean, boolean> {
  /** The string that this was folded from, as in `not "a"`. */
  readonly origin?: Word;
}

/** A string or a name. A chunk has one for each text, so each phase keeps here what it would else look up. */
export interface Word extends LiteralOf<LiteralType.String, string> {
  /** What the lexer takes it for outside quotes. */
  readonly token: Token;
  /** What the resolver takes it to name, here and now. */
  variable: Variable | undefined;
  /** Where the generator last put it among the constants of a function. */
  slot: number;
}

export type Literal = LiteralOf<LiteralType.Nil, undefined> | BooleanLiteral | Numeral | Word;

/** A compile-time constant that stands alone. As an operand or in parentheses it is just its literal. */
export interface NamedConstant {
  readonly kind: Kind.NamedConstant;
  readonly variable: Variable;
  readonly literal: Literal;
}

export interface Upvalue {
  readonly kind: Kind.Upvalue;
  readonly variable: Variable;
  readonly index: number;
  /** The mark at which it is read if that is not its user's to say, as in parentheses. Otherwise 0. */
  readonly readAt: Mark;
}

export interface Index {
  readonly kind: Kind.Index;
  readonly object: Expression;
  readonly objectEnd: Mark;
  readonly key: Expression;
  readonly keyEnd: Mark;
  readonly end: Mark;
  /** As in `Upvalue`. */
  readAt: Mark;
}

export interface Call {
  readonly kind: Kind.Call;
  /** The function, or the object of a method. */
  readonly callee: Expression;
  readonly method: Word | undefined;
  /** After the function, or after the method's name. */
  readonly calleeEnd: Mark;
  readonly arguments: Item | undefined;
  /** On the line that the call is said to be on. */
  readonly position: number;
  readonly end: Mark;
  /** False if it is cut to one value wherever it stands. */
  isMultiple: boolean;
}

export interface Vararg {
  readonly kind: Kind.Vararg;
  readonly start: Mark;
  readonly end: Mark;
  isMultiple: boolean;
}

export interface FunctionExpression {
  readonly kind: Kind.Function;
  readonly scope: FunctionScope;
  readonly parameters: readonly Variable[];
  readonly parametersEnd: Mark;
  readonly body: Block;
  readonly end: Mark;
}

export interface Field {
  /** Absent in a list item. */
  readonly key: Expression | undefined;
  readonly keyEnd: Mark;
  /** After the `=`. */
  readonly valueStart: Mark;
  readonly value: Expression;
  /** After the value; in a list item, after its separator. */
  readonly end: Mark;
  readonly isLast: boolean;
  next: Field | undefined;
}

export interface Table {
  readonly kind: Kind.Table;
  readonly start: Mark;
  readonly fields: Field | undefined;
  /** In a large constructor, parses the next of the fields that follow `fields`. It must be called until none is left. */
  readonly nextField: (() => Field | undefined) | undefined;
  readonly end: Mark;
}

export type UnaryOperator = 'negate' | 'bitNot' | 'length';

export interface Unary {
  readonly kind: Kind.Unary;
  readonly operator: UnaryOperator;
  readonly operatorEnd: Mark;
  readonly operand: Expression;
  readonly end: Mark;
}

/** Its operand is never a literal, a comparison or a `Logical`: those absorb a `not`. */
export interface Not {
  readonly kind: Kind.Not;
  readonly operand: Expression;
  readonly end: Mark;
}

interface Binary {
  readonly left: Expression;
  readonly operatorEnd: Mark;
  readonly right: Expression;
  readonly end: Mark;
}

export type ArithmeticOperator = Exclude<Operator, Operator.Negate | Operator.BitNot>;

/** Bitwise operations too. */
export interface Arithmetic extends Binary {
  readonly kind: Kind.Arithmetic;
  readonly operator: ArithmeticOperator;
}

export interface Concat extends Binary {
  readonly kind: Kind.Concat;
}

export type Relation = '==' | '<' | '<=' | '>' | '>=';

export interface Comparison extends Binary {
  readonly kind: Kind.Comparison;
  readonly relation: Relation;
  readonly isNegated: boolean;
}

export interface Guard {
  readonly condition: Expression;
  readonly operatorEnd: Mark;
}

/** `a and b and last`, or the same with `or`, perhaps under `not`s. A guard can end it early, which is an exit. */
export interface Logical {
  readonly kind: Kind.Logical;
  readonly guards: Guard[];
  /** The truth of a guard that exits: false for `and`, true for `or`. */
  readonly exitsOn: boolean;
  /** The truth of the whole after such an exit. */
  outcome: boolean;
  /** Whether the whole then has the guard's value. Under a `not` it is a boolean. */
  keepsValue: boolean;
  /** Any `not`s are applied to it already. */
  last: Expression;
  /** Whether a guard, here or in `last`, can exit with each outcome. That of `true and x` cannot. */
  canExitTrue: boolean;
  canExitFalse: boolean;
}
