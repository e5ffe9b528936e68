import type { Supervisor } from '../../runtime/state/embedder';
import type { Emitter } from '../emitter';
import { ExitKind } from '../exits';

/** Under a debugger, a function has one guard more, and a line costs nothing unless it has a breakpoint. */
export function emitLine(e: Emitter): void {
  const { unit } = e.job;
  const supervisor = e.vm.observers.supervisor as Supervisor;
  if (e.at.c === 0) e.guard(`${e.refer(supervisor)}.gate!==${supervisor.generation}`);
  else if (supervisor.linesOf(unit).has(unit.proto.lines[e.at.pc])) e.end(e.exit(ExitKind.HandOver));
}
