/**
 * Timeouts and abort signals. Each call from the host has Bounds, which include those of the call that it is nested
 * in. The machine's monitor checks the bounds of the running call, and those of the coroutines that have their own.
 * An asynchronous run that is waiting is woken by a timer or a listener instead. A call that is nested in none
 * has the bounds of the run that lent its callee to the host, if one did.
 */
import { Exit } from '../host/host';
import { execute } from '../runtime/control/host-calls';
import type { Completion } from '../runtime/control/host-calls';
import { Halt } from '../runtime/errors/faults';
import type { Outcome } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import type { LuaThread } from '../runtime/state/thread';
import type { LuaValue } from '../values/value';
import { checkOften } from './limits';
import { Loans } from './loans';
import type { Loan } from './loans';
import type { CallOptions } from './types';

interface Bounds {
  /** In the time of `performance.now`. */
  readonly deadline: number;
  readonly signals: readonly AbortSignal[];
}

/** The data of the Halts that are made here. */
export class Stop {
  constructor(
    readonly kind: 'timeout' | 'abort',
    readonly reason?: unknown,
  ) {}
}

const UNBOUNDED: Bounds = { deadline: Infinity, signals: [] };
/** How long a run that can be aborted goes without letting the event loop turn, in milliseconds. */
const TIME_SLICE = 10;
const LONGEST_TIMER = 2 ** 31 - 1;

const timedOut = (): Halt => new Halt('timed out', new Stop('timeout'));
const aborted = (reason: unknown): Halt => new Halt('aborted', new Stop('abort', reason));

export function checkPositive(value: number | undefined, name: string): void {
  if (value === undefined || (typeof value === 'number' && value > 0)) return;
  throw new RangeError(`${name} must be a number above zero, not ${String(value)}`);
}

function breachOf({ deadline, signals }: Bounds): Halt | undefined {
  for (const signal of signals) if (signal.aborted) return aborted(signal.reason);
  return deadline !== Infinity && performance.now() >= deadline ? timedOut() : undefined;
}

function nextTurn(): Promise<void> {
  const { setImmediate: schedule = setTimeout } = globalThis as { setImmediate?: (callback: () => void) => unknown };
  return new Promise((resolve) => void schedule(() => resolve()));
}

export class Watch {
  readonly loans: Loans<Bounds>;
  /** The bounds of the innermost synchronous call. */
  private current: Bounds | undefined = undefined;
  /** The bounds of each asynchronous run, by its thread. */
  private readonly runs = new WeakMap<LuaThread, Bounds>();
  private readonly coroutines = new WeakMap<LuaThread, { readonly limits: CallOptions; bounds: Bounds }>();
  private readonly interrupters = new Set<(halt: Halt) => void>();
  private closing: Halt | undefined = undefined;
  private lastTurn = 0;

  constructor(
    private readonly vm: Machine,
    private readonly timeout: number | undefined,
  ) {
    this.loans = new Loans([vm.globals, vm.registry], (bounds) => breachOf(bounds) === undefined);
    vm.monitor = () => {
      const halt = this.breach();
      if (halt !== undefined) throw halt;
    };
    vm.pacer = () => this.pace();
  }

  /** Runs a synchronous call within its bounds. One whose signal has already fired does not start. */
  execute(options: CallOptions | undefined, begin: () => Outcome, handler: LuaValue): Completion {
    const outer = this.current;
    this.current = this.boundsOfCall(options);
    try {
      return execute(this.vm, () => (this.vm.checkpoint(), begin()), handler);
    } finally {
      this.current = outer;
    }
  }

  /**
   * Runs an asynchronous call within its bounds.
   * @param action must call `adopt` on the run's thread, and stop waiting when `interruption` settles
   */
  async duringAsync<Result>(
    options: CallOptions | undefined,
    action: (adopt: () => void, interruption: Promise<Halt>) => Promise<Result>,
  ): Promise<Result> {
    const bounds = this.boundsOfCall(options);
    let interrupt!: (halt: Halt) => void;
    const interruption = new Promise<Halt>((resolve) => (interrupt = resolve));
    let timer: ReturnType<typeof setTimeout> | undefined;
    function look(): void {
      clearTimeout(timer);
      const halt = breachOf(bounds);
      if (halt !== undefined) return interrupt(halt);
      if (bounds.deadline !== Infinity)
        timer = setTimeout(look, Math.min(bounds.deadline - performance.now(), LONGEST_TIMER));
    }
    look();
    for (const signal of bounds.signals) signal.addEventListener('abort', look);
    this.interrupters.add(interrupt);
    try {
      return await action(() => this.runs.set(this.vm.thread, bounds), interruption);
    } finally {
      clearTimeout(timer);
      for (const signal of bounds.signals) signal.removeEventListener('abort', look);
      this.interrupters.delete(interrupt);
    }
  }

