export interface JitOptions {
  /** `on` compiles hot code, `always` compiles each function when it is first called, `off` only interprets. */
  mode?: 'off' | 'on' | 'always';
  /** For testing: compiles almost at once, and unwinds the stack at every chance. */
  stress?: boolean;
  /** Told what is compiled, and why compiled code is left. */
  log?: (line: string) => void;
  /** Given the generated JavaScript. */
  dump?: (javascript: string) => void;
}

/** When code counts as hot. */
export interface Thresholds {
  /** A function is compiled after `perFunction` interpreted instructions, and `perInstruction` for each that it has. */
  readonly perFunction: number;
  readonly perInstruction: number;
  /** Visits to a loop header, or resumptions at one place, before code is compiled from there. */
  readonly perLoop: number;
  readonly perResume: number;
  /** What a return from a compiled loop to the interpreter adds to the function's heat. */
  readonly perHandOver: number;
  /** The exits that the first compilation of something may take before it is discarded. */
  readonly patience: number;
  /** The most that all of these grow by, in a program that has had much compiled. */
  readonly mostReluctance: number;
}

export function thresholdsFor({ mode = 'on', stress = false }: JitOptions): Thresholds {
  const uniform = (count: number): Thresholds => ({
    perFunction: count * 6,
    perInstruction: 0,
    perLoop: count,
    perResume: count,
    perHandOver: 1,
    patience: 1,
    mostReluctance: 1,
  });
  if (mode === 'off') return uniform(Infinity);
  if (mode === 'always') return { ...uniform(0), patience: 1000 };
  if (stress) return uniform(3);
  return {
    perFunction: 2000,
    perInstruction: 80,
    perLoop: 400,
    perResume: 200,
    perHandOver: 200,
    patience: 40,
    mostReluctance: 20,
  };
}
