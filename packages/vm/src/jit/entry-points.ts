/** What the JIT keeps about a function: the places where compiled code can start, and the code for each. */
import type { LuaClosure, Outcome } from '../runtime/state/functions';
import type { Unit } from '../runtime/state/unit';
import type { Exit } from './exits';
import type { Layout } from './region';

/** A place where compiled code can start: a function's entry, a loop header, or where a frame resumes. */
export class EntryPoint {
  visits = 0;
  /** How many times it has been compiled. */
  rounds = 0;
  /** The latest, discarded or not. */
  compiled: Compiled | undefined = undefined;
  /** The types that registers have had here. A function's entry uses the unit's own record. */
  readonly types: number[] = [];
  hasRefused = false;
}

declare module '../runtime/state/unit' {
  interface Compilations {
    layout: Layout | undefined;
    /** By upvalue, once asked: whether nothing assigns it. */
    readonly neverAssigned: boolean[];
    readonly call: EntryPoint;
    /** By instruction. */
    readonly points: (EntryPoint | undefined)[];
  }
}

export function compilationsOf(unit: Unit): NonNullable<Unit['compilations']> {
  return (unit.compilations ??= { layout: undefined, neverAssigned: [], call: new EntryPoint(), points: [] });
}

/** The result of one compilation. */
export interface Compiled {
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
