import {
  apply,
  call,
  closeState,
  createMachine,
  execute,
  libraryError,
  native,
  NO_ENVIRONMENT,
  openLibraries,
  orSystemError,
  ownProcess,
  streamsOf,
  toText,
  tracebackHandler,
  untilZero,
} from '@perilune/vm/internal';
import type { Completion, Host, LuaValue, Machine, Outcome, Streams } from '@perilune/vm/internal';
import { guardHeap } from '@perilune/vm/node';
import type { SystemCalls } from '@perilune/vm/node';
import type { Plan } from './feature';
import type { Rehearsal } from './rehearsal';
import { dieOfBrokenPipe, heedNohup, Interrupts } from './signals/index';

/** How a piece of Lua ended. A Halt is thrown instead, and ends the command. */
export type Result = Exclude<Completion, { kind: 'halt' }>;

/** The command's Lua state, from its making to the end of the process. */
export class Session {
  readonly vm: Machine;
  readonly host: Host;
  readonly streams: Streams;
  readonly interrupts = new Interrupts();
  /** Called at the VM's safe points, and during waits. Each may throw a Fault or a Halt. */
  readonly monitors: (() => void)[] = [];
  /** Told of each error that is reported. */
  readonly errorListeners: ((message: string) => void)[] = [];
  /** Called before the process ends, however the script did. One may give another exit status. */
  readonly exitListeners: ((status: number) => number | void)[] = [];
  private readonly handler: LuaValue;

  /** @param programName goes before messages, until the REPL removes it */
  constructor(
    plan: Plan,
    readonly calls: SystemCalls,
    public programName: string | undefined,
    private readonly rehearsal?: Rehearsal,
  ) {
    const vm = (this.vm = createMachine({ version: plan.version, jit: plan.jit }));
    this.host = { ...plan.host, exit: (status) => this.exit(status) };
    if (plan.ignoresEnvironment) vm.registry.setString(NO_ENVIRONMENT, true);
    openLibraries(vm, this.host, plan.libraries);
    guardHeap(vm);
    this.streams = streamsOf(vm, this.host);
    this.handler = tracebackHandler(vm);
    vm.monitor = calls.checkpoint = () => this.monitor();
    ownProcess({ beforeBlocking: () => this.interrupts.expectDelay(), ignoresHangUp: heedNohup() });
    calls.onBrokenPipe = dieOfBrokenPipe;
    calls.gathersOutput = true;
    // The reference starts in this mode, and scripts can tell.
    const { collectorMode } = vm.version.command;
    if (collectorMode !== undefined) this.run(() => call(vm, vm.globals.getString('collectgarbage'), collectorMode));
  }

  get isRehearsal(): boolean {
    return this.rehearsal !== undefined;
  }

  private monitor(): void {
    this.calls.settle();
    if (this.rehearsal !== undefined) return;
    for (const monitor of this.monitors) monitor();
    if (this.interrupts.take()) throw libraryError('interrupted!');
  }

  /** Runs something under a native function, as the reference does: tracebacks end in `[C]: in ?`. */
  run(begin: () => Outcome, handler?: LuaValue): Result {
    const { vm } = this;
    const completion = execute(vm, () => call(vm, native(vm, begin)), handler);
    if (completion.kind === 'halt') throw completion.halt;
    return completion;
  }

  /** Calls a function. Ctrl-C interrupts it, and an error gets a traceback. */
  call(callee: LuaValue, args: readonly LuaValue[] = []): Result {
    this.interrupts.arm();
    return this.run(() => apply(this.vm, callee, args), this.handler);
  }

  /** Writes a line to standard output at once. */
  say(line: string): void {
    this.streams.stdout.post(`${line}\n`);
  }

  /** Writes a message to standard error. */
  complain(message: string): void {
    const prefix = this.programName === undefined ? '' : `${this.programName}: `;
    orSystemError(() => this.streams.stderr.write(`${prefix}${message}\n`));
    this.streams.stderr.drain();
  }

  /** Reports an error, if the result is one. Gives whether all went well. */
  check(result: Result): result is Extract<Result, { kind: 'results' }> {
    if (result.kind === 'results') return true;
    const { oddError } = this.vm.version.command;
    if (oddError !== undefined && result.value === undefined) return false;
    const message = untilZero(toText(result.value) ?? oddError ?? '(error message not a string)');
    this.complain(message);
    for (const listener of this.errorListeners) listener(message);
    return false;
  }

  /** Runs the finalizers. */
  close(): void {
    this.interrupts.disarm();
    const completion = closeState(this.vm, this.host);
    if (completion.kind === 'halt') throw completion.halt;
  }

  exit(status: number): never {
    // Nothing may now stop the last of the output.
    this.calls.checkpoint = () => {};
    this.streams.flushAll();
    this.calls.settle();
    for (const listener of this.exitListeners.splice(0)) status = listener(status) ?? status;
    return this.rehearsal?.end(status) ?? process.exit(status);
  }
}
