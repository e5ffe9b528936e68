/** The statements that take a list of values: declarations, assignments and `return`. */
import { Token } from '../lexer/tokens';
import { knownValue } from '../resolver/operations';
import { HALTED, Kind, type Expression, type Item, type Word } from '../tree/expressions';
import { Attribute, type Variable } from '../tree/scopes';
import { StatementKind, type Local, type Return, type Statement, type Target } from '../tree/statements';
import { parsePath, parseSuffixes } from './operands';
import type { Parser } from './parser';

/** 'local' Name [attribute] {',' Name [attribute]} ['=' list], from the first name on. */
export function parseLocal(parser: Parser, shared: Attribute): Local {
  const { lexer, resolver } = parser;
  const variables = [parseDeclaration(parser, shared, undefined)];
  while (parser.accept(Token.Comma)) variables.push(parseDeclaration(parser, shared, variables));
  const values = parser.accept(Token.Assign) ? parser.list() : undefined;

  const last = variables[variables.length - 1];
  if (last.attribute === Attribute.Const) {
    const own = variables.slice(1).reduce((item) => item?.next, values);
    if (own !== undefined && own.next === undefined) last.constant = knownValue(own.value);
  }
  const end = lexer.mark;
  for (let index = 0; index < variables.length; index++) resolver.activate(variables[index]);
  return { kind: StatementKind.Local, variables, values, end };
}

/** Name [attribute] */
function parseDeclaration(parser: Parser, shared: Attribute, earlier: readonly Variable[] | undefined): Variable {
  const variable = parser.resolver.declare(parser.name());
  variable.attribute = parseAttribute(parser, shared);
  if (variable.attribute === Attribute.Close && earlier?.some(({ attribute }) => attribute === Attribute.Close)) {
    parser.lexer.fail('multiple to-be-closed variables in local list');
  }
  return variable;
}

/** attribute := '<' Name '>' */
export function parseAttribute(parser: Parser, otherwise: Attribute): Attribute {
  if (!parser.syntax.hasAttributes || !parser.accept(Token.Less)) return otherwise;
  const { value: name } = parser.name();
  parser.expect(Token.Greater, '>');
  if (name === 'const') return Attribute.Const;
  if (name === 'close') return Attribute.Close;
  parser.lexer.fail(`unknown attribute '${name}'`);
  return otherwise;
}

/**
 * call | path {',' path} '=' list
 * @param name starts the statement, if that has been consumed
 */
export function parseAssignmentOrCall(parser: Parser, name?: Word): Statement {
  const { lexer, depth } = parser;
  let targets: Item<Target> | undefined;
  let last: Item<Target> | undefined;
  let count = 0;
  do {
    const isEnclosed = lexer.token === Token.OpenParenthesis;
    const path = name && !last ? parseSuffixes(parser, parser.resolver.name(name), lexer.position) : parsePath(parser);
    const { mark } = lexer;
    if (last !== undefined) parser.countTarget(++count);
    else if (!parser.startsAssignment(path)) {
      if (path.kind === Kind.Call && path.isMultiple) return { kind: StatementKind.Call, call: path };
      return refuse(parser, targets, path);
    }
    if (path.kind === Kind.Local && isEnclosed) return refuse(parser, targets, path);
    if (path.kind === Kind.NamedConstant || isTarget(path)) parser.resolver.checkWritable(path);
    if (!isTarget(path)) return refuse(parser, targets, path);

    const item: Item<Target> = { value: path, mark, next: undefined };
    if (last === undefined) targets = last = item;
    else last = last.next = item;
  } while (parser.accept(Token.Comma));

  if (!parser.syntax.valuesNestInTargets) parser.depth = depth;
  parser.expect(Token.Assign, '=');
  return { kind: StatementKind.Assignment, targets, values: parser.list(), end: lexer.mark };
}

function isTarget(path: Expression): path is Target {
  return path.kind === Kind.Local || ((path.kind === Kind.Index || path.kind === Kind.Upvalue) && path.readAt === 0);
}

/** Halts, but keeps what was read in the tree, where the generator may find an earlier error. */
function refuse({ lexer }: Parser, targets: Item<Target> | undefined, value: Expression): Statement {
  lexer.failNear('syntax error');
  return { kind: StatementKind.Assignment, targets, values: { value, mark: HALTED, next: undefined }, end: HALTED };
}

/** 'return' [list] [';'] */
export function parseReturn(parser: Parser): Return {
  const { lexer, resolver } = parser;
  lexer.advance();
  const values = parser.isAtBlockEnd() || lexer.token === Token.Semicolon ? undefined : parser.list();
  const end = lexer.mark;
  parser.accept(Token.Semicolon);
  return { kind: StatementKind.Return, values, allowsTailCall: !resolver.scope.hasPendingClose, end };
}
