/** One client's conversation. Questions about a stopped program are passed on to it, and the rest are answered here. */
import {
  BreakpointEvent,
  DebugSession,
  ExitedEvent,
  InitializedEvent,
  OutputEvent,
  Response,
  TerminatedEvent,
} from '@vscode/debugadapter';
import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Order, PlacedBreakpoint, Questions, Report } from '../debuggee/messages';
import { checkLaunch } from './launch';
import type { Launch } from './launch';
import { place } from './placement';
import { Run } from './run';
import type { Listener } from './run';
import type { Services } from './services';

const CAPABILITIES: DebugProtocol.Capabilities = {
  supportsConfigurationDoneRequest: true,
  supportsConditionalBreakpoints: true,
  supportsHitConditionalBreakpoints: true,
  supportsLogPoints: true,
  supportsEvaluateForHovers: true,
  supportsSetVariable: true,
  supportsExceptionInfoRequest: true,
  supportsDelayedStackTraceLoading: true,
  supportsTerminateRequest: true,
  exceptionBreakpointFilters: [
    { filter: 'uncaught', label: 'Uncaught errors', default: true },
    { filter: 'all', label: 'All errors' },
  ],
};

const QUESTIONS: readonly (keyof Questions)[] = [
  'threads',
  'stackTrace',
  'scopes',
  'variables',
  'setVariable',
  'evaluate',
  'exceptionInfo',
];
const STEPS = { continue: undefined, next: 'over', stepIn: 'in', stepOut: 'out' } as const;
const MAIN_THREAD = { id: 1, name: 'main' };

export class AdapterSession extends DebugSession implements Listener {
  private launch: Launch | undefined = undefined;
  private isConfigured = false;
  private program: Run | undefined = undefined;
  private isStopped = false;
  private firstColumn = 1;
  private errorFilters: readonly string[] = [];
  /** By the client's path, as they were asked for. */
  private readonly breakpoints = new Map<string, readonly PlacedBreakpoint[]>();
  private lastBreakpointId = 0;
  /** The responses that wait for the program's answers. */
  private readonly unanswered: DebugProtocol.Response[] = [];

  constructor(
    private readonly services: Services,
    private readonly onDisconnect: () => void,
  ) {
    super();
    this.setDebuggerLinesStartAt1(true);
  }

  override dispose(): void {
    this.program?.kill();
  }

  refuse(response: DebugProtocol.Response, message: string): void {
    // As a variable, the message cannot be taken for a format.
    this.sendErrorResponse(response, 1, '{_message}', { _message: message });
  }

  onOutput(text: string, category: string): void {
    this.sendEvent(new OutputEvent(text, category));
  }

  onReport(report: Report): void {
    if (report.kind === 'log') return this.onOutput(report.text, 'console');
    if (report.kind === 'stopped') {
      this.isStopped = true;
      return this.sendEvent({ seq: 0, type: 'event', event: 'stopped', body: report.body });
    }
    const response = this.unanswered.shift() as DebugProtocol.Response;
    if (report.kind === 'refusal') return this.refuse(response, report.message);
    response.body = report.body;
    for (const frame of (response as DebugProtocol.StackTraceResponse).body.stackFrames ?? []) {
      if (frame.source !== undefined)
        [frame.line, frame.column] = [this.convertDebuggerLineToClient(frame.line), this.firstColumn];
    }
    this.sendResponse(response);
  }

  onEnd(status: number): void {
    this.isStopped = false;
    for (const response of this.unanswered.splice(0)) this.refuse(response, 'the program has ended');
    this.sendEvent(new ExitedEvent(status));
    this.sendEvent(new TerminatedEvent());
  }

  protected override dispatchRequest(request: DebugProtocol.Request): void {
    const response: DebugProtocol.Response = new Response(request);
    const command = request.command as keyof Questions;
    const args = request.arguments ?? {};
    try {
      if (command === ('initialize' as string)) {
        super.dispatchRequest({ ...request, arguments: { pathFormat: 'path', ...args } });
      } else if (QUESTIONS.includes(command) && (this.isStopped || command !== 'threads')) {
        this.tellStopped({ kind: 'question', command, arguments: args });
        this.unanswered.push(response);
      } else {
        response.body = this.handle(command, args);
        this.sendResponse(response);
        if (request.command === 'disconnect') this.onDisconnect();
        else this.startIfReady();
      }
    } catch (error) {
      this.refuse(response, (error as Error).message);
    }
  }

