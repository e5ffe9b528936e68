import type { Scope } from '../tree/scopes';
import { StatementKind, type For, type Goto, type Repeat, type While } from '../tree/statements';
import { pushValues } from './calls';
import type { Jumps } from './code';
import { branch } from './conditions';
import type { Generator } from './generator';

/** A generic `for` copies the function and its two arguments above its state, to call it there. */
const ITERATOR_CALL_SIZE = 3;

export function generateWhile(generator: Generator, { scope, condition, conditionEnd, body, end }: While): void {
  const { code } = generator;
  const start = code.label();
  const exits: Jumps = [];
  const again: Jumps = [];
  branch(generator, condition, false, exits, conditionEnd);
  generator.block(body);
  code.jump(again, body.end);
  code.aim(again, start, body.end);
  leaveLoop(generator, scope, end);
  code.land(exits, end);
}

export function generateRepeat(generator: Generator, { scope, body, condition, end }: Repeat): void {
  const { code } = generator;
  const start = code.label();
  const again: Jumps = [];
  generator.statements(body);
  branch(generator, condition, false, again, end);
  code.aim(generator.format.leaveRepeat(generator, body.scope, again, end), start, end);
  leaveLoop(generator, scope, end);
}

export function generateFor(generator: Generator, loop: For): void {
  const { state, valuesEnd, variables, doEnd, body } = loop;
  const base = generator.top;
  pushValues(generator, loop.values, state.length + (generator.source.syntax.forVariableIsState ? 1 : 0), valuesEnd);
  generator.top = base + state.length;
  for (const variable of state) generator.declare(variable, valuesEnd);
  if (loop.kind === StatementKind.GenericFor) {
    generator.reserve(ITERATOR_CALL_SIZE, valuesEnd);
    generator.top -= ITERATOR_CALL_SIZE;
  }
  generator.format.forLoop(generator, loop, base, () => {
    for (const variable of variables) generator.declare(variable, doEnd);
    generator.reserve(variables.length, doEnd);
    generator.block(body);
    generator.format.leaveScope(generator, variables[0].scope, body.end);
  });
  leaveLoop(generator, loop.scope, loop.end);
}

/** The `break`s land before the loop's own state is closed. */
function leaveLoop(generator: Generator, scope: Scope, end: number): void {
  const { format } = generator;
  if (format.leaveLoop !== undefined) return format.leaveLoop(generator, scope, end);
  generator.release(scope.level);
  if (!format.land(generator, scope.breaks as Goto[], scope, end)) format.leaveScope(generator, scope, end);
}
