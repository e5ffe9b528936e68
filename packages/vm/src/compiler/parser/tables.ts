/**
 * Table constructors. A data file is one huge constructor, whose tree must not be held at once. So when one grows
 * large, the parser skims to its closing brace and finishes the statement. The fields between are parsed one by one as
 * the generator asks for them.
 *
 * Upvalues are numbered in the order of their first use. So if such fields use any, in a function that has gained some
 * since, the numbers may be wrong, and the chunk is compiled again with more caution. The main function gains none.
 */
import { skimToClosingBrace } from '../lexer/skim';
import { Token } from '../lexer/tokens';
import { enclosed } from '../resolver/operations';
import { rebind } from '../resolver/resolver';
import { Kind, type Expression, type Field, type Table } from '../tree/expressions';
import type { FunctionScope } from '../tree/scopes';
import type { Parser } from './parser';

/** After this many bytes, a constructor is large. */
const LARGE = 0x4000;
/** The same outside the main function, where it is more likely to be code than data. */
const LARGE_IN_FUNCTION = 0x40000;

/** Thrown if fields should not have waited. */
export class UpvaluesOutOfOrder extends Error {}

/** table := '{' [field {(',' | ';') field} [',' | ';']] '}' */
export function parseTable(parser: Parser): Table {
  const { lexer } = parser;
  const { mark: start, start: opener, position } = lexer;
  lexer.advance();
  let fields: Field | undefined;
  let nextField: Table['nextField'];
  if (lexer.token !== Token.CloseBrace) {
    for (let last = (fields = parseField(parser)); !last.isLast; last = last.next = parseField(parser)) {
      const length = lexer.mark - opener;
      if (length < LARGE || lexer.isHalted) continue;
      if (!parser.resolver.isInMainFunction && (length < LARGE_IN_FUNCTION || lexer.source.isCautious)) continue;
      nextField = postponeFields(parser, opener);
      break;
    }
  }
  parser.expectCloser(Token.CloseBrace, '}', '{', position);
  return { kind: Kind.Table, start, fields, nextField, end: lexer.mark };
}

/** field := '[' expression ']' '=' expression | Name '=' expression | expression, with the separator after it. */
function parseField(parser: Parser): Field {
  const { lexer } = parser;
  const { token, word } = lexer;
  if (token === Token.OpenBracket) {
    lexer.advance();
    const key = enclosed(parser.expression(), lexer.mark);
    const keyEnd = lexer.mark;
    parser.expect(Token.CloseBracket, ']');
    return parseKeyedValue(parser, key, keyEnd);
  }
  if (token !== Token.Name) return listItem(parser, parser.expression());
  lexer.advance();
  if (lexer.token === Token.Assign) return parseKeyedValue(parser, word, lexer.mark);
  lexer.noteLookahead();
  return listItem(parser, parser.expressionAfter(word));
}

function parseKeyedValue(parser: Parser, key: Expression, keyEnd: number): Field {
  const { lexer } = parser;
  parser.expect(Token.Assign, '=');
  const valueStart = lexer.mark;
  const value = parser.expression();
  return { key, keyEnd, valueStart, value, end: lexer.mark, isLast: !continues(parser), next: undefined };
}

function listItem(parser: Parser, value: Expression): Field {
  const isLast = !continues(parser);
  return { key: undefined, keyEnd: 0, valueStart: 0, value, end: parser.lexer.mark, isLast, next: undefined };
}

/** Consumes a separator, and tells whether a field must follow. */
function continues({ lexer }: Parser): boolean {
  if (lexer.token !== Token.Comma && lexer.token !== Token.Semicolon) return false;
  lexer.advance();
  return (lexer.token as Token) !== Token.CloseBrace;
}

/** Those of a function and of all around it. */
function countUpvalues({ upvalues, parent }: FunctionScope): number {
  return upvalues.length + (parent === undefined ? 0 : countUpvalues(parent));
}

/** Moves the parser to the closing brace, and gives the function that parses the fields up to there. */
function postponeFields(parser: Parser, opener: number): () => Field | undefined {
  const { lexer, resolver, depth } = parser;
  const { source, mark: start } = lexer;
  const { scope, innermost } = resolver;
  const closers = (parser.closers ??= new Map());
  lexer.skipTo(closers.get(opener) ?? skimToClosingBrace(source, start, LARGE, closers));

  let reader: Parser | undefined;
  let isDone = false;
  const upvalueCount = countUpvalues(scope.owner);
  let safeLookups = Infinity;
  return () => {
    if (reader === undefined) {
      rebind(resolver.innermost, innermost);
      reader = parser.fork(start, scope, innermost, depth);
      if (countUpvalues(scope.owner) > upvalueCount) safeLookups = scope.owner.lookups;
    }
    if (scope.owner.lookups > safeLookups) throw new UpvaluesOutOfOrder();
    if (!isDone) {
      const field = parseField(reader);
      isDone = field.isLast;
      if (isDone && reader.lexer.token !== Token.CloseBrace) reader.expectCloser(Token.CloseBrace, '}', '{', opener);
      return field;
    }
    if (reader.lexer.isHalted) throw source.failure;
    rebind(innermost, resolver.innermost);
    return undefined;
  };
}
