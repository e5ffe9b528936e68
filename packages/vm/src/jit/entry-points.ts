/** What the JIT keeps about a function: the places where compiled code can start, and the code for each. */
import type { LuaClosure, Outcome } from '../runtime/state/functions';
import type { Hook } from '../runtime/state/thread';
import type { Unit } from '../runtime/state/unit';
import type { Portable } from './archived-code';
import type { Exit } from './exits';
import type { Layout } from './region';

/** A function's entry, a loop header, or a place where frames resume. */
export class EntryPoint {
  visits = 0;
  /** How many times it has been compiled. */
  rounds = 0;
  /** The latest, discarded or not. */
  compiled: Compiled | undefined = undefined;
  /** The types that registers have had here. A function's entry uses the unit's own record. */
  readonly types: number[] = [];
  hasRefused = false;

  /**
   * @param index that of its instruction, or CALL
   * @param hook one with the events that its code raises
   */
  constructor(
    readonly index: number,
    readonly hook?: Hook,
  ) {}
}

/** In place of the index of an instruction: the entry for calls. */
export const CALL = -1;

/** The result of one compilation. */
export class Compiled {
  code: (this: LuaClosure, ...args: never[]) => Outcome = () => undefined;
  exits: () => readonly Exit[] = () => [];
  isCut = false;
  /** Whether it is bound code that has yet to be considered for inlining. */
  mayInlineLater = false;
  /** What the code adds to the machine's depth, and what it takes of the stack. */
  depth = 0;
  stack = 0;
  /** How many times it has used up the machine's fuel. */
  samples = 0;
  isDiscarded = false;
  /** The exits that have not been forgiven, and the machine's `polls` at the last. */
  private failures = 0;
  private lastFailure = 0;

  /**
   * @param closure the only one that it may run for
   * @param patience how many exits it may take in a short time before it is discarded
   */
  constructor(
    readonly unit: Unit,
    readonly point: EntryPoint,
    readonly isPortable: boolean,
    readonly closure: LuaClosure | undefined,
    private readonly patience: number,
  ) {}

  /**
   * Counts an exit, and says whether there have been too many. One is forgiven for each safe point: so few cost less
   * than new code would, which V8 must optimise again along with all its callers.
   */
  fails(): boolean {
    const { polls, stressed } = this.unit.vm;
    this.failures = Math.max(this.failures - (stressed ? 0 : polls - this.lastFailure), 0) + 1;
    this.lastFailure = polls;
    return this.failures > this.patience;
  }

  /** Whether it may take over a frame of a closure. */
  serves(closure: LuaClosure): boolean {
    return !this.isDiscarded && (this.closure === undefined || this.closure === closure);
  }

  get fromFrame(): boolean {
    return this.point.index !== CALL;
  }
}

declare module '../code/instruction' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type
  interface Takeover extends Compiled {}
}

declare module '../runtime/state/unit' {
  interface Compilations {
    layout: Layout | undefined;
    /** By upvalue, once asked: whether nothing assigns it. */
    readonly neverAssigned: boolean[];
    readonly call: EntryPoint;
    /** What callers that have built in the upvalues of its only closure compare their callee with. */
    inlinable: { closure: LuaClosure | null } | undefined;
    /** By instruction, and then again for each set of hook events: see `pointAt`. */
    readonly points: (EntryPoint | undefined)[];
    /** By the index of an entry point. */
    readonly portables: Map<number, Portable>;
    archivedFeedback: string | undefined;
    /** Whether it has stayed so hot that portable code is no longer good enough. */
    hasGraduated: boolean;
  }
}

export function compilationsOf(unit: Unit): NonNullable<Unit['compilations']> {
  return (unit.compilations ??= {
    layout: undefined,
    neverAssigned: [],
    call: new EntryPoint(CALL),
    inlinable: undefined,
    points: [],
    portables: new Map(),
    archivedFeedback: undefined,
    hasGraduated: false,
  });
}

/** The entry point for frames at an instruction, under a hook or none. */
export function pointAt(unit: Unit, index: number, hook: Hook | undefined): EntryPoint {
  const { points } = compilationsOf(unit);
  if (hook === undefined) return (points[index] ??= new EntryPoint(index));
  const events = (hook.onCall ? 1 : 0) | (hook.onReturn ? 2 : 0) | (hook.onLine ? 4 : 0) | (hook.period > 0 ? 8 : 0);
  const place = events * (unit.body?.instructions.length ?? 0) + index;
  return (points[place] ??= new EntryPoint(index, { ...hook, callback: undefined }));
}
