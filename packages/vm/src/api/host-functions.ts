/** The host's functions as Lua's: their arguments, results, promises and exceptions. */
import { encode } from '../host/text';
import { variadic, yieldable } from '../runtime/calls/natives';
import { perform, waitFor } from '../runtime/calls/tasks';
import { yieldCoroutine } from '../runtime/control/coroutines';
import { Fault, libraryError } from '../runtime/errors/faults';
import type { Task } from '../runtime/state/frames';
import type { LuaFunction, NativeFunction, Outcome } from '../runtime/state/functions';
import type { LuaValue } from '../values/value';
import { isPromise } from './convert';
import { LuaError } from './error';
import type { Converter, Reader, Value } from './handles';
import { Results } from './inputs';
import type { HostFunction, Returned } from './inputs';
import { within } from './refusal';
import type { Watch } from './watch';

export class HostFunctions {
  private readonly natives = new WeakMap<HostFunction, LuaFunction>();
  private readonly origins = new WeakMap<NativeFunction, HostFunction>();
  /** What a host function last threw, and the message that Lua got for it. */
  private lastThrown: { readonly message: string; readonly thrown: unknown } | undefined = undefined;

  constructor(
    private readonly state: Converter,
    private readonly watch: Watch,
  ) {}

  /** The one Lua function for a host function. */
  nativeOf(body: HostFunction): LuaFunction {
    return this.natives.get(body) ?? this.adopt(body, (values) => body(...values));
  }

  /** Makes the Lua function for a host function, with what a call is to do. */
  adopt(body: HostFunction, action: (values: Value[]) => Returned, read?: Reader): NativeFunction {
    const made = this.define((args) => this.invoke(args, action, read));
    this.natives.set(body, made);
    this.origins.set(made, body);
    return made;
  }

  /** Takes note of a host function that only calls a Lua function, and so crosses as that. */
  alias(body: HostFunction, callee: LuaFunction): void {
    this.natives.set(body, callee);
  }

  originOf(made: NativeFunction): HostFunction | undefined {
    return this.origins.get(made);
  }

  /** A native function whose body may `invoke` the host. */
  define(body: (args: readonly LuaValue[]) => Outcome): NativeFunction {
    return yieldable(variadic(this.state.vm, body));
  }

  /** Runs the host's code on some arguments, and gives the outcome of what it returns. */
  invoke(args: readonly LuaValue[], action: (values: Value[]) => Returned, read?: Reader): Outcome {
    const { vm } = this.state;
    const loan = this.watch.lend(args);
    let returned: unknown;
    try {
      returned = action(this.state.allToHost(args, read));
    } catch (thrown) {
      throw this.faultOf(thrown);
    } finally {
      if (loan !== undefined) loan.isOpen = isPromise(returned);
    }
    if (!isPromise(returned)) return this.outcomeOf(returned);
    const settled = Promise.allSettled([returned]);
    if (loan !== undefined) void settled.then(() => (loan.isOpen = false));
    return perform(vm, this.settle(settled));
  }

  /** The exception that an error message came from, if it came from one. */
  takeCause(message: LuaValue): unknown {
    const last = this.lastThrown;
    this.lastThrown = undefined;
    return last !== undefined && typeof message === 'string' && message.endsWith(last.message)
      ? last.thrown
      : undefined;
  }

  /** A rejection is judged back inside the run, where it is known whether that must stop too. */
  private *settle(settled: Promise<PromiseSettledResult<unknown>[]>): Task {
    const [result] = yield* waitFor(this.state.vm, settled);
    if (result.status === 'rejected') throw this.faultOf(result.reason);
    return this.outcomeOf(result.value);
  }

  private outcomeOf(returned: unknown): Outcome {
    const { state } = this;
    const { vm } = state;
    // The host may have taken any time at all.
    vm.checkpoint();
    let outcome: Outcome;
    try {
      if (!(returned instanceof Results)) return state.toLua(returned);
      outcome = vm.list(state.allToLua(returned.values, ''));
    } catch (thrown) {
      const refused = within('result', thrown);
      throw refused === thrown ? thrown : this.faultOf(refused);
    }
    return returned.yields ? yieldCoroutine(vm, outcome) : outcome;
  }

  /** A script gets an exception's message, and never the exception. */
  private faultOf(thrown: unknown): unknown {
    if (thrown instanceof LuaError && thrown.halt !== undefined && this.watch.isStopped(thrown.halt)) {
      return thrown.halt;
    }
    // The host may have taken any time at all to fail, too.
    this.state.vm.checkpoint();
    const isOwn = thrown instanceof LuaError && this.state.accepts(thrown.value);
    const message = encode(thrown instanceof Error ? thrown.message : String(thrown));
    this.lastThrown = { message, thrown: isOwn ? thrown.cause : thrown };
    return isOwn ? new Fault(this.state.toLua(thrown.value)) : libraryError(message);
  }
}
