/**
 * Decides what to compile and when to give it up.
 *
 * A function is compiled when the interpreter has spent enough on it, and a loop or a place where frames resume
 * when it has been reached often enough. Compiled code that keeps leaving for the interpreter is discarded, and
 * compiled again once it is hot again, with the feedback that the interpreter has gathered meanwhile. Each round
 * puts up with more exits than the last, and the last round does not speculate.
 *
 * Code is of two grades. *Bound* code has this run's tables and upvalues built in, and is the faster once V8 has
 * optimised it. *Portable* code leaves those to shared helpers, which makes it smaller and quicker to warm up, and lets
 * a cache keep it. A small program gets bound code. A large one gets portable code, sooner, and a function of it
 * graduates to bound code only if it stays hot.
 *
 * Inlining makes bound code a quarter faster, and much slower for V8 to optimise. So it begins only once the program
 * has run for several times as long as it takes to warm up again.
 */
import { shortSource } from '../bytecode/chunk-name';
import { Flag, Op } from '../code/instruction';
import type { Instruction } from '../code/instruction';
import { typeOf } from '../code/types';
import { sourceOf } from '../runtime/errors/levels';
import type { Script } from '../runtime/state/archive';
import type { Tiering } from '../runtime/state/engine';
import { Resumption } from '../runtime/state/frames';
import type { LuaFrame } from '../runtime/state/frames';
import type { Box, Code, LuaClosure, Outcome } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import type { Unit } from '../runtime/state/unit';
import { ArchivedCode, archiveLater, archiveOf, portableOf, readArchive } from './archived-code';
import { bodyOf } from './bodies';
import { ConstantUpvalues } from './constant-upvalues';
import { hasSmallCallees } from './emit/inline';
import type { Job } from './emitter';
import { compilationsOf, Compiled, pointAt } from './entry-points';
import type { EntryPoint } from './entry-points';
import { ExitKind, unload } from './exits';
import type { Cargo, Exit, Leave } from './exits';
import { generate } from './generate';
import type { JitOptions } from './options';
import { policyFor } from './policy';
import type { Policy, Thresholds } from './policy';
import { isCold, Layout, Region } from './region';
import { SafePoint } from './safe-point';

/** The way back from compiled code. */
export interface Fallback {
  finish(frame: LuaFrame, outcome: Outcome): Instruction | null;
  run(frame: LuaFrame, at: Instruction): Outcome;
}

const MOST_ROUNDS = 12;
const MOST_HEAT = 1 << 29;
/** The interpreter reports a loop's turns this many at a time. */
const LOOP_STRIDE = 32;
/** Once all portable code together has spent this many times the fuel to graduate, any function that is sampled does. */
const LONG_RUN = 4;
const FREQUENT_UNWINDINGS = 5000;

export class Jit implements Tiering {
  readonly statistics = { compilations: 0, exits: 0 };
  private policy: Policy;
  private loadedBytes = 0;
  private boundCompilations = 0;
  /** Of all portable code. */
  private samples = 0;
  private boundSamples = 0;
  private hasBegunInlining = false;
  private hasTriedEvaluation = false;
  /** Where the interpreter is to go on, when code that was entered from a frame has left without returning. */
  private continuation: Instruction | null = null;
  /** Whether that is the end of a cut region, where more compiled code may take over. */
  private hasReachedCut = false;
  private readonly constants = new ConstantUpvalues();

  constructor(
    private readonly vm: Machine,
    private readonly options: JitOptions,
    private readonly fallback: Fallback,
  ) {
    this.policy = policyFor(options);
    if (!options.stress) return;
    vm.stressed = true;
    vm.fuel = vm.fuelBatch = 23;
    vm.depthLimit = 600;
  }

  noteChunk(bytes: number): void {
    this.loadedBytes += bytes;
  }

  adopt(unit: Unit): void {
    if (unit.archive === undefined || this.policy.largeProgram === Infinity || !readArchive(unit)) return;
    const compiled = this.linkArchived(unit, compilationsOf(unit).call);
    if (compiled !== undefined) unit.entry = compiled.code as Code;
  }

  compileIfHot(closure: LuaClosure): boolean {
    const { unit } = closure;
    const { instructions } = bodyOf(unit);
    const { perFunction, perInstruction } = this.thresholdsOf(unit);
    unit.threshold = Math.min(
      (perFunction + perInstruction * instructions.length) * this.reluctanceFor(unit),
      MOST_HEAT,
    );
    if (unit.heat < unit.threshold) return false;
    unit.heat = 0;
    const compiled =
      perFunction === Infinity
        ? undefined
        : this.compile(closure, compilationsOf(unit).call, instructions[0], undefined);
    if (compiled === undefined) return false;
    closure.code = compiled.code as Code;
    if (compiled.closure === undefined) {
      unit.entry = closure.code;
      // The other closures learn of it at their next call.
      unit.threshold = 0;
    }
    return true;
  }

