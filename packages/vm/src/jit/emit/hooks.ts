/**
 * What code that runs under a hook does ahead of each instruction. It counts, and calls the line hook. The events that
 * are rare or need the registers are left to the interpreter.
 */
import { Flag, Op } from '../../code/instruction';
import { lastPcAfter } from '../../runtime/control/hooks';
import type { Hook } from '../../runtime/state/thread';
import type { Emitter } from '../emitter';
import { ExitKind } from '../exits';

/**
 * @param lastPc the frame's, if that is known
 * @returns the same for the next instruction
 */
export function emitHooks(e: Emitter, hook: Hook, lastPc: number | undefined): number | undefined {
  const { at } = e;
  if (at.op === Op.TailCall || (at.op === Op.Return && hook.onReturn)) return void e.end(e.exit(ExitKind.HandOver));
  const isTraced = (at.flags & Flag.Traced) !== 0;
  const { lines } = e.body.proto;
  const after = lastPcAfter(at);
  if (isTraced && hook.period > 0) e.effect(`if(--hook.remaining<=0){hook.remaining=1;${e.exit(ExitKind.HandOver)}}`);
  if (isTraced && hook.onLine && (lastPc === undefined || at.pc <= lastPc || lines[at.pc] !== lines[lastPc])) {
    e.effect(`if(${e.use('runLineHook')}(frame,${e.refer(at)})===null)${e.exit(ExitKind.Retry)}`);
    e.forgetTables();
  } else if (after !== undefined) {
    e.effect(`frame.lastPc=${after};`);
  }
  return after ?? lastPc;
}
