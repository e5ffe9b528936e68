/** The types of the embedding API. */
import type { LuaVersion } from '../bytecode/proto';
import type { Host } from '../host/host';
import type { LibraryName } from '../runtime/state/library-rules';
import type { CoroutineHandle, FunctionHandle, TableHandle, UserdataHandle } from './handles';
import type { Float, HostObject, Results } from './markers';
import type { FilePolicy } from './sandbox';

/** A Lua value as the host gets it. */
export type Value =
  | undefined
  | boolean
  | number
  | bigint
  | string
  | Uint8Array
  | TableHandle
  | FunctionHandle
  | CoroutineHandle
  | UserdataHandle;

/** A table copied out as plain data. What has no such form is still a handle. */
export type Data = Value | Data[] | { [key: string]: Data } | Map<Data, Data>;

/**
 * What the host may give to Lua. Among objects, those are arrays, Maps and plain objects of further inputs: `object`
 * stands for them so that values of an interface type are accepted.
 */
export type Input = Value | null | Float | HostObject | HostFunction | object;

/** What a host function may return. A promise needs an asynchronous run. */
export type Returned = Input | Results | void | PromiseLike<Input | Results | void>;

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- A host function declares the Values that it expects.
export type Arguments = any[];

/** A JavaScript function that Lua can call. It gets Values, and what it throws becomes a Lua error. */
export type HostFunction = (...args: Arguments) => Returned;

/** A function that gets a wrapped object itself, and then Values. */
export type Method<Self> = (self: Self, ...args: Arguments) => Returned;

type BinaryEvent = `__${
  | 'add'
  | 'sub'
  | 'mul'
  | 'div'
  | 'mod'
  | 'pow'
  | 'idiv'
  | 'band'
  | 'bor'
  | 'bxor'
  | 'shl'
  | 'shr'
  | 'concat'
  | 'eq'
  | 'lt'
  | 'le'}`;

export const OWN_EVENTS = [
  '__index',
  '__newindex',
  '__gc',
  '__close',
  '__call',
  '__len',
  '__pairs',
  '__tostring',
  '__unm',
  '__bnot',
] as const;

/** All that Lua can do with a wrapped object. A binary operator's function gets both operands as Values. */
export type UserdataType<Self> = {
  /** What messages and `tostring` call it. */
  readonly name: string;
  /** Called as `object:method(...)`. `__index` gets the other keys. */
  readonly methods?: Readonly<Record<string, Method<Self>>>;
} & { readonly [Event in (typeof OWN_EVENTS)[number]]?: Method<Self> } & {
  readonly [Event in BinaryEvent]?: HostFunction;
};

export type Content = string | Uint8Array;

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
  /** Read-only files for `require`, `io` and `loadfile`, by path. They come before the host's. */
  files?: Readonly<Record<string, Content>> | ((path: string) => Content | undefined);
  /** What `require` gives for these names. A function is a loader: it is called, once, for the module's value. */
  modules?: Readonly<Record<string, Input>>;
  /** Real files, processes and environment, as from `createNodeHost`. Without one there are none. */
  host?: Host;
  /** Leaves out whatever untrusted code must not have. A policy, as from `grantFolders`, lets some files through. */
  sandbox?: boolean | FilePolicy;
  /** The milliseconds that each call from the host may take. */
  timeout?: number;
  /** The bytes that the state's values may take. */
  maxMemory?: number;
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

export interface Resumption {
  /** Whether the coroutine returned, rather than yielded. */
  done: boolean;
  values: Value[];
}

export interface Metrics {
  /** Bytes in use, as `collectgarbage "count"` weighs them. Garbage counts until the next collection. */
  memory: number;
  collections: number;
  /** How many times the JIT has compiled a function. */
  compiledFunctions: number;
}
