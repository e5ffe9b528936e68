import type { JitOptions } from './options';

/** When code counts as hot. */
export interface Thresholds {
  /** A function is compiled after `perFunction` interpreted instructions, and `perInstruction` for each that it has. */
  readonly perFunction: number;
  readonly perInstruction: number;
  /** Visits to a loop header, or resumptions at one place, before code is compiled from there. */
  readonly perLoop: number;
  readonly perResume: number;
  /** The exits that the first compilation of something may take before it is discarded. */
  readonly patience: number;
}

export interface Policy {
  readonly bound: Thresholds;
  readonly portable: Thresholds;
  /** The most that the thresholds for bound code grow by, in a program that has had much compiled. */
  readonly mostReluctance: number;
  /** What a return from a compiled loop to the interpreter adds to the function's heat. */
  readonly perHandOver: number;
  /** The bytes of chunks that make a program large. */
  readonly largeProgram: number;
  /** The calls and loop turns after which portable code makes way for bound code. */
  readonly fuelToGraduate: number;
  /** The calls and loop turns in bound code, for each piece of it, after which small functions are inlined. */
  readonly fuelToInline: number;
  /** Whether a fault in the JIT is an error, rather than a reason to go on interpreting. */
  readonly isStrict: boolean;
}

const USUAL: Policy = {
  bound: { perFunction: 2000, perInstruction: 80, perLoop: 400, perResume: 200, patience: 40 },
  portable: { perFunction: 1000, perInstruction: 20, perLoop: 600, perResume: 200, patience: 100 },
  mostReluctance: 20,
  perHandOver: 200,
  largeProgram: 100_000,
  fuelToGraduate: 4_000_000,
  fuelToInline: 10_000_000,
  isStrict: false,
};

function uniform(count: number, patience: number): Policy {
  const thresholds = { perFunction: count * 6, perInstruction: 0, perLoop: count, perResume: count, patience };
  return {
    bound: thresholds,
    portable: thresholds,
    mostReluctance: 1,
    perHandOver: 1,
    largeProgram: Infinity,
    fuelToGraduate: 40_000,
    fuelToInline: 0,
    isStrict: true,
  };
}

export function policyFor({ mode = 'on', stress = false, portable = false }: JitOptions): Policy {
  if (mode === 'off') return uniform(Infinity, 0);
  if (mode === 'always') return uniform(0, 1000);
  if (portable) return { ...uniform(3, 1), largeProgram: 0 };
  return stress ? uniform(3, 1) : USUAL;
}
