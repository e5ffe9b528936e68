/** `if`, jumps and labels. */
import type { Arm, Goto, If, Labels } from '../tree/statements';
import type { Jumps } from './code';
import { branch } from './conditions';
import type { Generator } from './generator';

export function generateIf(generator: Generator, { arms, otherwise, end }: If): void {
  const done: Jumps = [];
  for (let index = 0; index < arms.length; index++) {
    const isLast = index === arms.length - 1 && otherwise === undefined;
    generateArm(generator, arms[index], isLast ? undefined : done);
  }
  if (otherwise !== undefined) generator.block(otherwise);
  generator.code.land(done, end);
}

/** @param done takes the jump over the later arms, if there are any */
function generateArm(generator: Generator, arm: Arm, done: Jumps | undefined): void {
  const { code } = generator;
  const { condition, thenEnd, jump, body } = arm;
  const skip: Jumps = [];
  if (jump !== undefined && generator.format.absorbsJump(jump)) {
    const taken: Jumps = [];
    branch(generator, condition, true, taken, thenEnd);
    generateJump(generator, jump, taken);
    if (arm.labels !== undefined) generateLabels(generator, arm.labels);
    if (body.statements.length === 0) return;
    code.jump(skip, arm.bodyStart);
  } else {
    branch(generator, condition, false, skip, thenEnd);
    if (jump !== undefined) generateJump(generator, jump, undefined);
  }
  generator.block(body);
  if (done !== undefined) code.jump(done, body.end);
  code.land(skip, body.end);
}

/** @param jumps are those of a test that stands for the statement */
export function generateJump(generator: Generator, jump: Goto, jumps: Jumps | undefined): void {
  const label = jump.earlierLabel;
  if (label !== undefined) {
    return generator.format.jumpBack(generator, jump, label, generator.labels?.get(label) as number, jumps);
  }
  if (jumps === undefined) {
    jumps = [];
    if (generator.format.jumpAhead === undefined) generator.code.jump(jumps, jump.mark);
    else generator.format.jumpAhead(generator, jump, jumps);
  }
  (generator.departures ??= new Map()).set(jump, jumps);
}

/** The jumps of a statement that lands now. */
export function takeDeparture({ departures }: Generator, jump: Goto): Jumps {
  const jumps = departures?.get(jump) as Jumps;
  departures?.delete(jump);
  return jumps;
}

export function generateLabels(generator: Generator, { labels, end }: Labels): void {
  for (const label of labels) {
    (generator.labels ??= new Map()).set(
      label,
      generator.format.mergesAcrossLabels ? generator.code.pc : generator.code.label(),
    );
    generator.format.land(generator, label.arrivals, label.scope, end);
  }
}
