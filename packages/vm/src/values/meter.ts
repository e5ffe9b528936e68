import type { LuaValue } from './value';

/**
 * How limits reach work of any size.
 *
 * Time is counted in *work*. A loop turn or a call is one unit, and so is an element handled or 16 bytes read; none
 * takes more than a few microseconds. Work is paid for with the machine's fuel, and once that is gone, running code
 * stops at its next safe point. A library function has no safe point inside it, so it overdraws, and reaches a
 * checkpoint each time that it has gone OVERDRAFT further.
 *
 * Allocation needs no charge of its own: the heap's alarm empties the fuel after every few megabytes. A safe point
 * enforces the memory limit afterwards, so whatever could make much at once must `reserve` it first.
 */
export interface Meter {
  /** Pays for work. It never throws, so operators and tables may use it. */
  charge(work: number): void;
  /** Pays for work in a native function, which a timeout, Ctrl-C or a full heap may then stop by throwing. */
  spend(work: number): void;
  /** Throws "not enough memory" unless one piece of work may hold this many bytes. */
  reserve(bytes: number): void;
}

export const OVERDRAFT = 1 << 14;
/** Work of up to this many units need not be paid for: the call that does it has been. */
export const LITTLE_WORK = 32;
/** A long loop over bytes pays after each block of this size. */
export const BLOCK_BYTES = 1 << 16;
const PARTS_PER_LOOK = 1024;

const UNLIMITED: Meter = { charge() {}, spend() {}, reserve() {} };

/** The meter of the state that is running, for code that is handed no state, such as a parser or a coercion. */
export let meter = UNLIMITED;

/** Gives the meter that was running before. */
export function switchMeter(next: Meter): Meter {
  const previous = meter;
  meter = next;
  return previous;
}

/** The work of reading or copying bytes. */
export function workOfBytes(count: number): number {
  return count >> 4;
}

/** Call this with each new part of a structure that grows with its input, such as a parsed pattern. */
export function accountForParts(count: number, bytesEach: number): void {
  if (count % PARTS_PER_LOOK !== 0) return;
  meter.spend(PARTS_PER_LOOK);
  meter.reserve(count * bytesEach);
}

/** Strings up to this length are compared for nothing. */
export const FREELY_COMPARED = 4096;

export function isCostlyToCompare(value: LuaValue): boolean {
  return typeof value === 'string' && value.length > FREELY_COMPARED;
}
