const MOST_ENTRIES = 1000;
const LONGEST_SOURCE = 2000;

/** Remembers what a bounded number of patterns or formats compile to. */
export class CompilationCache<Compiled> {
  private entries: Map<string, Compiled> | undefined = undefined;

  constructor(private readonly compile: (source: string) => Compiled) {}

  get(source: string): Compiled {
    return this.entries?.get(source) ?? this.add(source);
  }

  private add(source: string): Compiled {
    const compiled = this.compile(source);
    if (source.length > LONGEST_SOURCE) return compiled;
    if (this.entries === undefined || this.entries.size >= MOST_ENTRIES) this.entries = new Map();
    this.entries.set(source, compiled);
    return compiled;
  }
}
