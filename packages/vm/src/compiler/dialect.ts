import type { Scope } from './scope';
import type { Lexer } from './lexer';

/** All that the shared lexer and grammar need to know of a Lua version. */
export interface Dialect {
  /** Starts the code and the scopes of a function. */
  openFunction(lexer: Lexer, parent: Scope | undefined, line: number): Scope;
  /** Refuses one more level of nested syntax if `depth` levels are too many. */
  checkDepth(depth: number, scope: Scope): void;

  /** The largest value of a `\u{...}` escape. */
  readonly maxCodePoint: number;
  /** Whether a letter that touches a numeral makes it malformed, rather than starting a name. */
  readonly numeralsTakeLetter: boolean;
  /** Whether a local variable may be `<const>` or `<close>`. */
  readonly hasAttributes: boolean;
  /** Whether a call or goto is on the line of its first token, rather than that of its arguments or label. */
  readonly linesFromFirstToken: boolean;
  /** Whether `if c then goto l` makes the test itself jump to the label, as `if c then break` does. */
  readonly testsJumpToLabels: boolean;
  /** The hidden variables that hold the state of each kind of `for`. */
  readonly numericLoopState: readonly string[];
  readonly genericLoopState: readonly string[];
}
