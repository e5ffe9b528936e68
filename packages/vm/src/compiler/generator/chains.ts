/**
 * `a + b + c` and `a.b(c).d` are trees that lean left, to any depth. Each link starts by pushing the one before it, so
 * they can be computed from the far end into one register, with no recursion.
 */
import { Kind, type Expression, type Mark } from '../tree/expressions';
import type { Generator } from './generator';

interface Link {
  readonly operand: Expression;
  readonly mark: Mark;
}

/** The first operand of an expression that can be a link, and when it is needed. */
function firstOperand(expression: Expression): Link | undefined {
  switch (expression.kind) {
    case Kind.Index:
      return { operand: expression.object, mark: expression.objectEnd };
    case Kind.Call:
      return { operand: expression.callee, mark: expression.calleeEnd };
    case Kind.Arithmetic:
    case Kind.Comparison:
      return { operand: expression.left, mark: expression.operatorEnd };
    default:
      return undefined;
  }
}

/** Computes the links before the last, which is `chain` itself. */
export function computeChain(generator: Generator, chain: Expression): void {
  const links: Link[] = [];
  for (let link = firstOperand(chain); link !== undefined; link = firstOperand(link.operand)) links.push(link);
  // The operand at the far end is no link. It may be a variable or a constant, and need no register.
  links.pop();
  for (const { operand, mark } of links.reverse()) {
    generator.into(operand, generator.top, mark);
    generator.computed = operand;
  }
}
