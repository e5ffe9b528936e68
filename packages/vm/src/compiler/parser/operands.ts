/** What binary operators stand between: literals, unary operations, and names with their suffixes. */
import { Token } from '../lexer/tokens';
import { enclosed, negation, unary } from '../resolver/operations';
import { Kind, type Expression, type Index, type Item, type UnaryOperator, type Word } from '../tree/expressions';
import { FALSE, NIL, TRUE } from '../tree/literals';
import { parseFunction } from './functions';
import { Precedence } from './operators';
import type { Parser } from './parser';
import { parseTable } from './tables';

export function parseOperand(parser: Parser): Expression {
  const { lexer } = parser;
  const { token, word, position } = lexer;
  switch (token) {
    case Token.Name:
      lexer.advance();
      return parseSuffixes(parser, parser.resolver.name(word), position);
    case Token.String:
      lexer.advance();
      return word;
    case Token.Numeral:
      return consumed(parser, lexer.numeral);
    case Token.Nil:
      return consumed(parser, NIL);
    case Token.True:
      return consumed(parser, TRUE);
    case Token.False:
      return consumed(parser, FALSE);
    case Token.OpenBrace:
      return parseTable(parser);
    case Token.Function:
      lexer.advance();
      return parseFunction(parser, lexer.position, false);
    case Token.Ellipsis:
      parser.resolver.useVarargs();
      return consumed(parser, { kind: Kind.Vararg, start: lexer.mark, end: lexer.position, isMultiple: true });
    case Token.Not:
      lexer.advance();
      return negation(parser.expression(Precedence.Unary), lexer.mark);
    case Token.Minus:
      return parseUnary(parser, 'negate');
    case Token.Tilde:
      return parseUnary(parser, 'bitNot');
    case Token.Hash:
      return parseUnary(parser, 'length');
    default:
      return parsePath(parser);
  }
}

function consumed({ lexer }: Parser, expression: Expression): Expression {
  lexer.advance();
  return expression;
}

function parseUnary(parser: Parser, operator: UnaryOperator): Expression {
  const { lexer } = parser;
  lexer.advance();
  return unary(operator, lexer.mark, parser.expression(Precedence.Unary), lexer.mark, parser.syntax.folding);
}

/** path := (Name | '(' expression ')') {suffix} */
export function parsePath(parser: Parser): Expression {
  const { lexer } = parser;
  const { token, word, position } = lexer;
  if (token !== Token.Name && token !== Token.OpenParenthesis) {
    lexer.failNear('unexpected symbol');
    return NIL;
  }
  lexer.advance();
  if (token === Token.Name) return parseSuffixes(parser, parser.resolver.name(word), position);
  const inner = parser.expression();
  parser.expectCloser(Token.CloseParenthesis, ')', '(', position);
  return parseSuffixes(parser, enclosed(inner, lexer.mark), position);
}

/**
 * suffix := '.' Name | '[' expression ']' | [':' Name] arguments
 * @param position is on the line where the path starts
 */
export function parseSuffixes(parser: Parser, path: Expression, position: number): Expression {
  const { lexer } = parser;
  for (;;) {
    switch (lexer.token) {
      case Token.Dot:
        path = parser.member(path);
        break;
      case Token.OpenBracket:
        path = parseSubscript(parser, path);
        break;
      case Token.Colon:
        lexer.advance();
        path = parseCall(parser, path, parser.name(), position);
        break;
      case Token.OpenParenthesis:
      case Token.OpenBrace:
      case Token.String:
        path = parseCall(parser, path, undefined, position);
        break;
      default:
        return path;
    }
  }
}

function parseSubscript(parser: Parser, object: Expression): Index {
  const { lexer } = parser;
  const objectEnd = lexer.mark;
  lexer.advance();
  const key = enclosed(parser.expression(), lexer.mark);
  const keyEnd = lexer.mark;
  parser.expect(Token.CloseBracket, ']');
  return { kind: Kind.Index, object, objectEnd, key, keyEnd, end: lexer.mark, readAt: 0 };
}

/** arguments := '(' [list] ')' | table | String */
function parseCall(parser: Parser, callee: Expression, method: Word | undefined, pathPosition: number): Expression {
  const { lexer } = parser;
  const { token, mark: calleeEnd } = lexer;
  const position = parser.syntax.callLine === 'arguments' ? lexer.position : pathPosition;
  let items: Item | undefined;
  if (token === Token.OpenParenthesis) {
    parser.openArguments();
    if (lexer.token !== Token.CloseParenthesis) items = parser.list();
    parser.expectCloser(Token.CloseParenthesis, ')', '(', position);
    let last = items;
    while (last?.next !== undefined) last = last.next;
    if (last !== undefined) last.mark = lexer.mark;
  } else if (token === Token.String || token === Token.OpenBrace) {
    items = { value: parseOperand(parser), mark: lexer.mark, next: undefined };
  } else {
    lexer.failNear('function arguments expected');
  }
  return { kind: Kind.Call, callee, method, calleeEnd, arguments: items, position, end: lexer.mark, isMultiple: true };
}
