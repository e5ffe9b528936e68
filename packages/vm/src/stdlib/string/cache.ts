import { meter } from '../../values/meter';

const MOST_ENTRIES = 1000;
const LONGEST_SOURCE = 2000;
/** What is remembered counts toward no limit, so its sources may be only this long in all. */
const MOST_BYTES = 50000;

/** Remembers what a bounded number of patterns or formats compile to. */
export class CompilationCache<Compiled> {
  private entries: Map<string, Compiled> | undefined = undefined;
  private bytes = 0;

  constructor(private readonly compile: (source: string) => Compiled) {}

  get(source: string): Compiled {
    return this.entries?.get(source) ?? this.add(source);
  }

  private add(source: string): Compiled {
    meter.spend(source.length);
    const compiled = this.compile(source);
    if (source.length > LONGEST_SOURCE) return compiled;
    if (this.entries === undefined || this.entries.size >= MOST_ENTRIES || this.bytes > MOST_BYTES) {
      this.entries = new Map();
      this.bytes = 0;
    }
    this.entries.set(source, compiled);
    this.bytes += source.length;
    return compiled;
  }
}
