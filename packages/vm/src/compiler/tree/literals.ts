import {
  Kind,
  LiteralType,
  type BooleanLiteral,
  type Expression,
  type FloatLiteral,
  type IntegerLiteral,
  type Literal,
  type Numeral,
} from './expressions';

export const NIL: Literal = { kind: Kind.Literal, type: LiteralType.Nil, value: undefined };
export const TRUE: BooleanLiteral = { kind: Kind.Literal, type: LiteralType.Boolean, value: true };
export const FALSE: BooleanLiteral = { kind: Kind.Literal, type: LiteralType.Boolean, value: false };

export function integerLiteral(value: number | bigint): IntegerLiteral {
  return { kind: Kind.Literal, type: LiteralType.Integer, value };
}

export function floatLiteral(value: number): FloatLiteral {
  return { kind: Kind.Literal, type: LiteralType.Float, value };
}

/** The literal of an integer's low 64 bits. */
export function wrappedInteger(value: bigint): IntegerLiteral {
  const wrapped = BigInt.asIntN(64, value);
  return integerLiteral(Number.isSafeInteger(Number(wrapped)) ? Number(wrapped) : wrapped);
}

export function isNumeral(expression: Expression): expression is Numeral {
  return (
    expression.kind === Kind.Literal &&
    (expression.type === LiteralType.Integer || expression.type === LiteralType.Float)
  );
}

export function isTruthy({ value }: Literal): boolean {
  return value !== undefined && value !== false;
}

/** What gives an expression its value when none of its guards exits. */
export function lastOperand(expression: Expression): Expression {
  while (expression.kind === Kind.Logical) expression = expression.last;
  return expression;
}
