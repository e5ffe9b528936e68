/** What the resolver finds out, and the tree points to. */
import type { UpvalueDescription, VarargLocal } from '../../bytecode/proto';
import type { Kind, Literal, Mark, Upvalue, Word } from './expressions';
import type { Goto } from './statements';

/** The first three values are those that a chunk of 5.4 stores. */
export const enum Attribute {
  None = 0,
  Const = 1,
  Close = 2,
  /** The vararg table of 5.5. */
  Vararg,
  /** A declaration of globals in 5.5, which has no register. */
  Global,
  ConstGlobal,
}

/** A local variable, and the node for its uses in its own function. */
export interface Variable {
  readonly kind: Kind.Local;
  readonly name: Word;
  scope: Scope;
  attribute: Attribute;
  /** The value of a compile-time constant, which has no register. */
  constant: Literal | undefined;
  register: number;
  visibleFrom: Mark;
  /** The variable that came into scope before it, in this function or an enclosing one. */
  previous: Variable | undefined;
  /** The variable of the same name that it hides. */
  hidden: Variable | undefined;
}

export interface Label {
  readonly name: Word;
  readonly position: number;
  readonly scope: Scope;
  /** How many registers hold variables at the label. */
  readonly level: number;
  /** Whether no statement follows it in its scope. */
  endsScope: boolean;
  /** The `goto`s that come before it and lead to it. */
  readonly arrivals: Goto[];
}

export interface Scope {
  readonly owner: FunctionScope;
  /** Absent for the body of a function. */
  readonly parent: Scope | undefined;
  /** Greater than that of every scope around it, also in other functions. */
  readonly depth: number;
  /** How many registers hold variables at its start. */
  readonly level: number;
  /** Whether one of its variables is captured or is to be closed. Final only once all its code is generated. */
  needsClose: boolean;
  /** Whether a variable that is to be closed is in scope. */
  hasPendingClose: boolean;
  /** Present in the scope that a loop has around it. */
  readonly breaks: Goto[] | undefined;
  labels: Map<Word, Label> | undefined;
  /** The jumps inside it that have no label yet. */
  strays: Goto[] | undefined;
}

export interface FunctionScope {
  readonly parent: FunctionScope | undefined;
  /** On the line where it is said to be defined. */
  readonly position: number;
  isVararg: boolean;
  /** The variable that comes with `...` in some versions, and what it holds. Final only once all code is generated. */
  varargVariable: Variable | undefined;
  varargLocal: VarargLocal;
  /** Whether any of its scopes needs closing. */
  needsClose: boolean;
  readonly upvalues: UpvalueDescription[];
  /** For each upvalue, its variable and its node. */
  readonly captured: Variable[];
  readonly references: Upvalue[];
  /** How often an upvalue has been looked up. */
  lookups: number;
  /** How many variables are in scope or about to be, and how many of them have a register. */
  variableCount: number;
  level: number;
}

/** The outermost scope that a jump leaves on its way to a place in `target`, among those with something to close. */
export function scopeToClose(jump: Goto, target: Scope): Scope | undefined {
  let outermost: Scope | undefined;
  for (let variable = jump.innermost; variable && variable.scope.depth > target.depth; variable = variable.previous) {
    if (variable.scope.needsClose && variable.constant === undefined) outermost = variable.scope;
  }
  return outermost;
}
