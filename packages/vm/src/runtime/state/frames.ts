/**
 * Frames on the heap. Running code keeps its state on the JavaScript stack; unwinding turns that into these, linked
 * from the innermost outward, and the driver resumes them one by one with the outcome of the frame above.
 */
import type { Body } from '../../code/body';
import { Op } from '../../code/instruction';
import type { Instruction, Registers } from '../../code/instruction';
import { nils, NO_VALUES } from '../../values/arrays';
import type { LuaValue } from '../../values/value';
import type { LuaClosure, NativeFunction, Outcome } from './functions';
import type { Machine } from './machine';
import type { LuaThread } from './thread';

/** What a frame that is no plain Lua call counts toward the stack limit, so that runaway nesting ends soon. */
export const NESTED_SLOTS = 200;

export const enum FrameKind {
  Lua,
  Native,
  Task,
  Protect,
  Resume,
}

export type Frame = LuaFrame | HostFrame;
/** The frames that count as levels of the stack. */
export type VisibleFrame = LuaFrame | NativeFrame;

/** How a Lua frame goes on from the instruction that it is at. */
export const enum Resumption {
  /** The instruction is waiting for an outcome. */
  Finish,
  /** The instruction has not begun. */
  Retry,
  /** ... but its hooks have run. */
  RetryAfterHooks,
}

/** The value of `lastPc` before the call hook has run. */
export const NOT_STARTED = -2;

export class LuaFrame {
  readonly kind = FrameKind.Lua;
  parent: Frame | undefined = undefined;
  /** What this frame counts toward the stack limit. */
  slots = 0;
  barrier = 0;
  resumption = Resumption.Retry;
  /** How many functions are gone that tail calls have replaced, on the way to this one. */
  tailCalls = 0;
  /** How many of its arguments `__call` metamethods have added, where those are counted. */
  extraArguments = 0;
  /** The last original instruction that hooks saw. */
  lastPc = NOT_STARTED;
  /** Whether `blankFrame` made it. To keep any other would fill the spares faster than they are taken. */
  isReusable = false;
  /** What the frame gives when it leaves the interpreter. */
  outcome: Outcome = undefined;

  constructor(
    readonly vm: Machine,
    public closure: LuaClosure,
    public registers: Registers,
    public varargs: LuaValue[],
    public at: Instruction,
  ) {}

  get body(): Body {
    return this.closure.unit.body as Body;
  }

  get isTail(): boolean {
    return this.tailCalls > 0;
  }

  /** Joins the current unwinding. */
  suspend(at: Instruction, resumption: Resumption): null {
    this.at = at;
    this.resumption = resumption;
    this.outcome = null;
    const isCall = at.op === Op.Call || at.op === Op.TailCall;
    const isInside = !isCall && resumption === Resumption.Finish;
    this.barrier = isInside && this.vm.version.language.yieldsOnlyFromCalls ? 1 : 0;
    if (resumption !== Resumption.Finish) this.slots = this.varargs.length + 1;
    else this.slots = isCall || at.op === Op.Iterate ? at.a + 1 + this.varargs.length : NESTED_SLOTS;
    return this.vm.unwinding.save(this);
  }

  /** Like `suspend`, at a tail call: the frame is kept only if the callee is native, as in the reference. */
  suspendTailCall(at: Instruction): null {
    return replacesCaller(this.vm, this) ? (this.outcome = null) : this.suspend(at, Resumption.Finish);
  }
}

/**
 * @internal Keeps a frame that has returned, for `blankFrame`. The frames of a deep recursion live long enough for
 * V8 to move them twice, which costs far more than the calls do.
 */
export function recycle(frame: LuaFrame): void {
  if (!frame.isReusable) return;
  const { vm, registers } = frame;
  for (let index = 0; index < registers.length; index++) registers[index] = undefined;
  frame.varargs = NO_VALUES;
  frame.outcome = undefined;
  frame.parent = vm.unwinding.spareFrames;
  vm.unwinding.spareFrames = frame;
}

/** @internal A frame whose registers are nil. */
export function blankFrame(
  vm: Machine,
  closure: LuaClosure,
  registerCount: number,
  varargs: LuaValue[],
  at: Instruction,
): LuaFrame {
  const frame = vm.unwinding.spareFrames;
  if (frame === undefined) {
    const made = new LuaFrame(vm, closure, nils(registerCount), varargs, at);
    made.isReusable = true;
    return made;
  }
  vm.unwinding.spareFrames = frame.parent as LuaFrame | undefined;
  if (frame.registers.length < registerCount) frame.registers = nils(registerCount);
  frame.parent = undefined;
  frame.closure = closure;
  frame.varargs = varargs;
  frame.tailCalls = frame.extraArguments = 0;
  frame.lastPc = NOT_STARTED;
  return frame;
}

/** @internal Whether the tail call that is unwinding was to a Lua function, whose frame is then marked so. */
export function replacesCaller(vm: Machine, caller?: LuaFrame): boolean {
  const { outermost } = vm.unwinding;
  if (outermost?.kind !== FrameKind.Lua) return false;
  outermost.tailCalls += 1 + (caller?.tailCalls ?? 0);
  outermost.extraArguments = caller?.extraArguments ?? 0;
  return true;
}

/** A piece of JavaScript that can wait for Lua: it yields an outcome, and is given that outcome's first value. */
export type Task<Result = Outcome> = Generator<Outcome, Result, LuaValue>;

/** Why a task runs. All but Plain forbid yielding, and say how the function that the task calls is named. */
export const enum Role {
  Plain,
  Barrier,
  Hook,
  Finalizer,
}

/** How a coroutine's results reach the code that resumed it. */
export const enum Delivery {
  /** After true or false, as from `coroutine.resume`. */
  Status,
  /** As results or an error, as from `coroutine.wrap`. */
  Direct,
}

/** What a protected call remembers while it handles an error. */
export interface Protection {
  readonly handler: LuaValue;
  /** How many errors the handler is in the middle of. */
  errors: number;
  overflowed: boolean;
}

/** Every frame that is not a Lua function's. One class, so that the driver meets only two. */
export class HostFrame {
  parent: Frame | undefined = undefined;
  /** Native: the function and its arguments. */
  callee: NativeFunction | undefined = undefined;
  args: readonly LuaValue[] | undefined = undefined;
  extraArguments = 0;
  /** Native: whether the frame only shows the function to a hook. */
  forHook = false;
  task: Task | undefined = undefined;
  role = Role.Plain;
  /** Task: the values to close if the frame is dropped, innermost first. */
  closing: readonly LuaValue[] | undefined = undefined;
  protection: Protection | undefined = undefined;
  /** Resume: the coroutine that this frame is running. */
  coroutine: LuaThread | undefined = undefined;
  delivery = Delivery.Status;

  /** @param barrier 1 if a coroutine cannot yield across this frame, else 0 */
  constructor(
    readonly kind: Exclude<FrameKind, FrameKind.Lua>,
    public slots: number,
    readonly barrier: number,
  ) {}
}

export type NativeFrame = HostFrame & { kind: FrameKind.Native; callee: NativeFunction; args: readonly LuaValue[] };

export function nativeFrame(callee: NativeFunction, args: readonly LuaValue[]): HostFrame {
  const frame = new HostFrame(FrameKind.Native, NESTED_SLOTS, callee.yieldable ? 0 : 1);
  frame.callee = callee;
  frame.args = args;
  return frame;
}

export function isVisible(frame: Frame): frame is VisibleFrame {
  return frame.kind === FrameKind.Lua || frame.kind === FrameKind.Native;
}
