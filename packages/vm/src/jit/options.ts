export interface JitOptions {
  /** `on` compiles hot code, `always` compiles each function when it is first called, `off` only interprets. */
  mode?: 'off' | 'on' | 'always';
  /** For testing: compiles almost at once, and unwinds the stack at every chance. */
  stress?: boolean;
  /** For testing: compiles almost at once, and as in a large program, so that a cache keeps the code. */
  portable?: boolean;
  /** Told what is compiled, and why compiled code is left. */
  log?: (line: string) => void;
  /** Given the generated JavaScript. */
  dump?: (javascript: string) => void;
}
