/** Binary operators, by precedence climbing. Only a right operand recurses, so a chain may have any length. */
import { Operator } from '../../numbers/operators';
import { Token } from '../lexer/tokens';
import type { Folding } from '../resolver/folding';
import { arithmetic, comparison, concat, logical } from '../resolver/operations';
import type { ArithmeticOperator, Expression, Mark, Relation } from '../tree/expressions';
import type { Parser } from './parser';

export const enum Precedence {
  Or = 1,
  And = 2,
  Comparison = 3,
  BitOr = 4,
  BitXor = 5,
  BitAnd = 6,
  Shift = 7,
  Concat = 8,
  Sum = 9,
  Product = 10,
  Unary = 11,
  Power = 12,
}

type Build = (left: Expression, operatorEnd: Mark, right: Expression, end: Mark, folding?: Folding) => Expression;

interface Infix {
  readonly precedence: Precedence;
  /** Operators that bind tighter than this belong to the right operand. */
  readonly floor: number;
  readonly build: Build;
}

const toLeft = (precedence: Precedence, build: Build): Infix => ({ precedence, floor: precedence, build });
const toRight = (precedence: Precedence, build: Build): Infix => ({ precedence, floor: precedence - 1, build });
const computes = (operator: ArithmeticOperator): Build => arithmetic.bind(undefined, operator);
const compares = (relation: Relation, isNegated = false): Infix =>
  toLeft(Precedence.Comparison, comparison.bind(undefined, relation, isNegated));

export const INFIXES: Readonly<Partial<Record<Token, Infix>>> = {
  [Token.Or]: toLeft(Precedence.Or, logical.bind(undefined, true)),
  [Token.And]: toLeft(Precedence.And, logical.bind(undefined, false)),
  [Token.Equal]: compares('=='),
  [Token.NotEqual]: compares('==', true),
  [Token.Less]: compares('<'),
  [Token.LessEqual]: compares('<='),
  [Token.Greater]: compares('>'),
  [Token.GreaterEqual]: compares('>='),
  [Token.Bar]: toLeft(Precedence.BitOr, computes(Operator.BitOr)),
  [Token.Tilde]: toLeft(Precedence.BitXor, computes(Operator.BitXor)),
  [Token.Ampersand]: toLeft(Precedence.BitAnd, computes(Operator.BitAnd)),
  [Token.ShiftLeft]: toLeft(Precedence.Shift, computes(Operator.ShiftLeft)),
  [Token.ShiftRight]: toLeft(Precedence.Shift, computes(Operator.ShiftRight)),
  [Token.DoubleDot]: toRight(Precedence.Concat, concat),
  [Token.Plus]: toLeft(Precedence.Sum, computes(Operator.Add)),
  [Token.Minus]: toLeft(Precedence.Sum, computes(Operator.Subtract)),
  [Token.Star]: toLeft(Precedence.Product, computes(Operator.Multiply)),
  [Token.Slash]: toLeft(Precedence.Product, computes(Operator.Divide)),
  [Token.DoubleSlash]: toLeft(Precedence.Product, computes(Operator.FloorDivide)),
  [Token.Percent]: toLeft(Precedence.Product, computes(Operator.Modulo)),
  [Token.Caret]: toRight(Precedence.Power, computes(Operator.Power)),
};

/** Extends an operand by the operators that follow it and bind tighter than `floor`. */
export function parseOperators(parser: Parser, left: Expression, floor: number): Expression {
  const { lexer } = parser;
  for (;;) {
    const infix = INFIXES[lexer.token];
    if (infix === undefined || infix.precedence <= floor) return left;
    lexer.advance();
    left = infix.build(left, lexer.mark, parser.expression(infix.floor), lexer.mark, parser.syntax.folding);
  }
}