  /** Lends the arguments of a host function, if the running call has bounds and could come to wait for it. */
  lend(args: readonly LuaValue[]): Loan<Bounds> | undefined {
    const bounds = this.vm.hostCalls.canWait ? this.running() : UNBOUNDED;
    return bounds === UNBOUNDED ? undefined : this.loans.open(args, bounds);
  }

  /** Bounds every resumption of a coroutine, whether by the host or by Lua. */
  limitCoroutine(coroutine: LuaThread, limits: CallOptions): void {
    checkPositive(limits.timeout, 'timeout');
    const entry = { limits, bounds: UNBOUNDED };
    this.coroutines.set(coroutine, entry);
    coroutine.onResume = () => (entry.bounds = this.narrow(UNBOUNDED, limits.timeout, limits.signal));
  }

  limitsOf(coroutine: LuaThread): CallOptions | undefined {
    return this.coroutines.get(coroutine)?.limits;
  }

  /** Whether what halted a nested call must halt the running code too. A nested call's own timeout need not. */
  isStopped(halt: Halt): boolean {
    return halt.data instanceof Exit || !(halt.data instanceof Stop) || this.breach() !== undefined;
  }

  /** Ends the asynchronous runs, as the state closes. */
  stopAll(reason: Error): void {
    this.closing = aborted(reason);
    this.vm.fuel = 0;
    for (const interrupt of this.interrupters) interrupt(aborted(reason));
  }

  private boundsOfCall(options: CallOptions | undefined): Bounds {
    checkPositive(options?.timeout, 'timeout');
    return this.narrow(this.around(options), options?.timeout ?? this.timeout, options?.signal);
  }

  /** A run that has been stopped takes its callbacks with it, unless the host gives them limits of their own. */
  private around(options: CallOptions | undefined): Bounds {
    const lent = this.vm.hostCalls.nested === 0 ? this.loans.current?.terms : undefined;
    if (lent === undefined) return this.running();
    const hasOwn = (options?.timeout ?? options?.signal) !== undefined;
    return hasOwn && breachOf(lent) !== undefined ? UNBOUNDED : lent;
  }

  private narrow(outer: Bounds, timeout: number | undefined, signal: AbortSignal | undefined): Bounds {
    if ((timeout ?? Infinity) === Infinity && signal === undefined) return outer;
    checkOften(this.vm);
    return {
      deadline: Math.min(outer.deadline, performance.now() + (timeout ?? Infinity)),
      signals: signal === undefined ? outer.signals : [...outer.signals, signal],
    };
  }

  /** The bounds of the call from the host that is running, if one is. */
  private running(): Bounds {
    if (this.current !== undefined) return this.current;
    let thread = this.vm.thread;
    while (thread.resumer !== undefined) thread = thread.resumer;
    return this.runs.get(thread) ?? UNBOUNDED;
  }

  private breach(): Halt | undefined {
    const halt = this.closing ?? breachOf(this.running());
    if (halt !== undefined) return halt;
    for (let thread: LuaThread | undefined = this.vm.thread; thread !== undefined; thread = thread.resumer) {
      const own = thread.onResume && breachOf(this.coroutines.get(thread)?.bounds ?? UNBOUNDED);
      if (own !== undefined) return Object.assign(own, { coroutine: thread });
    }
    return undefined;
  }

  /** Nothing can abort a run unless the event loop turns. Other runs go on undisturbed. */
  private pace(): Promise<unknown> | undefined {
    if (this.running().signals.length === 0 || performance.now() < this.lastTurn + TIME_SLICE) return undefined;
    return nextTurn().then(() => (this.lastTurn = performance.now()));
  }
}
