import type { LuaVersion } from '@perilune/vm/bytecode';
import type { createMachine, Host, LibraryName } from '@perilune/vm/internal';
import type { Session } from './session';

/** An option of Perilune's own, such as `--jit=off`. */
export interface LongOption {
  readonly describe: string;
  /** What `--help` calls the value. An option without this is a plain switch. */
  readonly value?: string;
  readonly choices?: readonly string[];
  /** The value when none is joined with `=`. Without this, the next argument is taken. */
  readonly implied?: string;
}

/** The long options of a command line. Values are byte strings, and a switch has the empty one. */
export class GivenOptions {
  private readonly values = new Map<string, string[]>();

  add(name: string, value: string): void {
    this.values.set(name, [...this.all(name), value]);
  }

  has(name: string): boolean {
    return this.values.has(name);
  }

  all(name: string): readonly string[] {
    return this.values.get(name) ?? [];
  }

  last(name: string): string | undefined {
    return this.all(name).at(-1);
  }
}

/** How the state is going to be made. */
export interface Plan {
  readonly version: LuaVersion;
  /** The script's path, unless it is standard input or there is none. */
  readonly script: string | undefined;
  jit: NonNullable<Parameters<typeof createMachine>[0]>['jit'];
  host: Host;
  libraries: readonly LibraryName[];
  /** Whether LUA_INIT, LUA_PATH and LUA_CPATH count for nothing. */
  ignoresEnvironment: boolean;
  /** Keeps the command's own code, as a run that has compiled much Lua leaves it. */
  readonly afterLargeProgram: (() => void) | undefined;
}

/** Something that the command can do beyond the reference, with the options that ask for it. Either step may throw a Failure. */
export interface Feature {
  readonly options: Readonly<Record<string, LongOption>>;
  /** Called before the state is made. */
  prepare?(plan: Plan, given: GivenOptions): void;
  /** Called when the libraries are open, before any Lua runs. */
  attach?(session: Session, given: GivenOptions, plan: Plan): void;
}
