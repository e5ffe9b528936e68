import type { LuaTable } from '../../values/table';
import type { LuaObject, LuaValue } from '../../values/value';
import { nativeFrame } from './frames';
import type { Frame } from './frames';
import type { NativeFunction } from './functions';

export const enum Status {
  Fresh,
  Suspended,
  Running,
  /** Waiting for a coroutine that it resumed, or for the host. */
  Normal,
  Dead,
}

export function isResumable(status: Status): boolean {
  return status === Status.Suspended || status === Status.Fresh;
}

export interface Hook {
  readonly callback: LuaValue;
  readonly onCall: boolean;
  readonly onReturn: boolean;
  readonly onLine: boolean;
  /** Instructions between count events, or 0 for none. */
  readonly period: number;
  remaining: number;
}

/** @internal Whether a hook must see every call, even to a library function. */
export function showsCalls(hook: Hook | undefined): boolean {
  return hook !== undefined && (hook.onCall || hook.onReturn);
}

/** The values that a call or return hook can see passing. */
export interface Transfer {
  /** The local variable number of the first. */
  readonly first: number;
  readonly values: readonly LuaValue[];
}

/** A coroutine, or the main thread. */
export class LuaThread implements LuaObject {
  mark = 0;
  /** @internal */ status = Status.Fresh;
  /** @internal The innermost frame on the heap. A running thread has more on the JavaScript stack. */
  top: Frame | undefined = undefined;
  /** @internal The sums of `slots` and `barrier` over the frames on the heap. */
  slots = 0;
  /** @internal */ barriers = 0;
  /** @internal The `slots` up to which its frames have been counted as allocated. */
  countedSlots = 0;
  /** @internal `coroutine.yield`, if compiled code did its work and so left no frame for it. */
  yieldedIn: NativeFunction | undefined = undefined;
  /** @internal */ resumer: LuaThread | undefined = undefined;
  /** @internal Whether its latest resumption of another thread was through `coroutine.wrap`. */
  isInWrap = false;
  /** @internal How many threads are waiting below this one. */
  nesting = 0;
  /** @internal The error that killed the coroutine, until it is closed. */
  failure: { readonly value: LuaValue } | undefined = undefined;
  /** @internal */ hook: Hook | undefined = undefined;
  /** @internal Set while a hook or finalizer runs. */
  hooksPaused = false;
  /** @internal The frame that the running finalizer has interrupted. */
  interrupted: Frame | undefined = undefined;
  /** @internal */ transfer: Transfer | undefined = undefined;
  /** @internal Its own table of globals, where threads can have one. */
  environment: LuaTable | undefined = undefined;
  /** @internal Starts the clock of a coroutine that has a timeout. */
  onResume: (() => void) | undefined = undefined;

  /**
   * @internal
   * @param body the function of a coroutine that has not started
   * @param isRoot whether the host runs this thread, rather than `coroutine.resume`
   */
  constructor(
    /** @internal */ public body: LuaValue,
    /** @internal */ readonly isRoot: boolean,
  ) {}

  get type(): 'thread' {
    return 'thread';
  }

  /** @internal Makes the frames of a suspended coroutine complete, for whoever is going to look at them. */
  revealYield(): void {
    if (this.yieldedIn === undefined) return;
    const frame = nativeFrame(this.yieldedIn, []);
    frame.parent = this.top;
    this.top = frame;
    this.slots += frame.slots;
    this.yieldedIn = undefined;
  }

  /** @internal */
  pop(): Frame {
    const frame = this.top as Frame;
    this.top = frame.parent;
    this.slots -= frame.slots;
    this.barriers -= frame.barrier;
    frame.parent = undefined;
    return frame;
  }
}

/** @internal What `coroutine.status` says. */
export function statusName({ status }: LuaThread): 'suspended' | 'running' | 'normal' | 'dead' {
  if (isResumable(status)) return 'suspended';
  return status === Status.Running ? 'running' : status === Status.Normal ? 'normal' : 'dead';
}
