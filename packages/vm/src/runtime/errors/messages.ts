/** The wording of the errors that every version, tier and library shares. `Version.messages` has what differs. */

export const OUT_OF_MEMORY = 'not enough memory';
export const STACK_OVERFLOW = 'stack overflow';
export const NESTING_OVERFLOW = 'C stack overflow';
export const HANDLER_FAILED = 'error in error handling';
export const NOT_INTEGRAL = 'has no integer representation';

export const READ_ONLY = 'attempt to modify a read-only table';
export const CLOSED_FILE = 'attempt to use a closed file';
export const MODULO_BY_ZERO = "attempt to perform 'n%0'";
export const DIVISION_BY_ZERO = 'attempt to divide by zero';
export const YIELD_OUTSIDE_COROUTINE = 'attempt to yield from outside a coroutine';
export const YIELD_ACROSS_BARRIER = 'attempt to yield across a C-call boundary';
export const CANNOT_WAIT = 'attempt to wait for a promise in a synchronous call';

/** @param variable where the value came from, such as ` (local 'x')`, or nothing */
export function badOperand(action: string, type: string, variable: string): string {
  return `attempt to ${action} a ${type} value${variable}`;
}

export function badComparison(leftType: string, rightType: string): string {
  return `attempt to compare ${leftType === rightType ? `two ${leftType} values` : `${leftType} with ${rightType}`}`;
}

/** @param action the name of an operator's metamethod, without its underscores */
export function badStringArithmetic(action: string, leftType: string, rightType: string): string {
  return `attempt to ${action} a '${leftType}' with a '${rightType}'`;
}

export function refusedChunk(kind: string, mode: string): string {
  return `attempt to load a ${kind} chunk (mode is '${mode}')`;
}
