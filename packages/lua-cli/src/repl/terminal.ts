/** The REPL on a terminal. */
import { isFunction, LastingLocals, LuaTable, toDisplayString, toText } from '@perilune/vm/internal';
import type { Entry, LuaValue } from '@perilune/vm/internal';
import { fromBytes, toBytes } from '@perilune/vm/node';
import type { Result, Session } from '../session';
import type { StandardInput } from '../standard-input';
import { complete } from './completion';
import { Editor, terminalWidth } from './editor';
import { CHUNK_NAME, expandEquals, isIncomplete, promptOf } from './entry';
import { History } from './history';
import { Inspector } from './inspect';
import type { Palette } from './palette';
import { highlight } from './syntax';

const LAST_RESULT = '_';
const HOW_TO_LEAVE = 'To leave, press Ctrl-D or enter os.exit().';
const HELP = `Enter Lua to run it. _ is the last result. Tab completes, Up recalls and Ctrl-R searches.\n${HOW_TO_LEAVE}`;
/** What other REPLs take as a command. */
const PLEA = /^\s*(?:[.:\\](?:q|exit|quit|help)|(?<name>exit|quit|help)\s*(?:\(\s*\d*\s*\))?;?)\s*$/;

export class TerminalRepl {
  private readonly locals: LastingLocals;
  private readonly editor: Editor;
  private readonly history = new History();
  private lastResult: LuaValue = undefined;
  /** The lines of an entry that is not yet complete, each with its line break. */
  private pending = '';

  constructor(
    private readonly session: Session,
    stdin: StandardInput,
    private readonly palette: Palette,
  ) {
    this.locals = new LastingLocals(session.vm, CHUNK_NAME);
    this.editor = new Editor(
      {
        highlight: (before, line) => highlight(this.pending + before, line, palette),
        complete: (before, line) =>
          complete(session.vm, session.host, this.locals.values(), this.pending + before + line),
      },
      this.history,
    );
    stdin.typedAhead = () => toBytes(this.editor.takeTypedLine());
    session.interrupts.catchAll();
  }

  async run(): Promise<void> {
    const { session, editor } = this;
    for (let hasRun = true; ;) {
      const prompt = fromBytes(promptOf(session, this.pending === ''));
      session.streams.stdout.drain();
      if (hasRun) editor.leaveUnfinishedLine();
      // Asking for `_PROMPT2` only when it is shown would mean running Lua in the middle of a paste.
      const input = await editor.read(prompt, toText(session.vm.globals.getString('_PROMPT2')) ?? '>> ');
      if (input === 'ended') return;
      if (typeof input === 'string') this.cancel(input === 'cancelled nothing');
      else this.accept(input);
      hasRun = typeof input !== 'string' && this.pending === '';
    }
  }

  private cancel(isLineEmpty: boolean): void {
    if (isLineEmpty && this.pending === '') this.hint(HOW_TO_LEAVE);
    this.history.add(this.pending);
    this.pending = '';
  }

  private hint(text: string): void {
    this.session.say(this.palette.comment(text));
  }

  /** The value of a variable, found without running any Lua. */
  private valueOf(name: string): LuaValue {
    const locals = this.locals.values();
    return locals.has(name) ? locals.get(name) : this.session.vm.globals.getString(name);
  }

  /** Answers `exit`, `help` and their like, unless the user has given the name a meaning. */
  private answersPlea(line: string): boolean {
    const plea = PLEA.exec(line);
    const name = plea?.groups?.name;
    if (plea === null || (name !== undefined && this.valueOf(name) !== undefined)) return false;
    this.hint(line.includes('help') ? HELP : HOW_TO_LEAVE);
    return true;
  }

  /** Lua code throws values away into `_`, so an assignment does not end this. A library of that name is spared. */
  private keepResult(value: LuaValue): void {
    const present = this.valueOf(LAST_RESULT);
    if (present !== this.lastResult && (present instanceof LuaTable || isFunction(present))) return;
    this.lastResult = value;
    if (!this.locals.values().has(LAST_RESULT)) return this.session.vm.globals.setString(LAST_RESULT, value);
    const assignment = this.locals.load(`${LAST_RESULT} = ...`);
    if (typeof assignment !== 'string') this.session.call(assignment.chunk, [value]);
  }

  /** An expression, or else statements. If neither, the error says whether more lines could make it either. */
  private load(text: string): Entry | string {
    const source = expandEquals(toBytes(text));
    const expression = this.locals.load(`return ${source}`);
    // As in the reference, a call that ends in a semicolon is a statement, and shows nothing.
    if (typeof expression !== 'string' && !/;\s*$/.test(source)) return expression;
    const statements = this.locals.load(source);
    if (typeof statements !== 'string' || isIncomplete(statements)) return statements;
    return typeof expression !== 'string' || isIncomplete(expression) ? expression : statements;
  }

  /** A pasted block is one chunk if it can be. Otherwise its lines are taken as if typed, up to the first error. */
  private accept(lines: readonly string[]): void {
    if (lines.length > 1 && typeof this.load(this.pending + lines.join('\n')) !== 'string') lines = [lines.join('\n')];
    for (const line of lines) {
      if (this.pending === '' && this.answersPlea(line)) continue;
      const entry = this.load(this.pending + line);
      const isPartial = typeof entry === 'string' && isIncomplete(entry);
      if (!isPartial) this.history.add(this.pending + line);
      this.pending = isPartial ? `${this.pending}${line}\n` : '';
      if (!isPartial && !this.evaluate(entry)) return;
    }
  }

  private evaluate(entry: Entry | string): boolean {
    const { session } = this;
    if (typeof entry === 'string') return this.report({ kind: 'error', value: entry });
    // Forget a Ctrl-C that came too late for the last entry.
    session.interrupts.take();
    const result = session.call(entry.chunk);
    if (result.kind === 'error') return this.report(result);
    const values = entry.finish(result.values);
    const inspector = new Inspector(session.vm, this.palette, terminalWidth(), (value) => this.describe(value));
    if (values.length === 0) return true;
    session.say(values.map((value) => inspector.show(value)).join('\t'));
    this.keepResult(values[0]);
    return true;
  }

  private report({ value }: Extract<Result, { kind: 'error' }>): boolean {
    const { session, palette } = this;
    session.streams.stdout.drain();
    const isPainted = typeof value === 'string' && session.streams.stderr.file.isTerminal();
    const painted = isPainted ? value.replace(/^[^]*?(?=\nstack traceback:|$)/, (text) => palette.error(text)) : value;
    return session.check({ kind: 'error', value: painted });
  }

  private describe(value: LuaValue): string {
    const result = this.session.run(() => toDisplayString(this.session.vm, value));
    if (result.kind === 'results') return result.values[0] as string;
    return this.palette.error(`<error in __tostring: ${toText(result.value) ?? 'not a string'}>`);
  }
}
