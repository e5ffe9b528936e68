/** What both kinds of REPL share: the prompt, and how lines become a chunk. */
import { index, perform, toDisplayString, toText, untilZero } from '@perilune/vm/internal';
import type { Task } from '@perilune/vm/internal';
import type { Session } from '../session';

export const CHUNK_NAME = '=stdin';

/** Whether more lines could mend a syntax error. */
export const isIncomplete = (message: string): boolean => /<eof>'?$/.test(message);

/** A first line that starts with `=` asks for values, as it did before Lua 5.3. */
export const expandEquals = (line: string): string => (line.startsWith('=') ? `return ${line.slice(1)}` : line);

/** The text of `_PROMPT`, or of `_PROMPT2` for a further line. */
export function promptOf(session: Session, isFirstLine: boolean): string {
  const { vm } = session;
  function* task(): Task {
    const value = yield index(vm, vm.globals, isFirstLine ? '_PROMPT' : '_PROMPT2');
    return value !== undefined && vm.version.command.convertsPrompts ? toDisplayString(vm, value) : value;
  }
  const result = session.run(() => perform(vm, task()));
  const text = result.kind === 'results' ? toText(result.values[0]) : undefined;
  return untilZero(text ?? (isFirstLine ? '> ' : '>> '));
}
