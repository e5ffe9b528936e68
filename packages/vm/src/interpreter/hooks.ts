/** Decides which hook events an instruction raises, and raises them. */
import { Flag, Op } from '../code/instruction';
import type { Instruction } from '../code/instruction';
import { callHook } from '../runtime/calls';
import { NOT_STARTED } from '../runtime/frames';
import type { LuaFrame, Task } from '../runtime/frames';
import type { Outcome } from '../runtime/functions';
import { flatten } from '../runtime/runs';
import { perform } from '../runtime/tasks';
import type { Hook, Transfer } from '../runtime/thread';

type Event = readonly [name: string, line?: number, transfer?: Transfer];

function* raiseAll({ vm }: LuaFrame, events: readonly Event[]): Task {
  // A hook may take itself off.
  for (const event of events) if (vm.tracing) yield callHook(vm, ...event);
  return undefined;
}

/** Runs the hooks that are due before an instruction. */
export function runHooks(frame: LuaFrame, at: Instruction): Outcome {
  const { vm, registers } = frame;
  const hook = vm.thread.hook as Hook;
  const { lines, parameterCount } = frame.closure.unit.proto;
  const events: Event[] = [];
  if (frame.lastPc === NOT_STARTED) {
    frame.lastPc = lines.length + at.pc + 1;
    const parameters = { first: 1, values: registers.slice(0, parameterCount) };
    if (hook.onCall) events.push([frame.isTail ? 'tail call' : 'call', undefined, parameters]);
  }
  if (at.flags & Flag.Traced) {
    if (hook.period > 0 && --hook.remaining <= 0) {
      hook.remaining = hook.period;
      events.push(['count']);
    }
    if (hook.onLine && (at.pc <= frame.lastPc || lines[at.pc] !== lines[frame.lastPc]))
      events.push(['line', lines[at.pc]]);
    frame.lastPc = at.op === Op.ForPrepare ? at.c : at.pc;
  } else if (at.op === Op.Iterate || at.op === Op.ForPrepare) {
    frame.lastPc = at.op === Op.ForPrepare ? at.c : at.pc;
  }
  if (at.op === Op.Return && hook.onReturn) {
    const values = registers.slice(at.a, at.a + at.b);
    events.push(['return', undefined, { first: at.a + 1, values: at.flags & Flag.Open ? flatten(values) : values }]);
  }
  return events.length === 0 ? undefined : perform(vm, raiseAll(frame, events));
}
