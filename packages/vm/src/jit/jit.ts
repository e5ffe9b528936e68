/**
 * Decides what to compile and when to give it up.
 *
 * A function is compiled when the interpreter has spent enough on it, and a loop or a place where frames resume
 * when it has been reached often enough. Compiled code that keeps leaving for the interpreter is discarded, and
 * compiled again once it is hot again, with the feedback that the interpreter has gathered meanwhile. Each round
 * puts up with more exits than the last, and the last round does not speculate.
 */
import { shortSource } from '../bytecode/chunk-name';
import { bit } from '../code/body';
import type { Body } from '../code/body';
import { assignsUpvalue } from '../code/decode';
import { Flag, Op } from '../code/instruction';
import type { Instruction } from '../code/instruction';
import { typeOf } from '../code/types';
import { sourceOf } from '../runtime/errors/levels';
import { FieldSite, VARIOUS } from '../runtime/state/feedback';
import { LuaFrame, Resumption } from '../runtime/state/frames';
import type { Box, LuaClosure, Outcome } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import type { Unit } from '../runtime/state/unit';
import { nils, NO_VALUES } from '../values/arrays';
import type { LuaValue } from '../values/value';
import { ExitKind, restore } from './exits';
import type { Exit } from './exits';
import { generate } from './generate';
import { thresholdsFor } from './options';
import type { JitOptions, Thresholds } from './options';
import { isCold, Layout, Region } from './region';

/** The way back from compiled code. */
export interface Fallback {
  finish(frame: LuaFrame, outcome: Outcome): Instruction | null;
  run(frame: LuaFrame, at: Instruction): Outcome;
}

/** A place where compiled code can start: a function's entry, a loop header, or where a frame resumes. */
class EntryPoint {
  visits = 0;
  /** How many times it has been compiled. */
  rounds = 0;
  /** The latest, discarded or not. */
  version: Version | undefined = undefined;
  /** The types that registers have had here. A function's entry uses the unit's own record. */
  readonly types: number[] = [];
  hasRefused = false;
}

/** What the JIT keeps about a unit. */
class Compilations {
  layout: Layout | undefined = undefined;
  /** By upvalue, once asked: whether nothing assigns it. */
  readonly neverAssigned: boolean[] = [];
  readonly call = new EntryPoint();
  readonly points: (EntryPoint | undefined)[] = [];
}

/** The result of one compilation. */
interface Version {
  code: (this: LuaClosure, ...args: never[]) => Outcome;
  readonly unit: Unit;
  readonly point: EntryPoint;
  readonly fromFrame: boolean;
  readonly isCut: boolean;
  readonly closure: LuaClosure | undefined;
  exits: readonly Exit[];
  /** What the code adds to the machine's depth, and what it takes of the stack. */
  depth: number;
  stack: number;
  /** How many more exits it may take before it is discarded. */
  patience: number;
  isDiscarded: boolean;
}

const MOST_ROUNDS = 12;
const FREQUENT_UNWINDINGS = 5000;

/** A number that changes when an instruction's feedback does. */
function feedbackOf({ seen, flags, site }: Instruction): number {
  const receivers =
    site instanceof FieldSite ? (site.receivers?.length ?? 9) : site === VARIOUS ? 2 : site === undefined ? 0 : 1;
  const pieces = Array.isArray(site) ? site.reduce((sum: number, types: number) => sum + types, 0) : 0;
  return seen + (flags % Flag.Strike) + receivers + pieces;
}

function totalFeedback({ covered }: Exit): number {
  return covered.reduce((sum, at) => sum + feedbackOf(at), 0);
}

/** Whether nothing can assign an upvalue once its closure exists, short of the debug library. */
function isNeverAssigned({ proto, parent }: Unit, upvalue: number): boolean {
  if (parent === undefined) return !assignsUpvalue(proto, upvalue);
  const { inStack, index } = proto.upvalues[upvalue];
  if (!inStack) return isNeverAssigned(parent, index);
  if ((parent.body as Body).reassigned & bit(index)) return false;
  return !parent.proto.protos.some((sibling) =>
    sibling.upvalues.some((other, own) => other.inStack && other.index === index && assignsUpvalue(sibling, own)),
  );
}

export class Jit {
  readonly statistics = { compilations: 0, exits: 0 };
  private thresholds: Thresholds;
  /**
   * What the thresholds are multiplied by. It grows with each compilation: fresh code is no faster than the
   * interpreter until V8 has optimised it, and in a large program that takes a place in a long queue.
   */
  private reluctance = 1;
  /** Where the interpreter is to go on, when code that was entered from a frame has left without returning. */
  private continuation: Instruction | null = null;
  /** Whether that is the end of a cut region, where more compiled code may take over. */
  private hasReachedCut = false;
  /** The code that has a variable's value built in. */
  private readonly dependents = new WeakMap<Box, Set<Version>>();
  /** Variables that the debug library has touched. */
  private readonly unstable = new WeakSet<Box>();

