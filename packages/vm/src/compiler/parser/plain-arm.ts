import { Token } from '../lexer/tokens';
import { loopCondition } from '../resolver/operations';
import type { Arm } from '../tree/statements';
import type { Parser } from './parser';

/** arm := expression 'then' block, in a version that tests the condition like a loop's, whatever the block starts with. */
export function parsePlainArm(parser: Parser): Arm {
  const { lexer } = parser;
  const condition = loopCondition(parser.expression());
  const thenEnd = lexer.mark;
  parser.expect(Token.Then, 'then');
  return { condition, thenEnd, jump: undefined, labels: undefined, bodyStart: lexer.mark, body: parser.block() };
}
