/**
 * Decides what to compile and when to give it up.
 *
 * A function is compiled when the interpreter has spent enough on it, and a loop or a place where frames resume
 * when it has been reached often enough. Compiled code that keeps leaving for the interpreter is discarded, and
 * compiled again once it is hot again, with the feedback that the interpreter has gathered meanwhile. Each round
 * puts up with more exits than the last, and the last round does not speculate.
 */
import { shortSource } from '../bytecode/chunk-name';
import type { Body } from '../code/body';
import { assignsUpvalue } from '../code/decode';
import { Flag, Op } from '../code/instruction';
import type { Instruction } from '../code/instruction';
import { bit } from '../code/masks';
import { ConcatSite, FieldSite, VARIOUS } from '../code/sites';
import { typeOf } from '../code/types';
import { sourceOf } from '../runtime/errors/levels';
import type { Tiering } from '../runtime/state/engine';
import { Resumption } from '../runtime/state/frames';
import type { LuaFrame } from '../runtime/state/frames';
import type { Box, LuaClosure, Outcome } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import type { Unit } from '../runtime/state/unit';
import { compilationsOf, EntryPoint } from './entry-points';
import type { Compiled } from './entry-points';
import { ExitKind, unload } from './exits';
import type { Cargo, Exit, Leave } from './exits';
import { generate } from './generate';
import { thresholdsFor } from './options';
import type { JitOptions, Thresholds } from './options';
import { isCold, Layout, Region } from './region';

/** The way back from compiled code. */
export interface Fallback {
  finish(frame: LuaFrame, outcome: Outcome): Instruction | null;
  run(frame: LuaFrame, at: Instruction, hooksHaveRun: false): Outcome;
}

const MOST_ROUNDS = 12;
const MOST_HEAT = 1 << 29;
/** The interpreter reports a loop's turns this many at a time. */
const LOOP_STRIDE = 32;
const FREQUENT_UNWINDINGS = 5000;