  constructor(
    private readonly vm: Machine,
    private readonly options: JitOptions,
    private readonly fallback: Fallback,
  ) {
    this.thresholds = thresholdsFor(options);
    if (!options.stress) return;
    vm.stressed = true;
    vm.fuel = vm.fuelBatch = 23;
    vm.depthLimit = 600;
  }

  /** Gives a closure compiled code if its function is hot, and says whether it did. */
  compileIfHot(closure: LuaClosure): boolean {
    const { unit } = closure;
    const body = unit.body as Body;
    const { perFunction, perInstruction } = this.thresholds;
    if ((unit.heat += 4) < (perFunction + perInstruction * body.instructions.length) * this.reluctance) return false;
    unit.heat = 0;
    const version = this.compile(closure, this.compilationsOf(unit).call, body.instructions[0], undefined);
    if (version === undefined) return false;
    closure.code = version.code as LuaClosure['code'];
    if (version.closure === undefined) unit.entry = closure.code;
    return true;
  }

  /** Runs a frame in compiled code from an instruction, if that is hot. Gives what the interpreter is to do next. */
  enter(frame: LuaFrame, at: Instruction): Instruction | null {
    const { vm } = this;
    const { closure } = frame;
    const { points } = this.compilationsOf(closure.unit);
    const depth = vm.depth;
    for (;;) {
      const point = (points[at.index] ??= new EntryPoint());
      let version = point.version;
      if (
        version === undefined ||
        version.isDiscarded ||
        (version.closure !== undefined && version.closure !== closure)
      ) {
        version = this.compileIfVisited(frame, point, at);
        if (version === undefined) return at;
      }
      vm.depth = depth + version.stack;
      frame.outcome = version.code.call(closure, frame as never);
      vm.depth = depth;
      const next = this.continuation;
      if (next === null) return null;
      this.continuation = null;
      closure.unit.heat += this.thresholds.perHandOver;
      if (!this.hasReachedCut) return next;
      at = next;
    }
  }

  private compileIfVisited(frame: LuaFrame, point: EntryPoint, at: Instruction): Version | undefined {
    const { perLoop, perResume } = this.thresholds;
    if (++point.visits < (at.op === Op.Loop ? perLoop : perResume) * this.reluctance) return undefined;
    point.visits = 0;
    return this.compile(frame.closure, point, at, frame);
  }

  forgetConstant(box: Box): void {
    this.unstable.add(box);
    for (const version of this.dependents.get(box) ?? []) this.discard(version);
    this.dependents.delete(box);
  }

  forgetUpvalues(closure: LuaClosure): void {
    const { unit } = closure;
    unit.share();
    closure.code = unit.entry;
    for (const point of (unit.compiled as Compilations | undefined)?.points ?? []) {
      if (point?.version?.closure === closure) this.discard(point.version);
    }
  }

  private compilationsOf(unit: Unit): Compilations {
    return (unit.compiled ??= new Compilations()) as Compilations;
  }

  private place(unit: Unit, { pc }: Instruction): string {
    return `${shortSource(sourceOf(unit.proto))}:${unit.proto.lines[pc] ?? '?'}`;
  }

  private isConstant(version: Version, upvalue: number, box: Box): boolean {
    const { unit } = version;
    const isFixed = (this.compilationsOf(unit).neverAssigned[upvalue] ??= isNeverAssigned(unit, upvalue));
    if (!isFixed || this.unstable.has(box)) return false;
    this.dependents.set(box, (this.dependents.get(box) ?? new Set<Version>()).add(version));
    return true;
  }

  private compile(
    closure: LuaClosure,
    point: EntryPoint,
    at: Instruction,
    frame: LuaFrame | undefined,
  ): Version | undefined {
    const { vm, options, thresholds } = this;
    const { unit } = closure;
    const compilations = this.compilationsOf(unit);
    const body = unit.body as Body;
    if (point.rounds > MOST_ROUNDS * 2) return undefined;
    if (point.version !== undefined) this.assignBlame(point.version);
    if (frame !== undefined) this.recordTypes(point.types, frame);
    const speculates = options.mode !== 'always' && point.rounds < MOST_ROUNDS;
    const region = new Region((compilations.layout ??= new Layout(body)), at, frame !== undefined, speculates);
    const version: Version = {
      code: () => undefined,
      unit,
      point,
      fromFrame: region.fromFrame,
      isCut: region.isCut,
      closure: unit.onlyClosure === closure ? closure : undefined,
      exits: [],
      depth: 0,
      stack: body.registerCount * 2,
      patience: thresholds.patience * this.reluctance * 2 ** point.rounds,
      isDiscarded: false,
    };
    const job = {
      vm,
      unit,
      region,
      closure: version.closure,
      speculates,
      entryTypes: frame === undefined ? unit.parameterTypes : point.types,
      entryValues: point.hasRefused ? undefined : frame?.registers,
      isConstant: (upvalue: number, box: Box) => this.isConstant(version, upvalue, box),
    };
    point.rounds++;
    const place = this.place(unit, at);
    try {
      // V8 shares one set of feedback between functions with the same text, so each has a name of its own.
      const name = `lua_${place.slice(-32).replace(/\W/g, '_')}_${this.statistics.compilations}`;
      const { source, names, exits, depth } = generate(job, name);
      options.dump?.(source);
      const leave = (...values: unknown[]): Outcome => this.leave(version, values);
      const build = new Function('vm', 'heap', 'results', 'exit', ...names.values(), source);
      version.code = build(vm, vm.heap, vm.results, leave, ...names.keys());
      version.exits = exits;
      version.depth = depth;
    } catch (error) {
      if (error instanceof EvalError) this.thresholds = thresholdsFor({ mode: 'off' });
      else if (!(error instanceof RangeError) && options.stress) throw error;
      options.log?.(`cannot compile ${place}: ${(error as Error).message}`);
      point.rounds += MOST_ROUNDS;
      return undefined;
    }
    for (const exit of version.exits) exit.feedback = totalFeedback(exit);
    this.reluctance = Math.min(1 + (++this.statistics.compilations >> 3), thresholds.mostReluctance);
    options.log?.(
      `compiled ${frame === undefined ? 'function' : at.op === Op.Loop ? 'loop' : 'continuation'} ${place}`,
    );
    return (point.version = version);
  }

