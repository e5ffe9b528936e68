/**
 * A `goto` or `break` is two instructions: the jump, and a `CLOSE` that is never reached. They change places if it turns
 * out that the jump has variables to close, which is known for sure only at the end of the function.
 */
import { encode54, Op54, opcode54 } from '../../bytecode/opcodes54';
import { VarargLocal } from '../../bytecode/proto';
import { takeDeparture } from '../generator/branches';
import type { Jumps } from '../generator/code';
import type { Generator } from '../generator/generator';
import { declareVarargVariable } from '../generator/varargs';
import { finish as finish54, prologue as prologue54 } from '../lua54/control';
import type { Mark } from '../tree/expressions';
import { Attribute, scopeToClose, type Label, type Scope } from '../tree/scopes';
import type { Goto } from '../tree/statements';
import { translate } from './instructions';

/** The kinds of captured variables that a chunk has other numbers for than `Attribute`. */
const enum CapturedKind {
  Vararg = 2,
  Close = 3,
}

export function prologue(generator: Generator, mark: Mark): void {
  const { scope } = generator;
  if (scope.isVararg) scope.varargLocal ||= VarargLocal.Nil;
  prologue54(generator, mark);
  declareVarargVariable(generator, mark);
}

export function leaveScope(generator: Generator, { level, needsClose }: Scope, mark: Mark): void {
  if (needsClose) generator.code.emit(encode54(Op54.Close, level, 0, 0, 0), mark);
  generator.release(level);
}

export function jumpAhead({ code }: Generator, { mark }: Goto, jumps: Jumps): void {
  code.jump(jumps, mark);
  code.emit(encode54(Op54.Close, 0, 1, 0, 0), mark);
}

export function jumpBack(generator: Generator, jump: Goto): void {
  const jumps: Jumps = [];
  jumpAhead(generator, jump, jumps);
  (generator.departures ??= new Map()).set(jump, jumps);
}

/** @param level is the first register that holds no variable at `target` */
function settle(generator: Generator, jump: Goto, target: number, closes: boolean, level: number): void {
  const { code } = generator;
  let [pc] = takeDeparture(generator, jump);
  if (closes) {
    const { words } = code.buffers;
    words[pc + 1] = words[pc];
    words[pc++] = encode54(Op54.Close, level, 0, 0, 0);
  }
  code.aim([pc], target, jump.mark);
}

/** Whether a variable of `scope` itself that was declared after `position` is in scope at the jump. */
function leavesVariables(jump: Goto, scope: Scope, position: number): boolean {
  let variable = jump.innermost;
  while (variable !== undefined && variable.scope.depth > scope.depth) variable = variable.previous;
  return variable?.scope === scope && variable.visibleFrom > position;
}

function closesOnWay(jump: Goto, scope: Scope, position: number): boolean {
  return scopeToClose(jump, scope) !== undefined || (scope.needsClose && leavesVariables(jump, scope, position));
}

export function leaveLoop(generator: Generator, scope: Scope, mark: Mark): void {
  leaveScope(generator, scope, mark);
  for (const jump of scope.breaks as Goto[]) {
    settle(generator, jump, generator.code.label(), closesOnWay(jump, scope, -1), scope.level);
  }
}

function settleGoto(generator: Generator, jump: Goto, label: Label): void {
  const { scope, endsScope } = label;
  const closes = closesOnWay(jump, scope, endsScope ? -1 : label.position);
  settle(generator, jump, generator.labels?.get(label) as number, closes, endsScope ? scope.level : label.level);
}

export function finish(generator: Generator): void {
  const { code, scope, parameterCount } = generator;
  generator.labels?.forEach((_pc, label) => label.arrivals.forEach((jump) => settleGoto(generator, jump, label)));
  generator.departures?.forEach((_jumps, jump) => jump.earlierLabel && settleGoto(generator, jump, jump.earlierLabel));
  const { noted, buffers } = code;
  noted.forEach((pc, index) => (noted[index] += opcode54(buffers.words[pc]) === Op54.Close ? 1 : 0));
  finish54(generator);

  const hasTable = scope.varargLocal === VarargLocal.Table;
  code.rewrite((word) => translate(word, parameterCount, hasTable));
  for (const upvalue of scope.upvalues) {
    if (upvalue.kind === Attribute.Close) upvalue.kind = CapturedKind.Close;
    else if (upvalue.kind === Attribute.Vararg) upvalue.kind = CapturedKind.Vararg;
  }
}
