/** The reference's REPL, for input or output that is not a terminal. */
import { apply, index, loadChunk, orSystemError, perform, toText } from '@perilune/vm/internal';
import type { LuaClosure, LuaValue, Task } from '@perilune/vm/internal';
import type { Session } from '../session';
import { CHUNK_NAME, expandEquals, isIncomplete, promptOf } from './entry';

function readLine(session: Session, isFirstLine: boolean): string | undefined {
  const { stdin, stdout } = session.streams;
  session.interrupts.disarm();
  stdout.post(promptOf(session, isFirstLine));
  const line = orSystemError(() => stdin.readLine(false));
  if (typeof line !== 'string') return undefined;
  // The reference, built with readline, shows each line as a terminal would have.
  if (!stdin.file.isTerminal()) session.say(line);
  return line;
}

/** Reads an expression, or as many lines as make a statement. Gives nothing at the end of the input. */
function readChunk(session: Session): LuaClosure | string | undefined {
  const { vm } = session;
  const load = (source: string): LuaClosure | string => loadChunk(vm, source, CHUNK_NAME, 't', vm.globals);
  const first = readLine(session, true);
  if (first === undefined) return undefined;
  const { printsOnly, localWarning, dropsUnfinished } = vm.version.command;
  let source = printsOnly === 'expressions' ? first : expandEquals(first);
  const expression = printsOnly === 'equals' ? '' : load(`return ${source};`);
  if (typeof expression !== 'string') return expression;
  if (localWarning !== undefined && /^[ \t]*local(?![^ \t])/.test(first)) session.complain(localWarning);
  for (;;) {
    const chunk = load(source);
    if (typeof chunk !== 'string' || !isIncomplete(chunk)) return chunk;
    const next = readLine(session, false);
    if (next === undefined) return dropsUnfinished ? undefined : chunk;
    source += `\n${next}`;
  }
}

function print(session: Session, values: readonly LuaValue[]): void {
  const { vm } = session;
  function* task(): Task {
    return apply(vm, yield index(vm, vm.globals, 'print'), values);
  }
  const result = session.run(() => perform(vm, task()));
  if (result.kind === 'error') session.complain(`error calling 'print' (${toText(result.value) ?? '(null)'})`);
}

export function runPlainRepl(session: Session): void {
  for (let chunk; (chunk = readChunk(session)) !== undefined;) {
    const result = typeof chunk === 'string' ? ({ kind: 'error', value: chunk } as const) : session.call(chunk);
    if (session.check(result) && result.values.length > 0) print(session, result.values);
  }
}
