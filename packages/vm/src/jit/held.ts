import { LONG, MIXED } from './facts';
import type { Fact } from './facts';

/** A value as generated code holds it: what is known of it, and a simple expression for each of its parts. */
export interface Held {
  readonly fact: Fact;
  /** The value, or the low half of a Long. */
  readonly low: string;
  /** The high half of a Long. */
  readonly high: string;
  /** Whether a Mixed is a float. */
  readonly isFloat: string;
}

/** A value in a form that has one part. */
export function whole(low: string, fact: Fact): Held {
  return { fact, low, high: '', isFloat: '' };
}

export function halvesOf(low: string, high: string): Held {
  return { fact: LONG, low, high, isFloat: '' };
}

export function mixedOf(low: string, isFloat: string): Held {
  return { fact: MIXED, low, high: '', isFloat };
}

/** The variables of a register. */
export function variablesOf(register: number, fact: Fact): Held {
  return { fact, low: `r${register}`, high: `h${register}`, isFloat: `f${register}` };
}
