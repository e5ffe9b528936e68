import type { Fault, Halt } from '../errors/faults';
import type { Frame, LuaFrame } from './frames';
import type { Outcome } from './functions';

/** Why the stack is unwinding. */
export const enum Request {
  Error,
  Yield,
  /** The JavaScript stack is nearly full: go on from an empty one. */
  Deeper,
  /** Every frame of every running thread is wanted on the heap. */
  Expose,
  /** ... and the host is to go on when `awaited` has settled. */
  Wait,
  Halt,
}

/** What travels down the JavaScript stack while it unwinds: the reason, what goes with it, and the saved frames. */
export class Unwinding {
  request = Request.Deeper;
  fault: Fault | undefined = undefined;
  halt: Halt | undefined = undefined;
  awaited: Promise<unknown> | undefined = undefined;
  /** What a coroutine yields or a driver ends with, and the count that goes with it. */
  transfer: Outcome = undefined;
  transferCount = 0;
  /** The ends of the chain of frames that have been saved. */
  innermost: Frame | undefined = undefined;
  outermost: Frame | undefined = undefined;
  /** A chain of frames to use again. A mark pass drops it. */
  spareFrames: LuaFrame | undefined = undefined;

  /** Adds the next frame outward. */
  save(frame: Frame): null {
    if (this.outermost === undefined) this.innermost = frame;
    else this.outermost.parent = frame;
    this.outermost = frame;
    return null;
  }

  forgetFrames(): void {
    this.innermost = this.outermost = undefined;
  }
}