  enter(frame: LuaFrame, at: Instruction): Instruction | null {
    const { vm, closure } = frame;
    const depth = vm.depth;
    for (;;) {
      let compiled = at.takeover;
      if (compiled === undefined || !compiled.serves(closure) || vm.tracing || vm.observers.supervisor !== undefined) {
        compiled = this.takeoverAt(frame, at);
        if (compiled === undefined) return at;
      }
      vm.depth = depth + compiled.stack;
      frame.outcome = compiled.code.call(closure, frame as never);
      vm.depth = depth;
      const next = this.continuation;
      if (next === null) return null;
      this.continuation = null;
      closure.unit.heat += this.policy.perHandOver;
      if (!this.hasReachedCut) return next;
      at = next;
    }
  }

  forgetConstant(box: Box): void {
    for (const dependent of this.constants.release(box)) {
      if (dependent instanceof Compiled) this.discard(dependent);
      else forgetInlined(dependent);
    }
  }

  forgetUpvalues(closure: LuaClosure): void {
    const { unit } = closure;
    unit.share();
    closure.code = unit.entry;
    forgetInlined(unit);
    for (const point of unit.compilations?.points ?? []) {
      if (point?.compiled?.closure === closure) this.discard(point.compiled);
    }
  }

  forgetCode(unit: Unit): void {
    const { compilations } = unit;
    if (compilations === undefined) return;
    forgetInlined(unit);
    for (const point of [compilations.call, ...compilations.points]) {
      if (point?.compiled !== undefined) this.discard(point.compiled);
    }
    unit.compilations = undefined;
  }

  private wantsPortable(unit: Unit): boolean {
    return this.loadedBytes >= this.policy.largeProgram && unit.compilations?.hasGraduated !== true;
  }

  private thresholdsOf(unit: Unit): Thresholds {
    return this.wantsPortable(unit) ? this.policy.portable : this.policy.bound;
  }

  /**
   * What the thresholds are multiplied by. For bound code it grows with each compilation: that is little faster than
   * the interpreter until V8 has optimised it, and takes a place in V8's queue. A graduate has earned its place.
   */
  private reluctanceFor(unit: Unit): number {
    if (this.wantsPortable(unit) || unit.compilations?.hasGraduated) return 1;
    return Math.min(1 + (this.boundCompilations >> 3), this.policy.mostReluctance);
  }

  private takeoverAt(frame: LuaFrame, at: Instruction): Compiled | undefined {
    const { vm, closure } = frame;
    // An instruction of a deferred stretch has no place of its own.
    if (frame.body.instructions[at.index] !== at || vm.observers.supervisor?.holds(frame)) return undefined;
    const hook = vm.tracing ? vm.thread.hook : undefined;
    const point = pointAt(closure.unit, at.index, hook);
    const compiled = point.compiled?.serves(closure) ? point.compiled : this.compileIfVisited(frame, point, at);
    if (hook === undefined) at.takeover = compiled;
    return compiled;
  }

  private compileIfVisited(frame: LuaFrame, point: EntryPoint, at: Instruction): Compiled | undefined {
    const { unit } = frame.closure;
    const archived =
      point.visits === 0 && point.rounds === 0 && point.hook === undefined ? this.linkArchived(unit, point) : undefined;
    if (archived !== undefined) return archived;
    const { perLoop, perResume } = this.thresholdsOf(unit);
    const stride = at.op === Op.Loop && perLoop > LOOP_STRIDE ? LOOP_STRIDE : 1;
    if ((point.visits += stride) < (at.op === Op.Loop ? perLoop : perResume) * this.reluctanceFor(unit)) {
      if (at.op === Op.Loop) at.seen = stride - 1;
      return undefined;
    }
    point.visits = 0;
    return this.compile(frame.closure, point, at, frame);
  }

  /** Whether the host lets code be made from strings. An archive's own way of compiling would not ask. */
  private mayEvaluate(): boolean {
    if (!this.hasTriedEvaluation && !canEvaluate()) this.policy = policyFor({ mode: 'off' });
    this.hasTriedEvaluation = true;
    return this.policy.bound.perFunction !== Infinity;
  }

  private linkArchived(unit: Unit, point: EntryPoint): Compiled | undefined {
    const { portables, hasGraduated } = compilationsOf(unit);
    const archived = portables.get(point.index);
    if (!(archived instanceof ArchivedCode) || hasGraduated || !this.mayEvaluate()) return undefined;
    const compiled = new Compiled(unit, point, true, undefined, this.policy.portable.patience * 2);
    const references = archived.prepare(compiled, (spent) => this.safePoint(compiled, spent));
    if (references === undefined) return undefined;
    this.link(compiled, archived.script, references);
    point.rounds++;
    this.statistics.compilations++;
    this.options.log?.(`found code for ${shortSource(sourceOf(unit.proto))}:${unit.proto.lineDefined} in the cache`);
    return compiled;
  }

