/**
 * Decides where a debugged program stops.
 *
 * Every function is decoded with an `Op.Line` wherever a line can be entered. Compiled code leaves those out, but for
 * the lines with a breakpoint, where it hands over to the interpreter. Breakpoints change only while all frames are on
 * the heap, and each change starts a *generation*: code of an earlier one fails its first guard, and is made again.
 *
 * A step over or out holds the frames that it may end in in the interpreter, and lets all that they call run compiled.
 * A step in closes the gate to all compiled code.
 */
import type { Proto } from '../bytecode/proto';
import { decode } from '../code/decode';
import { Op } from '../code/instruction';
import type { Instruction } from '../code/instruction';
import { exposeFrames, perform } from '../runtime/calls/tasks';
import { nearestProtection } from '../runtime/control/protect';
import { Fault, raise } from '../runtime/errors/faults';
import { sourceOf } from '../runtime/errors/levels';
import type { Supervisor } from '../runtime/state/embedder';
import { FrameKind } from '../runtime/state/frames';
import type { Frame, LuaFrame, Task } from '../runtime/state/frames';
import type { Outcome } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import type { LuaThread } from '../runtime/state/thread';
import type { Unit } from '../runtime/state/unit';
import type { LuaValue } from '../values/value';

export type Step = 'in' | 'over' | 'out';

/** Whoever steers. All but `locate` and `hasRequests` are called with every frame on the heap, and may take their time. */
export interface Controller {
  /** The lasting name of a chunk's file, if there is such a file. It is asked once for each chunk, as that starts. */
  locate(file: string): string | undefined;
  hasRequests(): boolean;
  /** Serves the requests that have come while the program ran. */
  onRequests(): void;
  /** The program is at a line that has a breakpoint, or where a step ends, or both. */
  onLine(frame: LuaFrame, file: string, line: number, endsStep: boolean): void;
  onError(value: LuaValue, isCaught: boolean): void;
}

const NO_LINES: ReadonlySet<number> = new Set();
const CLOSED = -1;

/** The lines of a chunk at which a program can stop. */
export function breakableLines(proto: Proto, lines = new Set<number>()): Set<number> {
  for (const { op, c, pc } of decode(proto, Op.Line).instructions)
    if (op === Op.Line && c > 0) lines.add(proto.lines[pc]);
  for (const child of proto.protos) breakableLines(child, lines);
  return lines;
}

function* activeLuaFrames(vm: Machine): Generator<LuaFrame> {
  for (let thread: LuaThread | undefined = vm.thread; thread !== undefined; thread = thread.resumer) {
    for (let frame = thread.top; frame !== undefined; frame = frame.parent)
      if (frame.kind === FrameKind.Lua) yield frame;
  }
}

export class Control implements Supervisor {
  gate = 0;
  generation = 0;
  seesAllErrors = false;
  seesUncaughtErrors = false;
  private readonly breakpoints = new Map<string, ReadonlySet<number>>();
  private readonly files = new WeakMap<Unit, string | undefined>();
  /** The frames in which the current step may end. */
  private readonly held = new Set<Frame>();
  /** Whether the controller has the program, so that whatever runs is an evaluation. */
  private isStopped = false;
  /** An error that the controller has seen, and the thread that it is going to be raised in again. */
  private seen: Fault | undefined = undefined;
  private heir: LuaThread | undefined = undefined;

  constructor(
    private readonly vm: Machine,
    private readonly controller: Controller,
  ) {
    vm.observers.supervisor = this;
    vm.observers.sampler = () =>
      !this.isStopped && controller.hasRequests() ? this.handOver(() => controller.onRequests()) : undefined;
  }

  setBreakpoints(file: string, lines: Iterable<number>): void {
    this.breakpoints.set(file, new Set(lines));
    this.generation++;
    if (this.gate !== CLOSED) this.gate = this.generation;
  }

