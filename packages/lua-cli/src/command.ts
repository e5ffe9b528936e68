/** The `lua` command. */
import { DEFAULT_VERSION } from '@perilune/vm/bytecode';
import type { LuaVersion } from '@perilune/vm/bytecode';
import { Exit, Halt, LIBRARY_NAMES, orSystemError, SystemError, versionNamed } from '@perilune/vm/internal';
import type { Host } from '@perilune/vm/internal';
import { createNodeHost, SystemCalls, toBytes } from '@perilune/vm/node';
import { runAdapter } from './dap';
import { Failure, UsageFailure } from './failure';
import type { Plan } from './feature';
import { FEATURES } from './features/index';
import { describeLongOptions } from './help';
import { writeMessage } from './messages';
import { parseOptions, unrecognized, usage } from './options';
import type { Options } from './options';
import { programName } from './program-name';
import type { Rehearsal } from './rehearsal';
import { runRepl } from './repl/index';
import { Session } from './session';
import { runUnderEach } from './several-versions';
import { defineArguments, runFile, runPreliminaries } from './standalone';
import { StandardInput } from './standard-input';
import { banner, chooseVersions, HEAD_SIZE, headOfFile } from './version';

export class Command {
  private readonly program = programName();
  private readonly options: Options;
  private readonly calls = new SystemCalls();
  private readonly system = createNodeHost(this.calls);
  private readonly stdin = new StandardInput(this.system.stdin);
  private readonly host: Host;
  private version: LuaVersion = DEFAULT_VERSION;
  private session: Session | undefined = undefined;

  constructor(
    private readonly args: readonly string[],
    private readonly rehearsal?: Rehearsal,
  ) {
    this.options = parseOptions(args);
    this.host = { ...(rehearsal?.mute(this.system) ?? this.system), stdin: this.stdin };
  }

  /** Only `--help`, `--dap` and the REPL go on after this has returned. */
  start(afterLargeProgram?: () => void): void {
    this.run(afterLargeProgram).catch((reason: unknown) => this.rehearsal ?? this.abort(reason));
  }

  /** The script's path, or nothing if it is standard input or there is none. */
  private scriptPath(): string | undefined {
    const { scriptIndex } = this.options;
    if (scriptIndex === undefined) return undefined;
    return this.args[scriptIndex] === '-' && this.args[scriptIndex - 1] !== '--' ? undefined : this.args[scriptIndex];
  }

  private headOfScript(): string {
    const path = this.scriptPath();
    if (path !== undefined) return headOfFile(this.host, path);
    // Waiting for input now must not hold up an option or LUA_INIT.
    const comesFirst = this.args.length === 0 || this.options.scriptIndex === 0;
    const hasInit = Object.keys(process.env).some((name) => name.startsWith('LUA_INIT'));
    if (!comesFirst || hasInit || this.stdin.isTerminal()) return '';
    const head = orSystemError(() => this.stdin.peek(HEAD_SIZE));
    return typeof head === 'string' ? head : '';
  }

  private async run(afterLargeProgram: Plan['afterLargeProgram']): Promise<never> {
    const { options, host } = this;
    const versions = chooseVersions(options.long.last('std'), () => this.headOfScript());
    if (versions.length === 1) [this.version] = versions;
    const { command: rules } = versionNamed(this.version);
    if (!rules.warningsOption && options.actions.some(({ option }) => option === '-W')) throw unrecognized('-W');
    if (rules.isTerse && options.ignoresEnvironment) throw unrecognized('-E');
    if (options.failure !== undefined) throw options.failure;
    if (options.long.has('help')) {
      const help = `${usage(this.program, rules)}\n${toBytes(await describeLongOptions())}\n`;
      writeMessage(host.stdout, help);
      process.exit(0);
    }

    const port = options.long.last('dap');
    if (port !== undefined) {
      await runAdapter(port, (address) => writeMessage(host.stderr, `${this.program}: listening on ${address}\n`));
      process.exit(0);
    }
    if (versions.length > 1) process.exit(runUnderEach(versions, this.args, options, host, this.program));

    const { ignoresEnvironment } = options;
    const plan: Plan = {
      version: this.version,
      script: this.scriptPath(),
      jit: undefined,
      host,
      libraries: LIBRARY_NAMES,
      ignoresEnvironment,
      afterLargeProgram,
    };
    for (const feature of FEATURES) feature.prepare?.(plan, options.long);
    const session = (this.session = new Session(plan, this.calls, this.program, this.rehearsal));
    const commandLine = [this.program, ...this.args];
    const zero = (options.scriptIndex ?? -1) + 1;
    if (!rules.argumentsAreFixed) defineArguments(session.vm, commandLine, zero);
    for (const feature of FEATURES) feature.attach?.(session, options.long, plan);

    if (options.showsVersion) this.showBanner(session);
    let succeeded = runPreliminaries(session, options, plan.ignoresEnvironment);
    if (succeeded && options.scriptIndex !== undefined) {
      if (rules.argumentsAreFixed) defineArguments(session.vm, commandLine, zero);
      succeeded = runFile(session, this.scriptPath(), true);
    }
    if (succeeded && this.goesOnWithInput()) await this.useInput(session);
    session.close();
    return session.exit(succeeded ? 0 : 1);
  }

  private showBanner(session: Session): void {
    if (session.vm.version.command.isTerse) writeMessage(this.host.stderr, `${banner(this.version)}\n`);
    else session.say(banner(this.version));
  }

  private goesOnWithInput(): boolean {
    const { isInteractive, scriptIndex, showsVersion, actions } = this.options;
    return (
      isInteractive || (scriptIndex === undefined && !showsVersion && !actions.some(({ option }) => option === '-e'))
    );
  }

  private async useInput(session: Session): Promise<void> {
    if (!this.options.isInteractive) {
      // As with the reference, an error in this script does not show in the exit status.
      if (!this.stdin.isTerminal()) return void runFile(session, undefined);
      this.showBanner(session);
    }
    await runRepl(session, this.stdin);
  }

  /** Ends the process for whatever has stopped the command. */
  private abort(reason: unknown): never {
    const { command: rules } = versionNamed(this.version);
    const help = reason instanceof UsageFailure ? usage(this.program, rules) : '';
    const message = explain(reason);
    this.calls.checkpoint = () => {};
    this.session?.streams.flushAll();
    writeMessage(this.host.stderr, help !== '' && rules.isTerse ? help : `${this.program}: ${message}\n${help}`);
    for (const listener of this.session?.errorListeners ?? []) listener(message);
    const status = reason instanceof Halt && reason.data instanceof Exit ? reason.data.status : 1;
    return this.session?.exit(status) ?? process.exit(status);
  }
}

function explain(reason: unknown): string {
  if (reason instanceof Failure || reason instanceof SystemError) return reason.message;
  if (reason instanceof Halt) return [reason.message, reason.traceback].filter(Boolean).join('\n');
  if (reason instanceof RangeError) return /call stack/.test(reason.message) ? 'C stack overflow' : 'not enough memory';
  return `internal error: ${toBytes(reason instanceof Error ? reason.message : String(reason))}`;
}