  /** Marks the instructions whose guards kept failing although their feedback has nothing new to say. */
  private assignBlame({ exits }: Version): void {
    const total = exits.reduce((sum, { count }) => sum + count, 0);
    for (const exit of exits) {
      if (exit.count * 4 <= total || exit.feedback !== totalFeedback(exit)) continue;
      for (const at of exit.covered) at.flags += Flag.Strike;
    }
  }

  private recordTypes(types: number[], { registers }: LuaFrame, count = registers.length): void {
    for (let register = 0; register < count; register++) types[register] |= typeOf(registers[register]);
  }

  /** Closures that share the code keep it until they next leave it, and are then passed here. */
  private discard(version: Version, closure = version.closure): void {
    const { unit, code } = version;
    version.isDiscarded = true;
    if (unit.entry === code) unit.entry = unit.interpreterEntry;
    if (closure?.code === code) closure.code = unit.entry;
  }

  /** Takes an exit. The values are its number, the closure or frame, any outcome, any varargs, and the registers. */
  private leave(version: Version, values: unknown[]): Outcome {
    const { vm } = this;
    const exit = version.exits[values[0] as number];
    const { kind, at } = exit;
    const outcome = kind === ExitKind.Finish ? (values[2] as Outcome) : undefined;
    let next = kind === ExitKind.Finish ? 3 : 2;
    let frame = values[1] as LuaFrame;
    if (!version.fromFrame) {
      const body = version.unit.body as Body;
      const varargs = body.proto.isVararg ? (values[next++] as LuaValue[]) : NO_VALUES;
      frame = new LuaFrame(vm, values[1] as LuaClosure, nils(body.registerCount), varargs, at);
      vm.depth -= version.depth;
    }
    restore(exit, values, next, frame.registers);
    if (vm.count < 0) {
      if (kind !== ExitKind.Finish) return frame.suspend(at, Resumption.Retry);
      if (++exit.unwindings >= FREQUENT_UNWINDINGS) this.noteFrequentUnwinding(version, at, frame);
      return frame.suspend(at, Resumption.Finish);
    }
    if (kind !== ExitKind.HandOver) this.noteFailure(version, exit, frame);
    frame.at = at;
    const resumeAt = kind === ExitKind.Finish ? (this.fallback.finish(frame, outcome) as Instruction) : at;
    const isAtCut = kind === ExitKind.HandOver && version.isCut && at.op !== Op.Loop;
    if (version.fromFrame) {
      this.continuation = resumeAt;
      this.hasReachedCut = isAtCut;
      return undefined;
    }
    const rest = isAtCut ? this.enter(frame, at) : resumeAt;
    return rest === null ? frame.outcome : this.fallback.run(frame, rest);
  }

  /** Has the code compiled again, to save its frame by itself. */
  private noteFrequentUnwinding(version: Version, at: Instruction, { closure }: LuaFrame): void {
    at.flags |= Flag.SawUnwinding;
    this.discard(version, closure);
  }

  private noteFailure(version: Version, exit: Exit, frame: LuaFrame): void {
    const { unit, point } = version;
    this.statistics.exits++;
    if (exit.count++ === 0) this.options.log?.(`left at ${this.place(unit, exit.at)}: ${describeExit(exit)}`);
    if (exit.kind === ExitKind.Refuse) {
      point.hasRefused = true;
      if (version.fromFrame) this.recordTypes(point.types, frame);
      else this.recordTypes(unit.parameterTypes, frame, unit.proto.parameterCount);
    }
    if (--version.patience >= 0 && !version.isDiscarded) return;
    if (!version.isDiscarded) this.options.log?.(`discarded code at ${this.place(unit, exit.at)}: too many exits`);
    this.discard(version, frame.closure);
  }
}

function describeExit({ kind, at }: Exit): string {
  if (kind === ExitKind.Refuse) return 'a variable has a new type on entry';
  if (kind === ExitKind.Finish) return 'a result has a new type or count';
  return isCold(at) ? 'the code had never run' : 'a guard failed';
}
