/** How the libraries pass names to the host, and its answers back to Lua. */
import type { ExitStatus } from '../host/host';
import { orSystemError, SystemError } from '../host/system-error';
import { checkString } from '../runtime/calls/arguments';
import type { Task } from '../runtime/state/frames';
import type { Outcome } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import { meter, workOfBytes } from '../values/meter';
import type { LuaValue } from '../values/value';

/** What a call to the system costs, in loop turns, and how many bytes it moves for one more. */
const TURNS_PER_CALL = 20;
const BYTES_PER_TURN = 64;

/** Brings the next safe point nearer for bytes that have gone to or from the host. */
export function chargeBytes(vm: Machine, count: number): void {
  vm.charge(Math.floor(count / BYTES_PER_TURN));
}

/** Brings the next safe point nearer for a call to the host. */
export function chargeCall(vm: Machine, bytes = 0): void {
  chargeBytes(vm, TURNS_PER_CALL * BYTES_PER_TURN + bytes);
}

/** A string as C sees it: up to its first zero byte. */
export function untilZero(text: string): string {
  const end = text.indexOf('\0');
  return end < 0 ? text : text.slice(0, end);
}

/** An argument that names a file, a command, a module or a variable. */
export function checkName(value: LuaValue, position: number): string {
  const name = checkString(value, position);
  meter.spend(workOfBytes(name.length));
  return untilZero(name);
}

/** The results `nil, message, number` for a SystemError. Anything else is thrown on. */
export function failureResults(vm: Machine, thrown: unknown, name?: string): Outcome {
  if (!(thrown instanceof SystemError)) throw thrown;
  const message = name === undefined ? thrown.message : `${name}: ${thrown.message}`;
  vm.heap.allocateString(message.length);
  chargeCall(vm, message.length);
  return vm.triple(undefined, message, thrown.errno);
}

/** The outcome of `action`, or the results for its failure. */
export function attempt(vm: Machine, action: () => Outcome, name?: string): Outcome {
  chargeCall(vm);
  try {
    return action();
  } catch (thrown) {
    return failureResults(vm, thrown, name);
  }
}

export function exitResults(vm: Machine, { kind, code }: ExitStatus): Outcome {
  return vm.triple(kind === 'exit' && code === 0 ? true : undefined, kind, code);
}

/** What a host throws when it cannot answer yet. It can once `waiting` has ended. */
export class NotYet extends Error {
  constructor(readonly waiting: Task<void>) {
    super('a file that is asynchronous cannot be used here');
  }
}

/** What `action` gives, once the host can answer it. */
export function* patiently<Result>(action: () => Result): Task<Result> {
  for (;;) {
    try {
      return action();
    } catch (thrown) {
      if (!(thrown instanceof NotYet)) throw thrown;
      yield* thrown.waiting;
    }
  }
}

function lacksDescriptors(result: unknown): boolean {
  return result instanceof SystemError && (result.code === 'EMFILE' || result.code === 'ENFILE');
}

/** Runs `action` again after a collection, if it finds no descriptor free: garbage may be holding some. */
export function* withDescriptors<Result>(vm: Machine, action: () => Result): Task<Result | SystemError> {
  // Starting a command takes milliseconds.
  vm.checkpoint();
  const result = yield* patiently(() => orSystemError(action));
  if (!lacksDescriptors(result) || !vm.collector.running || vm.collector.finalizing) return result;
  yield* vm.collector.collect();
  return orSystemError(action);
}
