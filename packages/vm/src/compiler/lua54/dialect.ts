import { CompileError } from '../compile-error';
import type { Dialect } from '../dialect';
import { Generator54 } from './generator';
import { Scope54 } from './scope';

/** The reference allows 200 levels of nested C calls, of which its commands have used some before they compile. */
const MAX_DEPTH = 198;
const STATE = '(for state)';

export const LUA_54: Dialect = {
  openFunction: (lexer, parent, line) => new Scope54(new Generator54(lexer), parent, line),
  checkDepth(depth, scope) {
    if (depth > MAX_DEPTH) throw new CompileError('C stack overflow', scope.code.lexer.line);
  },
  maxCodePoint: 0x7fffffff,
  numeralsTakeLetter: true,
  hasAttributes: true,
  linesFromFirstToken: false,
  testsJumpToLabels: false,
  numericLoopState: [STATE, STATE, STATE],
  genericLoopState: [STATE, STATE, STATE, STATE],
};