  private link(compiled: Compiled, script: Script, references: readonly unknown[]): void {
    const { vm } = this;
    const leave: Leave = (number, owner, ...cargo) => this.leave(compiled, compiled.exits()[number], owner, cargo);
    compiled.code = script.evaluate()(vm, vm.heap, vm.results, leave, ...references);
    compiled.point.compiled = compiled;
  }

  private safePoint(compiled: Compiled, spent: number): SafePoint {
    return new SafePoint(this.vm, spent, () =>
      compiled.isPortable ? this.outgrows(compiled) : this.yieldsToInlining(compiled),
    );
  }

  private inlines(): boolean {
    const fuel = this.boundSamples * this.vm.fuelBatch;
    return (this.hasBegunInlining ||= fuel >= this.policy.fuelToInline * (this.boundCompilations + 1));
  }

  /** Counts a sample of bound code, and says whether the code should make way for some with its callees inlined. */
  private yieldsToInlining(compiled: Compiled): boolean {
    this.boundSamples++;
    if (compiled.mayInlineLater && this.inlines()) {
      compiled.mayInlineLater = false;
      if (hasSmallCallees(bodyOf(compiled.unit))) this.discard(compiled);
    }
    return compiled.isDiscarded;
  }

  /** Counts a sample of portable code, and says whether the code should make way for bound code. */
  private outgrows(compiled: Compiled): boolean {
    const compilations = compilationsOf(compiled.unit);
    const samples = Math.max(++compiled.samples, ++this.samples / LONG_RUN);
    if (samples * this.vm.fuelBatch >= this.policy.fuelToGraduate) compilations.hasGraduated = true;
    if (compilations.hasGraduated) this.discard(compiled);
    return compilations.hasGraduated;
  }

  private place(unit: Unit, { pc }: Instruction): string {
    return `${shortSource(sourceOf(unit.proto))}:${unit.proto.lines[pc] ?? '?'}`;
  }

  private compile(
    closure: LuaClosure,
    point: EntryPoint,
    at: Instruction,
    frame: LuaFrame | undefined,
  ): Compiled | undefined {
    const { vm, options } = this;
    const { unit } = closure;
    const compilations = compilationsOf(unit);
    const body = bodyOf(unit);
    if (point.rounds > MOST_ROUNDS * 2 || !this.mayEvaluate()) return undefined;
    if (point.compiled !== undefined) assignBlame(point.compiled);
    if (frame !== undefined) this.recordTypes(point.types, frame);
    const isPortable = this.wantsPortable(unit) && point.hook === undefined;
    const speculates = options.mode !== 'always' && point.rounds < MOST_ROUNDS;
    const region = new Region((compilations.layout ??= new Layout(body)), at, frame !== undefined, speculates);
    const patience = this.thresholdsOf(unit).patience * this.reluctanceFor(unit) * 2 ** point.rounds++;
    const compiled = new Compiled(
      unit,
      point,
      isPortable,
      !isPortable && unit.onlyClosure === closure ? closure : undefined,
      patience,
    );
    const mayInline = !isPortable && point.hook === undefined;
    const inlines = mayInline && this.inlines();
    compiled.mayInlineLater = mayInline && !inlines;
    const job: Job = {
      vm,
      unit,
      region,
      closure: compiled.closure,
      isPortable,
      speculates,
      inlines,
      entryTypes: frame === undefined ? unit.parameterTypes : point.types,
      entryValues: point.hasRefused ? undefined : frame?.registers,
      hook: point.hook,
      isConstant: (owner, upvalue, box) => this.constants.allow(compiled, owner, upvalue, box),
      safePoint: (spent) => this.safePoint(compiled, spent),
    };
    const place = this.place(unit, at);
    try {
      // V8 shares one set of feedback between functions with the same text, so each has a name of its own.
      this.install(compiled, job, `lua_${place.slice(-32).replace(/\W/g, '_')}_${this.statistics.compilations}`);
    } catch (error) {
      if (!(error instanceof RangeError) && this.policy.isStrict) throw error;
      options.log?.(`cannot compile ${place}: ${(error as Error).message}`);
      point.rounds += MOST_ROUNDS;
      return undefined;
    }
    this.statistics.compilations++;
    if (!isPortable) this.boundCompilations++;
    options.log?.(
      `compiled ${frame === undefined ? 'function' : at.op === Op.Loop ? 'loop' : 'continuation'} ${place}`,
    );
    return compiled;
  }

