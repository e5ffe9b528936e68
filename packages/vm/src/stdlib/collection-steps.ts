/**
 * `collectgarbage "step"`. A collection here is one whole pass, so steps save up until they have paid for one, at
 * about the rate at which the reference's steps get through a cycle. The pass is left out where no program can tell.
 */
import { perform } from '../runtime/calls/tasks';
import type { Task } from '../runtime/state/frames';
import type { Outcome } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';

/** What a minor collection pays toward a pass, and how many times its size a step with one does. */
const MINOR_STEP = 4 * 1024;
const MINORS_PER_CYCLE = 5;
/** Programs expect a minor collection to find what has just died, so at first passes are paid for in advance. */
const ADVANCE = 16 * 1024 * 1024;
const ADVANCED_PASSES = 4;

export class CollectionSteps {
  /** The bytes that have been paid for since the last cycle ended, in each mode. */
  private credit = 0;
  private minorCredit = ADVANCE;
  private unobservedCycles = 0;

  constructor(private readonly vm: Machine) {}

  /** Takes note of a full collection. */
  restart(): void {
    this.credit = this.unobservedCycles = 0;
    this.minorCredit = ADVANCE + ADVANCED_PASSES * this.vm.heap.bytes;
  }

  /** The outcome says whether a cycle has ended. */
  incremental(kilobytes: number, multiplier: number): Outcome {
    const { heap, collector, version } = this.vm;
    const basic = version.collectgarbage.basicStep(multiplier);
    this.credit += kilobytes > 0 ? kilobytes * 1024 : basic;
    if (this.credit < heap.bytes && !(collector.running && collector.hasOutgrown)) return false;
    this.credit = 0;
    return this.endCycle(true);
  }

  /** The reference does not count a minor collection as the end of a cycle. */
  generational(kilobytes: number): Outcome {
    const { heap, collector } = this.vm;
    this.minorCredit += MINOR_STEP + Math.max(kilobytes, 0) * 1024 * MINORS_PER_CYCLE;
    if (this.minorCredit >= heap.bytes) this.minorCredit -= heap.bytes;
    else if (!collector.hasOutgrown) return false;
    return this.endCycle(false);
  }

  private endCycle(result: boolean): Outcome {
    const { collector } = this.vm;
    // A table can be made weak behind the collector's back, so passes are never left out for good.
    const count = (this.unobservedCycles = collector.isObserved ? 0 : this.unobservedCycles + 1);
    const isPowerOfFour = (count & (count - 1)) === 0 && count % 3 === 1;
    if (collector.isObserved || collector.hasOutgrown || isPowerOfFour) return perform(this.vm, this.collect(result));
    collector.postpone();
    return result;
  }

  private *collect(result: boolean): Task {
    yield* this.vm.collector.collect();
    return result;
  }
}
