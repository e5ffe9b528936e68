/** Variables are closed by an instruction of their own: at the end of their scope, and before a `break`. */
import { environmentOf } from '../../bytecode/opcodes51';
import { encode53, encodeBx53, Op53 } from '../../bytecode/opcodes53';
import type { LocalDescription } from '../../bytecode/proto';
import { takeDeparture } from '../generator/branches';
import type { Jumps } from '../generator/code';
import type { Generator } from '../generator/generator';
import { forLoop as forLoop53 } from '../lua53/control';
import type { Mark } from '../tree/expressions';
import type { Scope } from '../tree/scopes';
import { StatementKind, type For, type Goto } from '../tree/statements';
import { Draft, encodeDraft } from './instructions';

/** A `break` closes only if something has been captured by then. */
interface Local extends LocalDescription {
  isCaptured?: boolean;
}

export function closureInto({ code, protos, active }: Generator, target: number, index: number, mark: Mark): void {
  code.emit(encodeBx53(Op53.Closure, target, index), mark);
  for (const upvalue of protos[index].upvalues) {
    code.emit(encode53(upvalue.inStack ? Op53.Move : Op53.GetUpval, 0, upvalue.index, 0), mark);
    if (upvalue.inStack) (active[upvalue.index] as Local).isCaptured = true;
  }
}

function closeFrom({ code }: Generator, level: number, mark: Mark): void {
  code.emit(encodeDraft(Draft.Close, level, 0), mark);
}

export function leaveScope(generator: Generator, { level, needsClose }: Scope, mark: Mark): void {
  generator.release(level);
  if (needsClose) closeFrom(generator, level, mark);
  generator.code.label();
}

export function jumpAhead(generator: Generator, { loop, mark }: Goto, jumps: Jumps): void {
  const { level } = loop as Scope;
  if (generator.active.slice(level).some((local: Local) => local.isCaptured)) closeFrom(generator, level, mark);
  generator.code.jump(jumps, mark);
}

export function land(generator: Generator, arrivals: readonly Goto[], _scope: Scope, mark: Mark): boolean {
  for (const jump of arrivals) generator.code.land(takeDeparture(generator, jump), mark);
  return false;
}

/** With variables to close, both ways out of the condition do so: `close; jump done; again: close; jump start; done:` */
export function leaveRepeat(generator: Generator, scope: Scope, again: Jumps, mark: Mark): Jumps {
  const { code } = generator;
  if (!scope.needsClose) {
    leaveScope(generator, scope, mark);
    return again;
  }
  const done: Jumps = [];
  const closed: Jumps = [];
  closeFrom(generator, scope.level, mark);
  code.jump(done, mark);
  code.land(again, mark);
  leaveScope(generator, scope, mark);
  code.jump(closed, mark);
  code.land(done, mark);
  return closed;
}

export function forLoop(generator: Generator, loop: For, base: number, body: () => void): void {
  if (loop.kind === StatementKind.NumericFor) return forLoop53(generator, loop, base, body);
  const { code } = generator;
  const { end } = loop.body;
  const entry: Jumps = [];
  const again: Jumps = [];
  code.jump(entry, loop.doEnd);
  const start = code.pc;
  body();
  code.land(entry, end);
  code.emitFor(encode53(Op53.TForCall, base, 0, loop.variables.length), end, loop.position);
  code.jump(again, end);
  code.aim(again, start, end);
}

/** Variables end before the last return. Now that the function's upvalues are known, those inside it get their environment. */
export function finish({ code, locals, protos, scope }: Generator): void {
  const length = code.pc - code.start;
  for (const local of locals as Local[]) {
    if (local.endPc === length) local.endPc--;
    if (local.isCaptured) delete local.isCaptured;
  }
  for (const nested of protos) nested.upvalues.push(environmentOf(scope.upvalues.length));
  if (code.lineDefined === 0) scope.upvalues.push(environmentOf(0));
}
