/** Variables are closed by jumps: operand A is one more than the first register to close. */
import { a53, encode53, encodeBx53, Field53, Op53, opcode53 } from '../../bytecode/opcodes53';
import { takeDeparture } from '../generator/branches';
import type { Jumps } from '../generator/code';
import type { Generator } from '../generator/generator';
import type { Mark } from '../tree/expressions';
import { scopeToClose, type Label, type Scope } from '../tree/scopes';
import { StatementKind, type For, type Goto } from '../tree/statements';

export function aimed(jump: number, distance: number): number {
  return encodeBx53(opcode53(jump), a53(jump), distance + Field53.BiasBx);
}

function closeFrom({ code }: Generator, jumps: Jumps, level: number | undefined): void {
  if (level === undefined) return;
  const { words } = code.buffers;
  for (const pc of jumps) words[pc] = (words[pc] & ~(Field53.MaxA << Field53.ShiftA)) | ((level + 1) << Field53.ShiftA);
}

export function leaveScope(generator: Generator, { level, needsClose }: Scope, mark: Mark): void {
  if (needsClose) {
    const jumps: Jumps = [];
    generator.code.jump(jumps, mark);
    closeFrom(generator, jumps, level);
    generator.code.land(jumps, mark);
  }
  generator.release(level);
}

/** What a jump back must close is settled last, since a later part of the scopes that it leaves may capture variables. */
export function jumpBack(generator: Generator, jump: Goto, _label: Label, pc: number, jumps: Jumps | undefined): void {
  if (jumps === undefined) generator.code.jump((jumps = []), jump.mark);
  generator.code.aim(jumps, pc, jump.linkedAt);
  (generator.departures ??= new Map()).set(jump, jumps);
}

export function finish(generator: Generator): void {
  generator.departures?.forEach((jumps, jump) => {
    const label = jump.earlierLabel;
    if (label === undefined) return;
    let variable = jump.innermost;
    while (variable !== undefined && variable.scope.depth > label.scope.depth) variable = variable.previous;
    const hasNewVariables = variable?.scope === label.scope && variable.register >= label.level;
    closeFrom(generator, jumps, hasNewVariables ? label.level : scopeToClose(jump, label.scope)?.level);
  });
}

export function land(generator: Generator, arrivals: readonly Goto[], scope: Scope, mark: Mark): boolean {
  for (const jump of arrivals) {
    const jumps = takeDeparture(generator, jump);
    closeFrom(generator, jumps, scopeToClose(jump, scope)?.level);
    generator.code.land(jumps, mark);
  }
  return false;
}

export function leaveRepeat(generator: Generator, scope: Scope, again: Jumps, mark: Mark): Jumps {
  if (scope.needsClose) closeFrom(generator, again, scope.level);
  leaveScope(generator, scope, mark);
  return again;
}

export function forLoop({ code }: Generator, loop: For, base: number, body: () => void): void {
  const { position, variables, doEnd } = loop;
  const { end } = loop.body;
  const isNumeric = loop.kind === StatementKind.NumericFor;
  const entry: Jumps = [];
  if (isNumeric) entry.push(code.emit(encodeBx53(Op53.ForPrep, base, 0), doEnd));
  else code.jump(entry, doEnd);
  const start = code.pc;
  body();
  code.land(entry, end);
  if (!isNumeric) code.emitFor(encode53(Op53.TForCall, base, 0, variables.length), end, position);
  const again = isNumeric ? encodeBx53(Op53.ForLoop, base, 0) : encodeBx53(Op53.TForLoop, base + 2, 0);
  code.aim([code.emitFor(again, end, position)], start, end);
}
