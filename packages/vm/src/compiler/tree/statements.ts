/** The statements of the syntax tree. A `position` is on the line that the statement is said to be on. */
import type { Call, Expression, FunctionExpression, Index, Item, Mark, Upvalue, Word } from './expressions';
import type { Label, Scope, Variable } from './scopes';

export const enum StatementKind {
  Local,
  LocalFunction,
  Function,
  Assignment,
  Call,
  Return,
  Do,
  If,
  While,
  Repeat,
  NumericFor,
  GenericFor,
  Goto,
  Labels,
  Globals,
}

export type Statement =
  | Local
  | LocalFunction
  | FunctionStatement
  | Assignment
  | CallStatement
  | Return
  | Do
  | If
  | While
  | Repeat
  | For
  | Goto
  | Labels
  | Globals;

export interface Block {
  readonly scope: Scope;
  readonly statements: readonly Statement[];
  readonly end: Mark;
}

/** The main function, whose statements are parsed as they are asked for. */
export interface Chunk {
  readonly scope: Scope;
  nextStatement(): Statement | undefined;
  /** Once no statement is left, makes the last checks and gives the mark of the end. */
  finish(): Mark;
}

export interface Local {
  readonly kind: StatementKind.Local;
  /** Only the last can be a compile-time constant. It then has a value of its own in the list. */
  readonly variables: readonly Variable[];
  readonly values: Item | undefined;
  readonly end: Mark;
}

export interface LocalFunction {
  readonly kind: StatementKind.LocalFunction;
  readonly variable: Variable;
  readonly value: FunctionExpression;
}

export type Target = Variable | Upvalue | Index;

export interface FunctionStatement {
  readonly kind: StatementKind.Function;
  readonly target: Target;
  readonly value: FunctionExpression;
  readonly position: number;
}

export interface Assignment {
  readonly kind: StatementKind.Assignment;
  readonly targets: Item<Target> | undefined;
  readonly values: Item;
  readonly end: Mark;
}

/** A declaration of globals that gives them their first values. */
export interface Globals {
  readonly kind: StatementKind.Globals;
  readonly targets: readonly Index[];
  readonly values: Item;
  readonly isFunction: boolean;
  readonly position: number;
  readonly end: Mark;
}

export interface CallStatement {
  readonly kind: StatementKind.Call;
  readonly call: Call;
}

export interface Return {
  readonly kind: StatementKind.Return;
  readonly values: Item | undefined;
  readonly allowsTailCall: boolean;
  readonly end: Mark;
}

export interface Do {
  readonly kind: StatementKind.Do;
  readonly body: Block;
}

export interface Arm {
  readonly condition: Expression;
  readonly thenEnd: Mark;
  /** A jump just after `then`, which is not among the statements of the body. */
  readonly jump: Goto | undefined;
  /** Labels that come before the place where the body starts. */
  readonly labels: Labels | undefined;
  /** After that jump and its semicolons. */
  readonly bodyStart: Mark;
  readonly body: Block;
}

export interface If {
  readonly kind: StatementKind.If;
  readonly arms: readonly Arm[];
  readonly otherwise: Block | undefined;
  readonly end: Mark;
}

interface Loop {
  /** Around the whole loop: it has the `break`s, and the hidden variables of a `for`. */
  readonly scope: Scope;
  readonly body: Block;
  readonly end: Mark;
}

export interface While extends Loop {
  readonly kind: StatementKind.While;
  readonly condition: Expression;
  readonly conditionEnd: Mark;
}

/** The condition is in the scope of the body. */
export interface Repeat extends Loop {
  readonly kind: StatementKind.Repeat;
  readonly condition: Expression;
}

export interface For extends Loop {
  readonly kind: StatementKind.NumericFor | StatementKind.GenericFor;
  /** The hidden variables, and their values. A numeric loop always has a step among them. */
  readonly state: readonly Variable[];
  readonly values: Item;
  readonly valuesEnd: Mark;
  /** The named variables, which have a scope of their own around the body. */
  readonly variables: readonly Variable[];
  readonly doEnd: Mark;
  readonly position: number;
}

/** A `break` too, which has no name. */
export interface Goto {
  readonly kind: StatementKind.Goto;
  readonly name: Word | undefined;
  readonly position: number;
  readonly mark: Mark;
  /** The last variable that is in scope here. */
  readonly innermost: Variable | undefined;
  /** The scope of the loop that a `break` leaves. */
  readonly loop: Scope | undefined;
  /** Its label, if that comes before it. A later label lists its own arrivals. */
  earlierLabel: Label | undefined;
  /** When that label was found. */
  linkedAt: Mark;
}

/** Labels with nothing but semicolons between them. They take effect from the last to the first, and are listed so. */
export interface Labels {
  readonly kind: StatementKind.Labels;
  readonly labels: readonly Label[];
  readonly end: Mark;
}