/** A number that changes when an instruction's feedback does. */
function feedbackOf({ op, seen, flags, site, met }: Instruction): number {
  const receivers =
    site instanceof FieldSite
      ? (site.receivers?.reduce((sum, { hasLookalikes }) => sum + (hasLookalikes ? 2 : 1), 0) ?? 99)
      : 0;
  const pieces = site instanceof ConcatSite ? site.types.reduce((sum, types) => sum + types, 0) : 0;
  const objects = met === VARIOUS ? 2 : met === undefined ? 0 : 1;
  return (op === Op.Loop ? 0 : seen) + (flags % Flag.Strike) + receivers + pieces + objects;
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

export class Jit implements Tiering {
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
  private readonly dependents = new WeakMap<Box, Set<Compiled>>();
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

  compileIfHot(closure: LuaClosure): boolean {
    const { unit } = closure;
    const body = unit.body as Body;
    const { perFunction, perInstruction } = this.thresholds;
    unit.threshold = Math.min((perFunction + perInstruction * body.instructions.length) * this.reluctance, MOST_HEAT);
    if (unit.heat < unit.threshold) return false;
    if (perFunction === Infinity) return ((unit.heat = 0), false);
    unit.heat = 0;
    const compiled = this.compile(closure, compilationsOf(unit).call, body.instructions[0], undefined);
    if (compiled === undefined) return false;
    closure.code = compiled.code as LuaClosure['code'];
    if (compiled.closure === undefined) {
      unit.entry = closure.code;
      // The other closures learn of it at their next call.
      unit.threshold = 0;
    }
    return true;
  }

  enter(frame: LuaFrame, at: Instruction): Instruction | null {
    const { vm } = this;
    const { closure } = frame;
    const { points } = compilationsOf(closure.unit);
    const depth = vm.depth;
    // An instruction of a deferred stretch has no place of its own.
    if (frame.body.instructions[at.index] !== at) return at;
    for (;;) {
      const point = (points[at.index] ??= new EntryPoint());
      let compiled = point.compiled;
      if (
        compiled === undefined ||
        compiled.isDiscarded ||
        (compiled.closure !== undefined && compiled.closure !== closure)
      ) {
        compiled = this.compileIfVisited(frame, point, at);
        if (compiled === undefined) return at;
      }
      vm.depth = depth + compiled.stack;
      frame.outcome = compiled.code.call(closure, frame as never);
      vm.depth = depth;
      const next = this.continuation;
      if (next === null) return null;
      this.continuation = null;
      closure.unit.heat += this.thresholds.perHandOver;
      if (!this.hasReachedCut) return next;
      at = next;
    }
  }

  private compileIfVisited(frame: LuaFrame, point: EntryPoint, at: Instruction): Compiled | undefined {
    const { perLoop, perResume } = this.thresholds;
    const stride = at.op === Op.Loop && perLoop > LOOP_STRIDE ? LOOP_STRIDE : 1;
    if ((point.visits += stride) < (at.op === Op.Loop ? perLoop : perResume) * this.reluctance) {
      if (at.op === Op.Loop) at.seen = stride - 1;
      return undefined;
    }
    point.visits = 0;
    return this.compile(frame.closure, point, at, frame);
  }

  forgetConstant(box: Box): void {
    this.unstable.add(box);
    for (const compiled of this.dependents.get(box) ?? []) this.discard(compiled);
    this.dependents.delete(box);
  }

  forgetUpvalues(closure: LuaClosure): void {
    const { unit } = closure;
    unit.share();
    closure.code = unit.entry;
    for (const point of unit.compilations?.points ?? []) {
      if (point?.compiled?.closure === closure) this.discard(point.compiled);
    }
  }

  private place(unit: Unit, { pc }: Instruction): string {
    return `${shortSource(sourceOf(unit.proto))}:${unit.proto.lines[pc] ?? '?'}`;
  }

  private isConstant(compiled: Compiled, upvalue: number, box: Box): boolean {
    const { unit } = compiled;
    const isFixed = (compilationsOf(unit).neverAssigned[upvalue] ??= isNeverAssigned(unit, upvalue));
    if (!isFixed || this.unstable.has(box)) return false;
    this.dependents.set(box, (this.dependents.get(box) ?? new Set<Compiled>()).add(compiled));
    return true;
  }

  private compile(
    closure: LuaClosure,
    point: EntryPoint,
    at: Instruction,
    frame: LuaFrame | undefined,
  ): Compiled | undefined {
    const { vm, options, thresholds } = this;
    const { unit } = closure;
    const compilations = compilationsOf(unit);
    const body = unit.body as Body;
    if (point.rounds > MOST_ROUNDS * 2) return undefined;
    if (point.compiled !== undefined) this.assignBlame(point.compiled);
    if (frame !== undefined) this.recordTypes(point.types, frame);
    const speculates = options.mode !== 'always' && point.rounds < MOST_ROUNDS;
    const region = new Region((compilations.layout ??= new Layout(body)), at, frame !== undefined, speculates);
    const compiled: Compiled = {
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
      closure: compiled.closure,
      speculates,
      entryTypes: frame === undefined ? unit.parameterTypes : point.types,
      entryValues: point.hasRefused ? undefined : frame?.registers,
      isConstant: (upvalue: number, box: Box) => this.isConstant(compiled, upvalue, box),
    };
    point.rounds++;
    const place = this.place(unit, at);
    try {
      // V8 shares one set of feedback between functions with the same text, so each has a name of its own.
      const name = `lua_${place.slice(-32).replace(/\W/g, '_')}_${this.statistics.compilations}`;
      const { source, names, exits, depth } = generate(job, name);
      options.dump?.(source);
      const leave: Leave = (number, owner, ...cargo) => this.leave(compiled, compiled.exits[number], owner, cargo);
      const build = new Function('vm', 'heap', 'results', 'exit', ...names.values(), source);
      compiled.code = build(vm, vm.heap, vm.results, leave, ...names.keys());
      compiled.exits = exits;
      compiled.depth = depth;
    } catch (error) {
      if (error instanceof EvalError) this.thresholds = thresholdsFor({ mode: 'off' });
      else if (!(error instanceof RangeError) && (options.stress || options.mode === 'always')) throw error;
      options.log?.(`cannot compile ${place}: ${(error as Error).message}`);
      point.rounds += MOST_ROUNDS;
      return undefined;
    }
    for (const exit of compiled.exits) exit.feedback = totalFeedback(exit);
    this.reluctance = Math.min(1 + (++this.statistics.compilations >> 3), thresholds.mostReluctance);
    options.log?.(
      `compiled ${frame === undefined ? 'function' : at.op === Op.Loop ? 'loop' : 'continuation'} ${place}`,
    );
    return (point.compiled = compiled);
  }

  /** Marks the instructions whose guards kept failing although their feedback has nothing new to say. */
  private assignBlame({ exits }: Compiled): void {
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
  private discard(compiled: Compiled, closure = compiled.closure): void {
    const { unit, code } = compiled;
    compiled.isDiscarded = true;
    if (unit.entry === code) unit.entry = this.vm.engine.entry;
    if (closure?.code === code) closure.code = unit.entry;
  }

  private leave(compiled: Compiled, exit: Exit, owner: LuaClosure | LuaFrame, cargo: Cargo): Outcome {
    const { vm } = this;
    const { kind, at } = exit;
    const { frame, outcome } = unload(exit, owner, cargo);
    vm.depth -= compiled.depth;
    if (vm.count < 0) {
      if (kind !== ExitKind.Finish) return frame.suspend(at, Resumption.Retry);
      if (++exit.unwindings >= FREQUENT_UNWINDINGS) this.noteFrequentUnwinding(compiled, at, frame);
      return frame.suspend(at, Resumption.Finish);
    }
    if (kind !== ExitKind.HandOver) this.noteFailure(compiled, exit, frame);
    frame.at = at;
    const resumeAt = kind === ExitKind.Finish ? (this.fallback.finish(frame, outcome) as Instruction) : at;
    const isAtCut = kind === ExitKind.HandOver && compiled.isCut && at.op !== Op.Loop;
    if (compiled.fromFrame) {
      this.continuation = resumeAt;
      this.hasReachedCut = isAtCut;
      return undefined;
    }
    const rest = isAtCut ? this.enter(frame, at) : resumeAt;
    return rest === null ? frame.outcome : this.fallback.run(frame, rest, false);
  }

  /** Has the code compiled again, to save its frame by itself. */
  private noteFrequentUnwinding(compiled: Compiled, at: Instruction, { closure }: LuaFrame): void {
    at.flags |= Flag.SawUnwinding;
    this.discard(compiled, closure);
  }

  private noteFailure(compiled: Compiled, exit: Exit, frame: LuaFrame): void {
    const { unit, point } = compiled;
    this.statistics.exits++;
    if (exit.count++ === 0) this.options.log?.(`left at ${this.place(unit, exit.at)}: ${describeExit(exit)}`);
    if (exit.kind === ExitKind.Refuse) {
      point.hasRefused = true;
      if (compiled.fromFrame) this.recordTypes(point.types, frame);
      else this.recordTypes(unit.parameterTypes, frame, unit.proto.parameterCount);
    }
    if (--compiled.patience >= 0 && !compiled.isDiscarded) return;
    if (!compiled.isDiscarded) this.options.log?.(`discarded code at ${this.place(unit, exit.at)}: too many exits`);
    this.discard(compiled, frame.closure);
  }
}

function describeExit({ kind, at }: Exit): string {
  if (kind === ExitKind.Refuse) return 'a variable has a new type on entry';
  if (kind === ExitKind.Finish) return 'a result has a new type or count';
  return isCold(at) ? 'the code had never run' : 'a guard failed';
}