  protected override initializeRequest(
    response: DebugProtocol.InitializeResponse,
    { columnsStartAt1 }: DebugProtocol.InitializeRequestArguments,
  ): void {
    this.firstColumn = columnsStartAt1 === false ? 0 : 1;
    response.body = CAPABILITIES;
    this.sendResponse(response);
    this.sendEvent(new InitializedEvent());
  }

  /** Gives the body of the response. */
  private handle(command: string, args: Record<string, unknown>): object | void {
    if (Object.hasOwn(STEPS, command)) {
      this.tellStopped({ kind: 'go', step: STEPS[command as keyof typeof STEPS] });
      this.isStopped = false;
      return { allThreadsContinued: true };
    }
    switch (command) {
      case 'launch':
        if (this.launch !== undefined) throw new Error('a program has been launched already');
        return void (this.launch = checkLaunch(args, this.services.versions));
      case 'configurationDone':
        return void (this.isConfigured = true);
      case 'setBreakpoints':
        return this.setBreakpoints(args as Partial<DebugProtocol.SetBreakpointsArguments>);
      case 'setExceptionBreakpoints':
        if (!Array.isArray(args.filters)) throw new Error("'filters' must be a list");
        this.errorFilters = args.filters as string[];
        return this.program?.send({ kind: 'errors', filters: this.errorFilters });
      case 'threads':
        return { threads: [MAIN_THREAD] };
      case 'pause':
        return this.isStopped ? undefined : this.program?.send({ kind: 'pause' });
      case 'terminate':
      case 'disconnect':
        return this.dispose();
      default:
        throw new Error(`'${command}' is not supported`);
    }
  }

  private tellStopped(order: Order): void {
    if (!this.isStopped) throw new Error('the program is not stopped');
    this.program?.send(order);
  }

  private setBreakpoints({ source, breakpoints, lines = [] }: Partial<DebugProtocol.SetBreakpointsArguments>): object {
    const path = source?.path;
    const given: DebugProtocol.SourceBreakpoint[] =
      breakpoints ?? (Array.isArray(lines) ? lines.map((line) => ({ line })) : lines);
    const isWellFormed = (breakpoint?: DebugProtocol.SourceBreakpoint): boolean =>
      Number.isInteger(breakpoint?.line) &&
      [breakpoint?.condition, breakpoint?.hitCondition, breakpoint?.logMessage].every(
        (text) => typeof (text ?? '') === 'string',
      );
    if (typeof path !== 'string') throw new Error("'source' must have a path");
    if (!Array.isArray(given) || !given.every(isWellFormed))
      throw new Error('each breakpoint must have a line, and only strings for its conditions and message');
    const wanted = given.map((breakpoint) => ({
      ...breakpoint,
      hitCondition: breakpoint.hitCondition ?? undefined,
      id: ++this.lastBreakpointId,
      line: this.convertClientLineToDebugger(breakpoint.line),
    }));
    this.breakpoints.set(path, wanted);
    return { breakpoints: this.install(path, wanted, this.launch?.std) };
  }

  private install(path: string, wanted: readonly PlacedBreakpoint[], version?: string): DebugProtocol.Breakpoint[] {
    const { file, results } = place(this.services, path, version, wanted);
    this.program?.send({
      kind: 'breakpoints',
      file,
      breakpoints: results.filter((result) => typeof result !== 'string'),
    });
    return results.map((result, index) =>
      typeof result === 'string'
        ? { id: wanted[index].id, verified: false, message: result }
        : { id: result.id, verified: true, line: this.convertDebuggerLineToClient(result.line) },
    );
  }

  private startIfReady(): void {
    const { launch } = this;
    if (launch === undefined || !this.isConfigured || this.program !== undefined) return;
    // Breakpoints may have come before the version was known.
    const guesses = [...this.breakpoints].flatMap(([path, wanted]) => this.install(path, wanted));
    const program = (this.program = new Run(this.services.command, launch, this));
    const actual = [...this.breakpoints].flatMap(([path, wanted]) => this.install(path, wanted, launch.std));
    actual.forEach((breakpoint, index) => {
      if (breakpoint.line !== guesses[index].line) this.sendEvent(new BreakpointEvent('changed', breakpoint));
    });
    program.send({ kind: 'errors', filters: this.errorFilters });
    program.send(launch.stopOnEntry ? { kind: 'go', step: 'in', reason: 'entry' } : { kind: 'go' });
  }
}
