/** Decides which hook events an instruction raises, and raises them. */
import { Flag, Op } from '../code/instruction';
import type { Instruction } from '../code/instruction';
import { callHook } from '../runtime/calls/calls';
import { perform } from '../runtime/calls/tasks';
import { flatten } from '../runtime/calls/value-runs';
import { NOT_STARTED } from '../runtime/state/frames';
import type { LuaFrame, Task } from '../runtime/state/frames';
import type { Outcome } from '../runtime/state/functions';
import type { Hook, Transfer } from '../runtime/state/thread';

type Event = readonly [name: string, line?: number, transfer?: Transfer];
type Check = (frame: LuaFrame, at: Instruction, hook: Hook) => Event | undefined;

function onCall(frame: LuaFrame, _at: Instruction, hook: Hook): Event | undefined {
  if (frame.lastPc !== NOT_STARTED) return undefined;
  const { code, parameterCount } = frame.closure.unit.proto;
  // As after a jump back, the first line is new.
  frame.lastPc = code.length;
  const parameters = { first: 1, values: frame.registers.slice(0, parameterCount) };
  return hook.onCall ? [frame.isTail ? 'tail call' : 'call', undefined, parameters] : undefined;
}

function onCount(_frame: LuaFrame, at: Instruction, hook: Hook): Event | undefined {
  if ((at.flags & Flag.Traced) === 0 || hook.period === 0 || --hook.remaining > 0) return undefined;
  hook.remaining = hook.period;
  return ['count'];
}

function onLine(frame: LuaFrame, at: Instruction, hook: Hook): Event | undefined {
  const { lines } = frame.closure.unit.proto;
  const { lastPc } = frame;
  const isTraced = (at.flags & Flag.Traced) !== 0;
  if (at.op === Op.ForPrepare) frame.lastPc = at.c;
  else if (isTraced || at.op === Op.Iterate) frame.lastPc = at.pc;
  const isNew = isTraced && hook.onLine && (at.pc <= lastPc || lines[at.pc] !== lines[lastPc]);
  return isNew ? ['line', lines[at.pc]] : undefined;
}

function onReturn({ registers }: LuaFrame, at: Instruction, hook: Hook): Event | undefined {
  if (at.op !== Op.Return || !hook.onReturn) return undefined;
  const values = registers.slice(at.a, at.a + at.b);
  return ['return', undefined, { first: at.a + 1, values: at.flags & Flag.Open ? flatten(values) : values }];
}

const CHECKS: readonly Check[] = [onCall, onCount, onLine, onReturn];

function* goOn(frame: LuaFrame, at: Instruction, outcome: Outcome, from: number): Task {
  yield outcome;
  return runHooks(frame, at, from);
}

/** Runs the hooks that are due before an instruction. Each may change the hook for the next. */
export function runHooks(frame: LuaFrame, at: Instruction, from = 0): Outcome {
  const { vm } = frame;
  for (let check = from; check < CHECKS.length && vm.tracing; check++) {
    const event = CHECKS[check](frame, at, vm.thread.hook as Hook);
    const outcome = event && callHook(vm, ...event);
    if (vm.isUnwinding(outcome)) return perform(vm, goOn(frame, at, outcome, check + 1));
  }
  return undefined;
}
