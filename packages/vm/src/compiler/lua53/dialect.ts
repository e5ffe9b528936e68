import type { Dialect } from '../dialect';
import { Generator53 } from './generator';
import { Scope53 } from './scope';

/** The reference's limit of nested C calls. Its commands have used one before they compile. */
const MAX_LEVELS = 200;

export const LUA_53: Dialect = {
  openFunction: (lexer, parent, line) => new Scope53(new Generator53(lexer), parent, line),
  checkDepth(depth, scope) {
    if (depth >= MAX_LEVELS) scope.failLimit('C levels', MAX_LEVELS);
  },
  maxCodePoint: 0x10ffff,
  numeralsTakeLetter: false,
  hasAttributes: false,
  linesFromFirstToken: true,
  testsJumpToLabels: true,
  numericLoopState: ['(for index)', '(for limit)', '(for step)'],
  genericLoopState: ['(for generator)', '(for state)', '(for control)'],
};