  /** Says how far the program is to go: without a step, to the next breakpoint. */
  go(step?: Step): void {
    this.gate = step === 'in' ? CLOSED : this.generation;
    this.held.clear();
    if (step === undefined || step === 'in') return;
    const frames = [...activeLuaFrames(this.vm)];
    for (const frame of step === 'out' ? frames.slice(1) : frames) this.held.add(frame);
  }

  /** Brings on the next safe point. */
  hurry(): void {
    this.vm.fuel = Math.min(this.vm.fuel, 0);
  }

  /** The file that a frame's function is from, if any. */
  fileAt(frame: LuaFrame): string | undefined {
    return this.fileOf(frame.closure.unit);
  }

  private fileOf(unit: Unit): string | undefined {
    while (unit.parent !== undefined) unit = unit.parent;
    if (!this.files.has(unit)) {
      const source = sourceOf(unit.proto);
      this.files.set(unit, source.startsWith('@') ? this.controller.locate(source.slice(1)) : undefined);
    }
    return this.files.get(unit);
  }

  linesOf(unit: Unit): ReadonlySet<number> {
    const { generation } = this;
    if (unit.stops?.generation === generation) return unit.stops.lines;
    if (unit.stops !== undefined) this.vm.engine.jit.forgetCode(unit);
    const lines = this.breakpoints.get(this.fileOf(unit) as string) ?? NO_LINES;
    unit.stops = { generation, lines };
    return lines;
  }

  holds(frame: LuaFrame): boolean {
    // Code that is entered in the middle has no guard, so what is out of date must go first.
    this.linesOf(frame.closure.unit);
    return this.isStepping(frame);
  }

  atLine(frame: LuaFrame, at: Instruction): Outcome {
    const { unit } = frame.closure;
    const lines = this.linesOf(unit);
    if (at.c === 0 || this.isStopped) return undefined;
    const line = unit.proto.lines[at.pc];
    const endsStep = this.isStepping(frame);
    const file = endsStep || lines.has(line) ? this.fileOf(unit) : undefined;
    if (file === undefined) return undefined;
    return perform(
      this.vm,
      this.handOver(() => this.controller.onLine(frame, file, line, endsStep)),
    );
  }

  atError(fault: Fault, value: LuaValue): Task | undefined {
    if (this.isStopped || fault.handled || fault === this.seen) return undefined;
    const { heir } = this;
    this.heir = undefined;
    if (heir === this.vm.thread) return void this.bequeath();
    const mayStop = this.seesAllErrors || (this.seesUncaughtErrors && !this.isCaught());
    return mayStop ? this.inspect(value) : undefined;
  }

  private isStepping(frame: LuaFrame): boolean {
    return this.gate === CLOSED || (this.held.size > 0 && this.held.has(frame));
  }

  /** An error that ends a wrapped coroutine is raised again in its resumer, where it is no news. */
  private bequeath(): void {
    const { thread } = this.vm;
    if (nearestProtection(thread) === undefined && thread.resumer?.isInWrap) this.heir = thread.resumer;
  }

  /** Whether the program catches an error of the running thread. It can be sure of "no" only with the frames exposed. */
  private isCaught(): boolean {
    for (let { thread } = this.vm; ; thread = thread.resumer) {
      const protection = nearestProtection(thread);
      // The host's own is the lowest frame of all.
      if (protection !== undefined) return protection.parent !== undefined || !thread.isRoot;
      if (thread.resumer === undefined) return false;
      if (!thread.resumer.isInWrap) return true;
    }
  }

  private *inspect(value: LuaValue): Task {
    const held = (): LuaValue[] => [value];
    yield* this.handOver(() => {
      const isCaught = this.isCaught();
      if (isCaught && !this.seesAllErrors) return;
      this.vm.collector.roots.add(held);
      this.controller.onError(value, isCaught);
      this.vm.collector.roots.delete(held);
    });
    this.bequeath();
    return raise(this.vm, (this.seen = new Fault(value)));
  }

  private *handOver(action: () => void): Task {
    yield exposeFrames(this.vm);
    this.isStopped = true;
    try {
      action();
    } finally {
      this.isStopped = false;
    }
    return undefined;
  }
}
