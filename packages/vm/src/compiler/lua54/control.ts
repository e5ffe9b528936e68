/** Variables are closed by an instruction of their own: before a jump back, and where a jump ahead lands. */
import { encode54, encodeAx54, encodeBx54, Field54, Op54, opcode54, sJ54 } from '../../bytecode/opcodes54';
import { VarargLocal } from '../../bytecode/proto';
import { takeDeparture } from '../generator/branches';
import type { Jumps } from '../generator/code';
import type { Generator } from '../generator/generator';
import type { Mark } from '../tree/expressions';
import { scopeToClose, type Label, type Scope } from '../tree/scopes';
import { StatementKind, type For, type Goto } from '../tree/statements';

/** A jump to a jump is shortened, over at most this many. */
const MAX_HOPS = 100;

export function prologue({ code, scope, parameterCount }: Generator, mark: Mark): void {
  if (scope.isVararg) code.emit(encode54(Op54.VarargPrep, parameterCount, 0, 0, 0), mark);
}

export function returnInstruction(first: number, count: number): number {
  return encode54(count === 0 ? Op54.Return0 : count === 1 ? Op54.Return1 : Op54.Return, first, count + 1, 0, 0);
}

/** Shortens jumps, and tells each return what it must undo: variables to close, and a frame that `...` has moved. */
export function finish({ code, scope, parameterCount }: Generator): void {
  const { noted, buffers } = code;
  const { words } = buffers;
  const isMoved = scope.isVararg && scope.varargLocal !== VarargLocal.Table;
  const duties = encode54(0, 0, 0, isMoved ? parameterCount + 1 : 0, scope.needsClose ? 1 : 0);
  noted.push(code.pc - 1);
  for (let index = 0; index < noted.length; index++) {
    const pc = noted[index];
    const opcode = opcode54(words[pc]);
    if (opcode === Op54.Jmp) {
      let target = pc;
      for (let hops = 0; hops < MAX_HOPS && opcode54(words[target]) === Op54.Jmp; hops++)
        target += sJ54(words[target]) + 1;
      words[pc] = encodeAx54(Op54.Jmp, target - pc - 1 + Field54.BiasJ);
    } else if (duties !== 0) {
      words[pc] = (words[pc] ^ opcode) | (opcode === Op54.TailCall ? opcode : Op54.Return) | duties;
    }
  }
}

function closeFrom({ code }: Generator, level: number, mark: Mark): void {
  code.emit(encode54(Op54.Close, level, 0, 0, 0), mark);
}

export function leaveScope(generator: Generator, { level, needsClose }: Scope, mark: Mark): void {
  generator.release(level);
  if (needsClose) closeFrom(generator, level, mark);
}

export function jumpBack(generator: Generator, { mark }: Goto, { level }: Label, pc: number): void {
  const jumps: Jumps = [];
  if (generator.active.length > level) closeFrom(generator, level, mark);
  generator.code.jump(jumps, mark);
  generator.code.aim(jumps, pc, mark);
}

export function land(generator: Generator, arrivals: readonly Goto[], scope: Scope, mark: Mark): boolean {
  let closes = false;
  for (const jump of arrivals) {
    generator.code.land(takeDeparture(generator, jump), mark);
    closes ||= scopeToClose(jump, scope) !== undefined;
  }
  if (closes) closeFrom(generator, generator.active.length, mark);
  return closes;
}

/** With variables to close, both ways out of the condition do so: `close; jump done; again: close; jump start; done:` */
export function leaveRepeat(generator: Generator, scope: Scope, again: Jumps, mark: Mark): Jumps {
  generator.format.leaveScope(generator, scope, mark);
  if (!scope.needsClose) return again;
  const { code } = generator;
  const done: Jumps = [];
  const closed: Jumps = [];
  code.jump(done, mark);
  code.land(again, mark);
  closeFrom(generator, scope.level, mark);
  code.jump(closed, mark);
  code.land(done, mark);
  return closed;
}

export function forLoop({ code }: Generator, loop: For, base: number, body: () => void): void {
  const { position, variables } = loop;
  const { end } = loop.body;
  const isNumeric = loop.kind === StatementKind.NumericFor;
  const entry = code.emit(0, loop.doEnd);
  body();
  const length = code.pc - entry - 1;
  code.buffers.words[entry] = encodeBx54(isNumeric ? Op54.ForPrep : Op54.TForPrep, base, length);
  if (!isNumeric) code.emitFor(encode54(Op54.TForCall, base, 0, variables.length, 0), end, position);
  const distance = code.pc - entry;
  if (distance > Field54.MaxBx) code.failTooLong(end);
  code.emitFor(encodeBx54(isNumeric ? Op54.ForLoop : Op54.TForLoop, base, distance), end, position);
}