  private install(compiled: Compiled, job: Job, name: string): void {
    const { unit, point } = compiled;
    const { source, references, exits, depth } = generate(job, name);
    this.options.dump?.(source);
    for (const exit of exits) exit.noteFeedback();
    compiled.exits = () => exits;
    compiled.isCut = job.region.isCut;
    compiled.depth = depth;
    compiled.stack = bodyOf(unit).registerCount * 2;
    const archive = compiled.isPortable ? archiveOf(unit) : undefined;
    const script = archive?.compile(source) ?? { evaluate: new Function(`return ${source}`) as Script['evaluate'] };
    this.link(compiled, script, references);
    if (archive === undefined) return;
    compilationsOf(unit).portables.set(point.index, portableOf(compiled, point.index, script, references));
    archiveLater(unit);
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
    const isHooked = compiled.point.hook !== undefined;
    if (!exit.isInlined) vm.depth -= compiled.depth;
    if (vm.count < 0) return this.save(compiled, exit, frame);
    if (kind !== ExitKind.HandOver) this.noteFailure(compiled, exit, frame);
    frame.at = at;
    if (isHooked && kind === ExitKind.Retry) frame.resumption = Resumption.RetryAfterHooks;
    const resumeAt = kind === ExitKind.Finish ? this.fallback.finish(frame, outcome) : at;
    const isAtCut = kind === ExitKind.HandOver && compiled.isCut && at.op !== Op.Loop && at.op !== Op.Line && !isHooked;
    if (owner === frame && resumeAt !== null) {
      this.continuation = resumeAt;
      this.hasReachedCut = isAtCut;
      return undefined;
    }
    const rest = isAtCut ? this.enter(frame, at) : resumeAt;
    return rest === null ? frame.outcome : this.fallback.run(frame, rest);
  }

  private save(compiled: Compiled, exit: Exit, frame: LuaFrame): null {
    const { kind, at } = exit;
    const { point } = compiled;
    const isFrequent = ++exit.unwindings >= FREQUENT_UNWINDINGS;
    if (isFrequent && kind === ExitKind.Finish) {
      // The next code saves its frame by itself.
      at.flags |= Flag.SawUnwinding;
      compiled.isDiscarded = true;
    } else if (isFrequent && point.hook !== undefined) {
      // A hook that looks at the stack leaves the code at every line.
      point.rounds = Infinity;
      compiled.isDiscarded = true;
    }
    if (compiled.isDiscarded) this.discard(compiled, frame.closure);
    if (kind === ExitKind.Finish)
      return at.op === Op.TailCall ? frame.suspendTailCall(at) : frame.suspend(at, Resumption.Finish);
    return frame.suspend(at, point.hook === undefined ? Resumption.Retry : Resumption.RetryAfterHooks);
  }

  private noteFailure(compiled: Compiled, exit: Exit, frame: LuaFrame): void {
    const { point } = compiled;
    const { unit } = frame.closure;
    this.statistics.exits++;
    if (exit.count++ === 0) this.options.log?.(`left at ${this.place(unit, exit.at)}: ${describeExit(exit)}`);
    if (exit.kind === ExitKind.Refuse) {
      point.hasRefused = true;
      if (compiled.fromFrame) this.recordTypes(point.types, frame);
      else this.recordTypes(unit.parameterTypes, frame, unit.proto.parameterCount);
    }
    if (!compiled.fails() && !compiled.isDiscarded) return;
    if (!compiled.isDiscarded) this.options.log?.(`discarded code at ${this.place(unit, exit.at)}: too many exits`);
    this.discard(compiled, frame.closure);
  }
}

/** Makes the guards fail of all the code that has inlined a function's only closure. */
function forgetInlined({ compilations }: Unit): void {
  if (compilations?.inlinable === undefined) return;
  compilations.inlinable.closure = null;
  compilations.inlinable = undefined;
}

function describeExit({ kind, at }: Exit): string {
  if (kind === ExitKind.Refuse) return 'a variable has a new type on entry';
  if (kind === ExitKind.Finish) return 'a result has a new type or count';
  return isCold(at) ? 'the code had never run' : 'a guard failed';
}

function canEvaluate(): boolean {
  try {
    return new Function('return true')();
  } catch {
    return false;
  }
}

/** Marks the instructions whose guards kept failing although their feedback has nothing new to say. */
function assignBlame(compiled: Compiled): void {
  const exits = compiled.exits();
  const total = exits.reduce((sum, { count }) => sum + count, 0);
  for (const exit of exits) {
    if (exit.count * 4 > total && !exit.hasNews()) for (const at of exit.covered) at.flags += Flag.Strike;
  }
}
