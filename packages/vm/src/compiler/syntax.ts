import type { Lexer } from './lexer/lexer';
import type { Token } from './lexer/tokens';
import type { Parser } from './parser/parser';
import type { Folding } from './resolver/folding';
import type { Resolver } from './resolver/resolver';

/**
 * Where the versions differ in what they read, and in how they word what they refuse. What is optional is left out by
 * 5.3 and 5.4. The other versions bring their own code there, so that a bundle without them does not carry it.
 */
export interface Syntax {
  readonly Lexer?: typeof Lexer;
  readonly Parser?: typeof Parser;
  readonly Resolver?: typeof Resolver;
  readonly keywords?: ReadonlyMap<string, Token>;
  readonly folding?: Folding;
  /** How messages name the chunk. */
  readonly shortSource?: (chunkName: string) => string;
  /** The message for a list of a function that is full. */
  readonly describeOverflow?: (what: string) => string;

  /** Whether a letter just after a numeral makes it malformed. Otherwise it starts the next token. */
  readonly refusesLetterAfterNumeral: boolean;
  /** Whether the second `e` of `1ee-2` starts an exponent too, which shows in the message. */
  readonly exponentsFollowEachOther: boolean;
  /** The largest value of a `\u{...}` escape. */
  readonly maxCodePoint: number;
  /** Whether a local may be `<const>` or `<close>`. */
  readonly hasAttributes: boolean;
  /** Whether `function name` is refused for a constant before its body is read. */
  readonly checksTargetBeforeBody?: boolean;

  /** The token whose line a call is on: the first of the whole expression, or the first of the arguments. */
  readonly callLine: 'expression' | 'arguments';
  /** The token whose line messages give for a `goto`. */
  readonly gotoLine: 'keyword' | 'name';
  /** Whether the instruction of a `goto` or `break` is on the line of the token before it, or of its own last. */
  readonly jumpLine: 'before' | 'own';

  /** Whether a label may have the name of one in an enclosing block. */
  readonly labelsShadow: boolean;
  /** When a label is checked against the others: as it is read, or after the labels and semicolons that follow it. */
  readonly labelCheck: 'immediate' | 'delayed';
  /** The message for a `break` outside a loop, in a version that finds that out only at the end of the function. */
  readonly strayBreak: (line: number) => string;

  /** The hidden locals of each kind of `for`. */
  readonly numericForState: readonly string[];
  readonly genericForState: readonly string[];
  /** Whether the last hidden local of a generic `for` is closed when the loop ends. */
  readonly genericForCloses: boolean;
  /** Whether the first variable of a `for` is the last part of its state, and so is read-only. */
  readonly forVariableIsState?: boolean;

  /** How deep statements and operands may nest. */
  readonly maxDepth: number;
  /** Whether too deep a nesting is reported as a limit of the function, or as a stack overflow with no place. */
  readonly depthError: 'limit' | 'overflow';
  /** Whether the values of an assignment count as nested in each of its targets. */
  readonly valuesNestInTargets: boolean;
}
