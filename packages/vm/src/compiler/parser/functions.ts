import { Token } from '../lexer/tokens';
import { Kind, type FunctionExpression, type Word } from '../tree/expressions';
import type { Variable } from '../tree/scopes';
import { StatementKind, type LocalFunction, type Statement } from '../tree/statements';
import type { Parser } from './parser';

/**
 * function := '(' [Name {',' Name} [',' '...'] | '...'] ')' block 'end'
 * @param position is on the line where it is said to be defined
 */
export function parseFunction(parser: Parser, position: number, isMethod: boolean): FunctionExpression {
  const { lexer, resolver } = parser;
  const outer = resolver.enterFunction(position);
  const scope = resolver.scope.owner;
  const parameters: Variable[] = [];
  parser.expect(Token.OpenParenthesis, '(');
  if (isMethod) addParameter(parser, parameters, lexer.source.words.get('self'));
  if (lexer.token !== Token.CloseParenthesis) {
    do {
      if (lexer.token === Token.Name) addParameter(parser, parameters, parser.name());
      else if (parser.accept(Token.Ellipsis)) scope.isVararg = true;
      else lexer.failNear("<name> or '...' expected");
    } while (!scope.isVararg && parser.accept(Token.Comma));
    if (scope.isVararg) parser.varargParameter();
  }
  const parametersEnd = lexer.mark;
  parser.expect(Token.CloseParenthesis, ')');
  const body = parser.statements();
  parser.expectCloser(Token.End, 'end', 'function', position);
  const end = lexer.mark;
  resolver.leave(outer);
  return { kind: Kind.Function, scope, parameters, parametersEnd, body, end };
}

function addParameter({ resolver }: Parser, parameters: Variable[], name: Word): void {
  const parameter = resolver.declare(name);
  resolver.activate(parameter);
  parameters.push(parameter);
}

/** 'local' 'function' Name function, from the name on. */
export function parseLocalFunction(parser: Parser): LocalFunction {
  const { lexer, resolver } = parser;
  const variable = resolver.declare(parser.name());
  resolver.activate(variable);
  return { kind: StatementKind.LocalFunction, variable, value: parseFunction(parser, lexer.position, false) };
}

/** 'function' Name {'.' Name} [':' Name] function */
export function parseFunctionStatement(parser: Parser): Statement {
  const { lexer, resolver } = parser;
  const { position } = lexer;
  lexer.advance();
  let target = resolver.name(parser.name());
  while (lexer.token === Token.Dot) target = parser.member(target);
  const isMethod = lexer.token === Token.Colon;
  if (isMethod) target = parser.member(target);
  if (parser.syntax.checksTargetBeforeBody) resolver.checkWritable(target);
  const value = parseFunction(parser, position, isMethod);
  resolver.checkWritable(target);
  if (target.kind === Kind.NamedConstant) target = target.variable;
  return { kind: StatementKind.Function, target, value, position };
}
