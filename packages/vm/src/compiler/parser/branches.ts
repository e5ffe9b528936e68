/** `if`, jumps and labels. */
import { Token } from '../lexer/tokens';
import { defineLabel, gatherArrivals, resolveJump } from '../resolver/labels';
import { asOperand } from '../resolver/operations';
import type { Label } from '../tree/scopes';
import { StatementKind, type Arm, type Goto, type If, type Labels } from '../tree/statements';
import type { Parser } from './parser';

/** 'if' arm {'elseif' arm} ['else' block] 'end' */
export function parseIf(parser: Parser): If {
  const { lexer } = parser;
  const { position } = lexer;
  lexer.advance();
  const arms = [parser.arm()];
  while (parser.accept(Token.Elseif)) arms.push(parser.arm());
  const otherwise = parser.accept(Token.Else) ? parser.block() : undefined;
  parser.expectCloser(Token.End, 'end', 'if', position);
  return { kind: StatementKind.If, arms, otherwise, end: lexer.mark };
}

/** arm := expression 'then' block */
export function parseArm(parser: Parser): Arm {
  const { lexer, resolver } = parser;
  const condition = asOperand(parser.expression());
  parser.expect(Token.Then, 'then');
  const thenEnd = lexer.mark;
  resolver.enter(false);
  const jump = lexer.token === Token.Break || lexer.token === Token.Goto ? parseJump(parser) : undefined;
  const labels = jump && parser.afterArmJump();
  const arm = { condition, thenEnd, jump, labels, bodyStart: lexer.mark, body: parser.statements() };
  resolver.leave();
  return arm;
}

/** 'break' | 'goto' Name */
export function parseJump(parser: Parser): Goto {
  const { lexer, syntax } = parser;
  const { token, mark: before, position: keyword } = lexer;
  lexer.advance();
  const position = token === Token.Goto && syntax.gotoLine === 'name' ? lexer.position : keyword;
  const name = token === Token.Goto ? parser.name() : undefined;
  return resolveJump(parser.resolver, name, position, syntax.jumpLine === 'before' ? before : lexer.mark);
}

/** '::' Name '::' {';' | '::' Name '::'}. Each label counts as nested in the one before it. */
export function parseLabels(parser: Parser): Labels {
  const { lexer, resolver } = parser;
  const definitions: (() => Label)[] = [];
  do {
    const { position } = lexer;
    if (definitions.length > 0) parser.descend();
    lexer.advance();
    const name = parser.name();
    const defined = parser.syntax.labelCheck === 'immediate' ? defineLabel(resolver, name, position) : undefined;
    definitions.unshift(() => defined ?? defineLabel(resolver, name, position));
    parser.expect(Token.DoubleColon, '::');
    while (lexer.token === Token.Semicolon) parser.statement();
  } while (lexer.token === Token.DoubleColon);

  // The condition after `until` still sees the variables of the block.
  const endsScope = parser.isAtBlockEnd() && lexer.token !== Token.Until;
  const labels = definitions.map((define) => {
    const label = define();
    gatherArrivals(resolver, label, endsScope);
    return label;
  });
  return { kind: StatementKind.Labels, labels, end: lexer.mark };
}
