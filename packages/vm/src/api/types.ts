/** The options and figures of the embedding API. */
import type { LuaVersion } from '../bytecode/proto';
import type { Host } from '../host/host';
import type { LibraryName } from '../runtime/state/library-rules';
import type { NativeModule } from '../stdlib/package/native-api';
import type { Input } from './inputs';
import type { FilePolicy } from './sandbox';

export type Content = string | Uint8Array;

/** The content of a file, or nothing if there is none. */
type FileAnswer = Content | null | undefined;

/** The export `cModules` of `@perilune/c-api`. Its members are for the VM alone. */
export interface CModules {
  readonly build: string;
  readonly connect: (...internals: never[]) => unknown;
}

export interface LuaOptions {
  /** 5.4 unless given. */
  version?: LuaVersion;
  /** The standard libraries to open. All unless given. */
  libraries?: readonly LibraryName[];
  /** Receives what the script writes to standard output. Without this or a host, that goes to `console.log`. */
  stdout?: (text: string) => void;
  /** Likewise for standard error and `console.error`. */
  stderr?: (text: string) => void;
  /** All of standard input. */
  stdin?: Content;
  /**
   * Read-only files for `require`, `io` and `loadfile`, by path. They come before the host's. A promise needs an
   * asynchronous run.
   */
  files?: Readonly<Record<string, Content>> | ((path: string) => FileAnswer | PromiseLike<FileAnswer>);
  /** What `require` gives for these names. A function is a loader: it is called, once, for the module's value. */
  modules?: Readonly<Record<string, Input>>;
  /**
   * What `require` falls back on, such as `bundledModules` from `@perilune/modules`. A module with `reachesSystem` is
   * left out unless there is a `host` and no `sandbox`.
   */
  nativeModules?: Readonly<Record<string, NativeModule & { readonly reachesSystem?: boolean }>>;
  /** Gives what stands in Lua for a value that could not cross otherwise, such as a Date. Nothing refuses it. */
  convert?: (value: unknown) => Input | void;
  /** Real files, processes and environment, as from `createNodeHost`. Without one there are none. */
  host?: Host;
  /** Leaves out whatever untrusted code must not have. A policy, as from `grantFolders`, lets some files through. */
  sandbox?: boolean | FilePolicy;
  /** The milliseconds that each call from the host may take. */
  timeout?: number;
  /** The bytes that the state's values may take. */
  maxMemory?: number;
  /**
   * On Node, keeps compiled chunks for other states and later runs: in this folder, or with `true` in the command's.
   * A sandbox ignores it.
   */
  cache?: boolean | string;
  /** On Node, and with a `host`, lets `require` load C libraries. No limit can stop their code. A sandbox ignores it. */
  cModules?: CModules;
  /** With `bigint`, Lua's integers are always bigints and its floats always numbers, in both directions. */
  integers?: 'number' | 'bigint';
  /** When to compile to JavaScript. `on`, for hot code, unless given. */
  jit?: 'off' | 'on' | 'always';
}

export interface LoadOptions {
  /** What messages call the chunk, such as its file's name. */
  name?: string;
  /** What the chunk has in place of the globals. */
  environment?: Input;
  /** Refuses the other kind of chunk. */
  mode?: 'text' | 'binary';
}

export interface CallOptions {
  /** Milliseconds, in place of the state's `timeout`. */
  timeout?: number;
  signal?: AbortSignal;
}

export interface RunOptions extends LoadOptions, CallOptions {
  /** The chunk's `...` */
  args?: readonly Input[];
}

export interface DataOptions {
  /** Keeps `null` and empty arrays on the way to Lua and back, and gives only what JSON can hold. */
  json?: boolean;
  /** What an empty table becomes, if it is not known to be an array. An object unless given. */
  emptyTable?: 'object' | 'array';
}

export interface Metrics {
  /** Bytes in use, as `collectgarbage "count"` weighs them. Garbage counts until the next collection. */
  memory: number;
  collections: number;
  /** How many times the JIT has compiled a function. */
  compiledFunctions: number;
}
