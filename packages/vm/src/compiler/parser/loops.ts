import { Token } from '../lexer/tokens';
import { enclosed, loopCondition } from '../resolver/operations';
import type { Item } from '../tree/expressions';
import { integerLiteral } from '../tree/literals';
import { Attribute } from '../tree/scopes';
import { StatementKind, type For, type Repeat, type While } from '../tree/statements';
import type { Parser } from './parser';

/** 'while' expression 'do' block 'end' */
export function parseWhile(parser: Parser): While {
  const { lexer, resolver } = parser;
  const { position } = lexer;
  lexer.advance();
  const scope = resolver.enter(true);
  const condition = loopCondition(parser.expression());
  const conditionEnd = lexer.mark;
  parser.expect(Token.Do, 'do');
  const body = parser.block();
  parser.expectCloser(Token.End, 'end', 'while', position);
  resolver.leave();
  return { kind: StatementKind.While, scope, condition, conditionEnd, body, end: lexer.mark };
}

/** 'repeat' block 'until' expression */
export function parseRepeat(parser: Parser): Repeat {
  const { lexer, resolver } = parser;
  const { position } = lexer;
  lexer.advance();
  const scope = resolver.enter(true);
  resolver.enter(false);
  const body = parser.statements();
  parser.expectCloser(Token.Until, 'until', 'repeat', position);
  const condition = loopCondition(parser.expression());
  resolver.leave();
  resolver.leave();
  return { kind: StatementKind.Repeat, scope, body, condition, end: lexer.mark };
}

/** 'for' (Name '=' range | Name {',' Name} 'in' list) 'do' block 'end' */
export function parseFor(parser: Parser): For {
  const { lexer, resolver, syntax } = parser;
  const keyword = lexer.position;
  lexer.advance();
  const firstName = parser.name();
  const isNumeric = lexer.token === Token.Assign;
  if (!isNumeric && lexer.token !== Token.Comma && lexer.token !== Token.In) lexer.failNear("'=' or 'in' expected");

  const scope = resolver.enter(true);
  const stateNames = isNumeric ? syntax.numericForState : syntax.genericForState;
  const state = stateNames.map((name) => resolver.declare(lexer.source.words.get(name)));
  const variables = [resolver.declare(firstName)];
  if (syntax.forVariableIsState) variables[0].attribute = Attribute.Const;
  while (!isNumeric && parser.accept(Token.Comma)) variables.push(resolver.declare(parser.name()));
  if (isNumeric) lexer.advance();
  else parser.expect(Token.In, 'in');
  const position = isNumeric ? keyword : lexer.position;
  const values = isNumeric ? parseRange(parser) : parser.list();
  const valuesEnd = lexer.mark;
  for (const variable of state) resolver.activate(variable);
  if (!isNumeric && syntax.genericForCloses) resolver.closeAtEnd();

  parser.expect(Token.Do, 'do');
  const doEnd = lexer.mark;
  resolver.enter(false);
  for (const variable of variables) resolver.activate(variable);
  const body = parser.block();
  resolver.leave();
  parser.expectCloser(Token.End, 'end', 'for', keyword);
  resolver.leave();
  const kind = isNumeric ? StatementKind.NumericFor : StatementKind.GenericFor;
  return { kind, scope, state, values, valuesEnd, variables, doEnd, body, position, end: lexer.mark };
}

/** range := expression ',' expression [',' expression] */
function parseRange(parser: Parser): Item {
  const { lexer } = parser;
  const bound = (): Item => ({ value: enclosed(parser.expression(), lexer.mark), mark: lexer.mark, next: undefined });
  const start = bound();
  parser.expect(Token.Comma, ',');
  const limit = (start.next = bound());
  limit.next = parser.accept(Token.Comma) ? bound() : { value: integerLiteral(1), mark: lexer.mark, next: undefined };
  return start;
}
