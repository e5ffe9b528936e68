/** The debugged program's side of `--dap`: it takes the adapter's orders, at safe points and while it is stopped. */
import { realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { Control, Evaluator } from '@perilune/vm/internal';
import type { Controller, LuaFrame, LuaThread, LuaValue, Machine } from '@perilune/vm/internal';
import { fromBytes } from '@perilune/vm/node';
import { Failure } from '../failure';
import type { Session } from '../session';
import { Breakpoint } from './breakpoint';
import { Channel } from './channel';
import type { Order, Report } from './messages';
import { Stop } from './stop';
import type { Program, StoppingError } from './stop';
import { say } from './text';

/** Milliseconds that an evaluation may take. */
const TIME_LIMIT = 2000;

export class Debuggee implements Controller, Program {
  readonly vm: Machine;
  readonly evaluator: Evaluator;
  private readonly channel: Channel;
  private readonly control: Control;
  /** Both by a file's real path. The editor knows it by the path that the program used. */
  private readonly breakpoints = new Map<string, Breakpoint[]>();
  private readonly paths = new Map<string, string>();
  private readonly threadIds = new WeakMap<LuaThread, number>();
  private lastThreadId = 0;
  private stepReason = 'step';

  /** Returns when the adapter has set everything up, and has said to go. */
  constructor(
    private readonly session: Session,
    address: string,
  ) {
    const vm = (this.vm = session.vm);
    this.evaluator = new Evaluator(vm, TIME_LIMIT);
    this.channel = new Channel(address);
    this.control = new Control(vm, this);
    this.idOf(vm.mainThread);
    session.monitors.push(() => {
      // A program that mostly waits would take long to reach a safe point.
      if (this.channel.hasOrders) this.control.hurry();
    });
    this.serve(undefined);
  }

  idOf(thread: LuaThread): number {
    if (!this.threadIds.has(thread)) this.threadIds.set(thread, ++this.lastThreadId);
    return this.threadIds.get(thread) as number;
  }

  pathOf(frame: LuaFrame): string | undefined {
    return this.paths.get(this.control.fileAt(frame) as string);
  }

  locate(file: string): string | undefined {
    try {
      const path = resolve(fromBytes(file));
      const real = realpathSync.native(path);
      this.paths.set(real, path);
      return real;
    } catch {
      return undefined;
    }
  }

  hasRequests(): boolean {
    this.session.streams.stdout.drain();
    return this.channel.hasOrders;
  }

  onRequests(): void {
    while (this.channel.hasOrders) {
      const order = this.channel.receive();
      if (order.kind === 'pause') this.stop({ reason: 'pause' });
      else this.obey(order, undefined);
    }
  }

  onLine(frame: LuaFrame, file: string, line: number, endsStep: boolean): void {
    const here = this.breakpoints.get(file)?.filter(({ placed }) => placed.line === line) ?? [];
    const hitBreakpointIds = here.filter((breakpoint) => breakpoint.reach(frame)).map(({ placed }) => placed.id);
    if (hitBreakpointIds.length > 0) this.stop({ reason: 'breakpoint', hitBreakpointIds });
    else if (endsStep) this.stop({ reason: this.stepReason });
  }

  onError(value: LuaValue, isCaught: boolean): void {
    const text = say(this.vm, value);
    this.stop({ reason: 'exception', text }, { text, isCaught });
  }

  /** What the program has written comes first. */
  private send(report: Report): void {
    this.session.streams.stdout.drain();
    this.session.calls.settle();
    this.channel.send(report);
  }

  private stop(body: DebugProtocol.StoppedEvent['body'], error?: StoppingError): void {
    this.send({ kind: 'stopped', body: { ...body, threadId: this.idOf(this.vm.thread), allThreadsStopped: true } });
    this.serve(new Stop(this, error));
  }

  private serve(stop: Stop | undefined): void {
    for (let order; order?.kind !== 'go';) this.obey((order = this.channel.receive()), stop);
  }

  private obey(order: Order, stop: Stop | undefined): void {
    const { control } = this;
    switch (order.kind) {
      case 'breakpoints': {
        const log = (text: string): void => this.send({ kind: 'log', text });
        this.breakpoints.set(
          order.file,
          order.breakpoints.map((placed) => new Breakpoint(placed, this.evaluator, log)),
        );
        return control.setBreakpoints(
          order.file,
          order.breakpoints.map(({ line }) => line),
        );
      }
      case 'errors':
        control.seesAllErrors = order.filters.includes('all');
        control.seesUncaughtErrors = order.filters.includes('uncaught');
        return;
      case 'go':
        this.stepReason = order.reason ?? 'step';
        return control.go(order.step);
      case 'question':
        return this.send(answer(stop, order));
      case 'pause':
        // It has crossed with a stop.
        return;
    }
  }
}

function answer(stop: Stop | undefined, question: Extract<Order, { kind: 'question' }>): Report {
  try {
    if (stop === undefined) throw new Failure('the program is not stopped');
    return { kind: 'answer', body: stop[question.command](question.arguments as never) };
  } catch (error) {
    return {
      kind: 'refusal',
      message: error instanceof Failure ? error.message : `bad arguments to '${question.command}'`,
    };
  }
}
