/** Makes the nodes of operators, and works out on the way what is known at compile time. */
import {
  Kind,
  LiteralType,
  type ArithmeticOperator,
  type Expression,
  type Literal,
  type Logical,
  type Mark,
  type Relation,
  type UnaryOperator,
} from '../tree/expressions';
import { FALSE, isNumeral, isTruthy, lastOperand, NIL, TRUE } from '../tree/literals';
import { foldArithmetic, foldUnary, type Folding } from './folding';

/** An expression as an operand, where the name of a constant no longer matters. */
export function asOperand(expression: Expression): Expression {
  return expression.kind === Kind.NamedConstant ? expression.literal : expression;
}

/** An expression as if in parentheses that end at `end`: one value, read by then. */
export function enclosed(expression: Expression, end: Mark): Expression {
  switch (expression.kind) {
    case Kind.NamedConstant:
      return expression.literal;
    case Kind.Upvalue: {
      const { variable, index, readAt } = expression;
      return { kind: Kind.Upvalue, variable, index, readAt: readAt || end };
    }
    case Kind.Index:
      expression.readAt ||= end;
      return expression;
    case Kind.Call:
    case Kind.Vararg:
      expression.isMultiple = false;
      return expression;
    default:
      return expression;
  }
}

/** The value of an expression, if it is known. It may still have guards to run, as `x and nil or 1` has. */
export function knownValue(expression: Expression): Literal | undefined {
  if (expression.kind === Kind.Literal) return expression;
  if (expression.kind === Kind.NamedConstant) return expression.literal;
  if (expression.kind !== Kind.Logical || expression.canExitTrue || expression.canExitFalse) return undefined;
  return knownValue(expression.last);
}

/** A folded result, after the guards that a numeral operand has. */
function after(operand: Expression, result: Expression, end: Mark): Expression {
  return operand.kind === Kind.Logical ? logical(false, operand, end, result, end) : result;
}

export function unary(
  operator: UnaryOperator,
  operatorEnd: Mark,
  operand: Expression,
  end: Mark,
  folding?: Folding,
): Expression {
  const known = knownValue(operand);
  const folded = known !== undefined && isNumeral(known) ? (folding?.unary ?? foldUnary)(operator, known) : undefined;
  if (folded !== undefined) return after(operand, folded, end);
  return { kind: Kind.Unary, operator, operatorEnd, operand: asOperand(operand), end };
}

export function arithmetic(
  operator: ArithmeticOperator,
  left: Expression,
  operatorEnd: Mark,
  right: Expression,
  end: Mark,
  folding?: Folding,
): Expression {
  const a = knownValue(left);
  const b = a && knownValue(right);
  const folded =
    a && b && isNumeral(a) && isNumeral(b) ? (folding?.arithmetic ?? foldArithmetic)(operator, a, b) : undefined;
  if (folded !== undefined) return after(left, after(right, folded, end), end);
  return { kind: Kind.Arithmetic, operator, left: asOperand(left), operatorEnd, right: asOperand(right), end };
}

export function concat(left: Expression, operatorEnd: Mark, right: Expression, end: Mark): Expression {
  return { kind: Kind.Concat, left, operatorEnd, right, end };
}

export function comparison(
  relation: Relation,
  isNegated: boolean,
  left: Expression,
  operatorEnd: Mark,
  right: Expression,
  end: Mark,
): Expression {
  return {
    kind: Kind.Comparison,
    relation,
    isNegated,
    left: asOperand(left),
    operatorEnd,
    right: asOperand(right),
    end,
  };
}

function canExit(expression: Expression, outcome: boolean): boolean {
  return expression.kind === Kind.Logical && (outcome ? expression.canExitTrue : expression.canExitFalse);
}

/** `left and right`, or with `exitsOn`, `left or right`. A chain of one operator is one node, however long. */
export function logical(exitsOn: boolean, left: Expression, operatorEnd: Mark, right: Expression, end: Mark): Logical {
  left = asOperand(left);
  const last = enclosed(right, end);
  const tested = lastOperand(left);
  const leftExits = canExit(left, exitsOn) || tested.kind !== Kind.Literal || isTruthy(tested) === exitsOn;
  const canExitTrue = (exitsOn && leftExits) || canExit(last, true);
  const canExitFalse = (!exitsOn && leftExits) || canExit(last, false);
  if (left.kind !== Kind.Logical || left.exitsOn !== exitsOn || !left.keepsValue) {
    const guards = [{ condition: left, operatorEnd }];
    return { kind: Kind.Logical, guards, exitsOn, outcome: exitsOn, keepsValue: true, last, canExitTrue, canExitFalse };
  }
  left.guards.push({ condition: left.last, operatorEnd });
  left.last = last;
  left.canExitTrue = canExitTrue;
  left.canExitFalse = canExitFalse;
  return left;
}

export function negation(expression: Expression, end: Mark): Expression {
  const operand = asOperand(expression);
  switch (operand.kind) {
    case Kind.Literal: {
      const result = isTruthy(operand) ? FALSE : TRUE;
      if (operand.type === LiteralType.String) return { ...result, origin: operand };
      return operand.type === LiteralType.Boolean && operand.origin ? { ...result, origin: operand.origin } : result;
    }
    case Kind.Comparison: {
      const { relation, isNegated, left, operatorEnd, right } = operand;
      return comparison(relation, !isNegated, left, operatorEnd, right, operand.end);
    }
    case Kind.Logical: {
      const { canExitTrue, canExitFalse } = operand;
      operand.outcome = !operand.outcome;
      operand.keepsValue = false;
      operand.last = negation(operand.last, end);
      operand.canExitTrue = canExitFalse;
      operand.canExitFalse = canExitTrue;
      return operand;
    }
    default:
      return { kind: Kind.Not, operand, end };
  }
}

/** The condition of a loop, where a final `nil` counts as `false`. */
export function loopCondition(condition: Expression): Expression {
  if (condition.kind === Kind.Logical) condition.last = loopCondition(condition.last);
  return condition === NIL ? FALSE : asOperand(condition);
}
