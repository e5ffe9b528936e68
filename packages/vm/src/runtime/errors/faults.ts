/**
 * Errors on their way up. A message usually needs the stack (a position, the name of a variable or function), which
 * is on the heap only after unwinding, so a Fault holds the makings and `fault-message.ts` words it later.
 *
 * Native functions throw these. They are no `Error`s, because capturing a JavaScript stack is slow.
 */
import type { LuaValue } from '../../values/value';
import type { Machine } from '../state/machine';
import type { LuaThread } from '../state/thread';
import { Request } from '../state/unwinding';
import { NESTING_OVERFLOW, OUT_OF_MEMORY } from './messages';

export const NO_POSITION = -1;

export type Detail =
  | { readonly kind: 'argument'; readonly position: number }
  | { readonly kind: 'argument type'; readonly position: number; readonly expected: string }
  /** A `badOperand` message, with the name of the operand that holds `culprit` */
  | { readonly kind: 'operand'; readonly action: string; readonly culprit: LuaValue }
  | { readonly kind: 'not integral'; readonly culprit: LuaValue };

export class Fault {
  /** Whether the message handler has had its turn, or is to have none. */
  handled = false;
  /** Whether the words are the runtime's or a library's, and so a version may have others. */
  isOwn = false;

  /** @param level the level of the stack whose position goes before a string, counting the running function as 0 */
  constructor(
    readonly value: LuaValue,
    readonly level: number = NO_POSITION,
    readonly detail?: Detail,
  ) {}
}

/** Ends a run at once. Lua code cannot catch it, and no handler or `__close` runs. */
export class Halt {
  /** Where the run was. The driver fills it in. */
  traceback: string | undefined = undefined;
  /** @internal If set, only this coroutine ends, and its resumer gets the message as an error. */
  coroutine: LuaThread | undefined = undefined;

  /** @param data whatever the host needs to tell its halts apart */
  constructor(
    readonly message: string,
    readonly data?: unknown,
  ) {}
}

function ownFault(message: string | undefined, level: number, detail?: Detail): Fault {
  const fault = new Fault(message, level, detail);
  fault.isOwn = true;
  return fault;
}

/** An error of a library function, with the position of its caller. */
export function libraryError(message: string): Fault {
  return ownFault(message, 1);
}

/** An error of the language itself, with the position of the running function. */
export function runtimeError(message: string): Fault {
  return ownFault(message, 0);
}

/** "bad argument #position to 'name' (problem)" */
export function argumentError(position: number, problem: string): Fault {
  return ownFault(problem, 1, { kind: 'argument', position });
}

/** "bad argument #position to 'name' (expected expected, got ...)" */
export function argumentTypeError(position: number, expected: string): Fault {
  return ownFault(undefined, 1, { kind: 'argument type', position, expected });
}

export function operandError(action: string, culprit: LuaValue): Fault {
  return new Fault(undefined, 0, { kind: 'operand', action, culprit });
}

/** An error that goes straight to the protected call, past its handler. */
export function handledError(value: LuaValue): Fault {
  const fault = new Fault(value);
  fault.handled = true;
  return fault;
}

export function memoryError(): Fault {
  return handledError(OUT_OF_MEMORY);
}

/** Raises an error without a JavaScript `throw`, which is many times slower. Return the outcome. */
export function raise(vm: Machine, fault: Fault): null {
  vm.unwinding.fault = fault;
  return vm.unwind(Request.Error);
}

/** Turns whatever JavaScript threw into an unwinding. */
export function raiseThrown(vm: Machine, thrown: unknown): null {
  vm.unwinding.forgetFrames();
  if (thrown instanceof Fault) return raise(vm, thrown);
  if (thrown instanceof Halt) {
    vm.unwinding.halt = thrown;
    return vm.unwind(Request.Halt);
  }
  const message = thrown instanceof Error ? thrown.message : String(thrown);
  if (thrown instanceof RangeError && /call stack/.test(message)) return raise(vm, runtimeError(NESTING_OVERFLOW));
  if (thrown instanceof RangeError && /length|alloc|size|too big/i.test(message)) return raise(vm, memoryError());
  return raise(vm, libraryError(message.replace(/[^\0-\x7f]/gu, '?')));
}
