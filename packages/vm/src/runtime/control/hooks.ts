/** Decides which hook events an instruction raises, and raises them. Each outcome is nil, or an unwinding. */
import { Flag, Op } from '../../code/instruction';
import type { Instruction } from '../../code/instruction';
import { callHook } from '../calls/calls';
import { perform } from '../calls/tasks';
import { flatten } from '../calls/value-runs';
import type { LuaFrame, Task } from '../state/frames';
import type { Outcome } from '../state/functions';
import type { Hook } from '../state/thread';

/** An event that others of the same instruction may follow. */
const enum Stage {
  Count,
  Line,
}

export function runCallHook(frame: LuaFrame): Outcome {
  const { vm, registers } = frame;
  const { code, parameterCount } = frame.closure.unit.proto;
  // As after a jump back, the first line is new.
  frame.lastPc = code.length;
  if (!(vm.thread.hook as Hook).onCall) return undefined;
  const values = registers.slice(0, parameterCount);
  return callHook(vm, frame.isTail && !vm.version.names.keepsLostLevels ? 'tail call' : 'call', undefined, {
    first: 1,
    values,
  });
}

/** The original instruction that hooks take for the last one once this has begun, unless that stays as it is. */
export function lastPcAfter({ op, flags, pc, c }: Instruction): number | undefined {
  if (op === Op.ForPrepare) return c;
  return flags & Flag.Traced || op === Op.Iterate ? pc : undefined;
}

export function runLineHook(frame: LuaFrame, at: Instruction): Outcome {
  const { vm, lastPc } = frame;
  frame.lastPc = lastPcAfter(at) ?? lastPc;
  if ((at.flags & Flag.Traced) === 0 || !(vm.thread.hook as Hook).onLine) return undefined;
  const { lines } = frame.closure.unit.proto;
  const line = lines[at.pc];
  return at.pc <= lastPc || line !== lines[lastPc] ? callHook(vm, 'line', line) : undefined;
}

function* returnThroughLostLevels({ vm, tailCalls }: LuaFrame, outcome: Outcome): Task {
  yield outcome;
  for (let left = tailCalls; left > 0 && vm.thread.hook?.onReturn; left--) yield callHook(vm, 'tail return');
  return undefined;
}

function runReturnHook(frame: LuaFrame, at: Instruction): Outcome {
  const { vm, registers } = frame;
  const values = registers.slice(at.a, at.a + at.b);
  const transfer = { first: at.a + 1, values: at.flags & Flag.Open ? flatten(values) : values };
  const outcome = callHook(vm, 'return', undefined, transfer);
  return frame.isTail && vm.version.names.keepsLostLevels
    ? perform(vm, returnThroughLostLevels(frame, outcome))
    : outcome;
}

function* goOn(frame: LuaFrame, at: Instruction, done: Stage): Task {
  yield null;
  return frame.vm.tracing ? runHooks(frame, at, done) : undefined;
}

/** Runs the hooks that are due before an instruction. A hook that changes the hook unwinds, and the rest wait for it. */
export function runHooks(frame: LuaFrame, at: Instruction, done?: Stage): Outcome {
  const { vm } = frame;
  const hook = vm.thread.hook as Hook;
  if (done === undefined && hook.period > 0 && at.flags & Flag.Traced && --hook.remaining <= 0) {
    hook.remaining = hook.period;
    if (callHook(vm, 'count') === null) return perform(vm, goOn(frame, at, Stage.Count));
  }
  if (done !== Stage.Line && runLineHook(frame, at) === null)
    return at.op === Op.Return ? perform(vm, goOn(frame, at, Stage.Line)) : null;
  return at.op === Op.Return && hook.onReturn ? runReturnHook(frame, at) : undefined;
}
