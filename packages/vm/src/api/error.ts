import type { Halt } from '../runtime/errors/faults';
import type { Value } from './handles';
import type { Input } from './inputs';

export type ErrorKind = 'syntax' | 'runtime' | 'memory' | 'timeout' | 'abort' | 'exit';

/** Whatever ends Lua code early. A host function may throw one to raise any Lua value. */
export class LuaError extends Error {
  override readonly name: string = 'LuaError';
  readonly kind: ErrorKind = 'runtime';
  /** What was given to `error`, or else the message. */
  readonly value: Value;
  /** The chunk at fault, as messages name it. */
  readonly chunk: string | undefined;
  readonly line: number | undefined;
  readonly traceback: string | undefined;
  /** What was given to `os.exit`. */
  readonly status: number | undefined;
  /** @internal Thrown on through a host function, this goes on stopping the script. */
  readonly halt: Halt | undefined;

  constructor(value: Input, options?: { cause?: unknown }) {
    super(typeof value === 'string' ? value : 'Lua error', options);
    this.value = value as Value;
  }
}

export type ErrorFacts = Partial<
  Pick<LuaError, 'kind' | 'message' | 'chunk' | 'line' | 'traceback' | 'status' | 'cause'> & { halt: Halt }
>;

type Writable<Fields> = { -readonly [Name in keyof Fields]: Fields[Name] };

export function createError(value: Value, facts: ErrorFacts): LuaError {
  const { message, cause, kind = 'runtime', chunk, line, traceback, status, halt } = facts;
  const error: Writable<LuaError> = new LuaError(message ?? value, cause === undefined ? undefined : { cause });
  error.kind = kind;
  error.value = value;
  if (chunk !== undefined) error.chunk = chunk;
  if (line !== undefined) error.line = line;
  if (traceback !== undefined) error.traceback = traceback;
  if (status !== undefined) error.status = status;
  return halt === undefined ? error : Object.defineProperty(error, 'halt', { value: halt });
}
