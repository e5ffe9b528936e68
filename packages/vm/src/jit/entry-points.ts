/** What the JIT keeps about a function: the places where compiled code can start, and the code for each. */
import type { LuaClosure, Outcome } from '../runtime/state/functions';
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

  /** @param index that of its instruction, or CALL */
  constructor(readonly index: number) {}
}

/** In place of the index of an instruction: the entry for calls. */
export const CALL = -1;

/** The result of one compilation. */
export class Compiled {
  code: (this: LuaClosure, ...args: never[]) => Outcome = () => undefined;
  exits: () => readonly Exit[] = () => [];
  isCut = false;
  /** What the code adds to the machine's depth, and what it takes of the stack. */
  depth = 0;
  stack = 0;
  /** How many times it has used up the machine's fuel. */
  samples = 0;
  isDiscarded = false;

  /**
   * @param closure the only one that it may run for
   * @param patience how many more exits it may take before it is discarded
   */
  constructor(
    readonly unit: Unit,
    readonly point: EntryPoint,
    readonly isPortable: boolean,
    readonly closure: LuaClosure | undefined,
    public patience: number,
  ) {}

  get fromFrame(): boolean {
    return this.point.index !== CALL;
  }
}

declare module '../runtime/state/unit' {
  interface Compilations {
    layout: Layout | undefined;
    /** By upvalue, once asked: whether nothing assigns it. */
    readonly neverAssigned: boolean[];
    readonly call: EntryPoint;
    /** By instruction. */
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
    points: [],
    portables: new Map(),
    archivedFeedback: undefined,
    hasGraduated: false,
  });
}
