/**
 * Comparisons, `and`, `or` and `not`: as branches, and as values. `x = a < b or c and d` becomes
 *
 *             compare a, b; if true, jump to yes
 *             test c; if false, copy it to x and jump to done
 *             x = d; jump to done
 *     no:     x = false; skip
 *     yes:    x = true
 *     done:
 *
 * where the two loads are there only if some jump brings no value with it.
 */
import { Kind, type Comparison, type Expression, type Logical, type Mark } from '../tree/expressions';
import { isTruthy, lastOperand } from '../tree/literals';
import type { Jumps } from './code';
import type { Generator } from './generator';

/** Where the jumps go that can bring the value that they tested, and the register for it. */
interface Delivery {
  readonly register: number;
  readonly jumps: Jumps;
}

/** Adds to `jumps` those that are taken when the truth of `condition` is `sense`. Otherwise control goes straight on. */
export function branch(
  generator: Generator,
  condition: Expression,
  sense: boolean,
  jumps: Jumps,
  mark: Mark,
  delivery?: Delivery,
): void {
  let onwards: Jumps | undefined;
  for (; condition.kind === Kind.Logical; condition = condition.last) {
    if (condition.outcome === sense) passGuards(generator, condition, jumps, delivery);
    else passGuards(generator, condition, (onwards ??= []), undefined);
  }
  test(generator, condition, sense, jumps, mark, delivery);
  generator.code.land(onwards, mark);
}

function passGuards(generator: Generator, node: Logical, exits: Jumps, delivery: Delivery | undefined): void {
  const { guards, exitsOn } = node;
  for (let index = 0; index < guards.length; index++) {
    const { condition, operatorEnd } = guards[index];
    branch(generator, condition, exitsOn, exits, operatorEnd, node.keepsValue ? delivery : undefined);
  }
}

/** Runs the guards of an expression if none of them can exit, and gives what is left of it. */
export function passIdleGuards(generator: Generator, expression: Expression): Expression {
  while (expression.kind === Kind.Logical && !expression.canExitTrue && !expression.canExitFalse) {
    passGuards(generator, expression, [], undefined);
    expression = expression.last;
  }
  return expression;
}

/** `branch` for what has no guards. */
function test(
  generator: Generator,
  condition: Expression,
  sense: boolean,
  jumps: Jumps,
  mark: Mark,
  delivery: Delivery | undefined,
): void {
  const { code, format, top } = generator;
  if (condition.kind === Kind.Literal && isTruthy(condition) !== sense) {
    format.mention(generator, condition, mark);
  } else if (condition.kind === Kind.Comparison) {
    format.compare(generator, condition, sense);
    code.jump(jumps, condition.end);
  } else if (condition.kind === Kind.Not) {
    const register = generator.toRegister(condition.operand, condition.end);
    code.noteDiscardedLine(code.pc, generator.source.lines.lineAt(condition.end));
    code.emit(format.test(register, !sense), mark);
    code.jump(jumps, mark);
  } else {
    const register = generator.toRegister(condition, mark);
    const copies = delivery !== undefined && delivery.register !== register;
    code.emit(copies ? format.testAndCopy(delivery.register, register, sense) : format.test(register, sense), mark);
    code.jump(delivery === undefined ? jumps : delivery.jumps, mark);
  }
  generator.top = top;
}

/** @param beforeLast is called between the guards and the last operand */
export function conditionInto(
  generator: Generator,
  node: Comparison | Logical,
  target: number,
  mark: Mark,
  beforeLast: (() => void) | undefined,
): void {
  const { code, format } = generator;
  const yes: Jumps = [];
  const no: Jumps = [];
  const delivery: Delivery = { register: target, jumps: [] };
  let last: Expression = node;
  for (; last.kind === Kind.Logical; last = last.last) passGuards(generator, last, last.outcome ? yes : no, delivery);
  beforeLast?.();
  if (last.kind === Kind.Comparison) test(generator, last, true, yes, mark, undefined);
  else generator.into(last, target, mark);

  if (yes.length > 0 || no.length > 0) {
    const done: Jumps = [];
    if (last.kind !== Kind.Comparison) code.jump(done, mark);
    code.aim(no, code.emit(format.falseAndSkip(target), mark), mark);
    code.aim(yes, code.emit(format.loadTrue(target), mark), mark);
    code.land(done, mark);
  }
  if (delivery.jumps.length > 0) code.aim(delivery.jumps, code.label(), mark);
}

/**
 * `toRegister`, with an `action` that comes after all the code of the expression but the load of a final literal.
 * This is the order in which the reference lists the constants of some instructions.
 */
export function toRegisterAround(generator: Generator, expression: Expression, mark: Mark, action: () => void): number {
  expression = passIdleGuards(generator, expression);
  const last = lastOperand(expression);
  const literal = last.kind === Kind.NamedConstant ? last.literal : last;
  if (literal.kind !== Kind.Literal) {
    const register = generator.toRegister(expression, mark);
    action();
    return register;
  }
  const beforeLast = (): void => {
    generator.format.mention(generator, literal, mark);
    action();
  };
  if (expression.kind !== Kind.Logical) {
    beforeLast();
    return generator.push(literal, mark);
  }
  conditionInto(generator, expression, generator.top, mark, beforeLast);
  generator.reserve(1, mark);
  return generator.top - 1;
}
