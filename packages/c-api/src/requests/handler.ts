import type { Outcome } from '@perilune/vm/vocabulary';
import type { Stack } from '../stack';

/**
 * Serves a request. It has two integer operands, and takes any others off the stack. Its outcome is that of a Lua
 * call: the results are pushed for C.
 */
export type Handler = (stack: Stack, first: number, second: number) => Outcome;

export type Handlers = Readonly<Record<string, Handler>>;
