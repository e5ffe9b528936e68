/** The process's environment variables, as bytes. */
import { fromBytes, original, REPLACEMENT, toBytes } from './bytes';
import { owner } from './owner';

const MOST_REMEMBERED = 256;
const LONGEST_REMEMBERED = 128;

function readVariable(name: string): unknown {
  try {
    return process.env[name];
  } catch {
    // Deno may forbid it.
    return undefined;
  }
}

function environmentVariable(name: string): string | undefined {
  const value = readVariable(fromBytes(name));
  // `process.env` inherits names such as `constructor`.
  if (typeof value !== 'string') return undefined;
  const entry = value.includes(REPLACEMENT) && original('environ')?.find((line) => line.startsWith(`${name}=`));
  return entry ? entry.slice(name.length + 1) : toBytes(value);
}

/** `process.env` is slow, so answers are remembered while only Lua could change them. */
export class Environment {
  private readonly answers = new Map<string, string | undefined>();
  private isShared = false;

  get(name: string): string | undefined {
    const { answers } = this;
    if (owner === undefined || this.isShared || name.length > LONGEST_REMEMBERED) return environmentVariable(name);
    if (answers.size >= MOST_REMEMBERED) answers.clear();
    if (!answers.has(name)) answers.set(name, environmentVariable(name));
    return answers.get(name);
  }

  forget(): void {
    this.answers.clear();
  }

  /** Takes note that other code has come into the process. */
  share(): void {
    this.isShared = true;
  }
}
