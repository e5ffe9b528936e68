/**
 * The interpreter. Each instruction carries a small handler that executes it, records what it met, and gives the
 * next instruction. Small functions reach V8's optimiser one by one and early, which a single large `switch` does
 * not; code that runs for long belongs to the JIT anyway.
 */
import type { Proto } from '../bytecode/proto';
import type { Body } from '../code/body';
import { decode } from '../code/decode';
import { Op } from '../code/instruction';
import type { Instruction, Registers } from '../code/instruction';
import { typeOf } from '../code/types';
import { Jit } from '../jit/jit';
import type { JitOptions } from '../jit/options';
import { apply, NESTED_DEPTH } from '../runtime/calls/calls';
import { poll } from '../runtime/control/safe-points';
import type { Engine } from '../runtime/state/engine';
import { LuaFrame, NOT_STARTED, Resumption } from '../runtime/state/frames';
import { isFunction, LuaClosure } from '../runtime/state/functions';
import type { Box, Outcome } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import { metafield } from '../runtime/state/metatables';
import { Unit } from '../runtime/state/unit';
import { Request } from '../runtime/state/unwinding';
import { nils, NO_VALUES } from '../values/arrays';
import type { LuaValue } from '../values/value';
import { finishCall, gather } from './calls';
import { finish, link } from './dispatch';
import type { Next } from './handler';
import { runHooks } from './hooks';

export class Interpreter implements Engine {
  private readonly jit: Jit;
  /** The `code` of every closure that has no compiled code. */
  private readonly entry: (...args: LuaValue[]) => Outcome;

  constructor(
    private readonly vm: Machine,
    options: JitOptions,
  ) {
    const jit = (this.jit = new Jit(vm, options, { finish, run: (frame, at) => this.run(frame, at) }));
    const start = (closure: LuaClosure, args: LuaValue[]): Outcome => {
      const frame = this.newFrame(closure, args);
      return jit.compileIfHot(closure) ? closure.code(...args) : this.start(frame);
    };
    this.entry = function (this: LuaClosure, ...args: LuaValue[]): Outcome {
      const { entry, interpreterEntry } = this.unit;
      if (entry === interpreterEntry) return start(this, args);
      this.code = entry;
      return this.code(...args);
    };
  }

  get statistics(): Engine['statistics'] {
    return this.jit.statistics;
  }

  load(proto: Proto): Unit {
    const unit = new Unit(proto, undefined, this.entry, this.entry);
    this.vm.observers.onCoveredChunk?.(unit);
    return unit;
  }

  interpret(closure: LuaClosure, args: readonly LuaValue[]): Outcome {
    return this.start(this.newFrame(closure, args));
  }

  resume(frame: LuaFrame, outcome: Outcome): Outcome {
    const { at, resumption } = frame;
    if (resumption !== Resumption.Finish) {
      if (frame.lastPc === NOT_STARTED && at.index > 0) frame.lastPc = at.pc;
      return this.run(frame, at, resumption === Resumption.RetryAfterHooks);
    }
    frame.lastPc = at.pc;
    // Most frames wait at a call whose results nobody wants.
    let next = at.op === Op.Call && at.c === 0 ? at.next : finish(frame, outcome);
    if (next !== null && !this.vm.tracing) next = this.jit.enter(frame, next);
    return next === null ? frame.outcome : this.run(frame, next);
  }

  forgetConstant(box: Box): void {
    this.jit.forgetConstant(box);
  }

  forgetUpvalues(closure: LuaClosure): void {
    this.jit.forgetUpvalues(closure);
  }

  private prepare(unit: Unit): Body {
    const covered = this.vm.observers.onCoveredChunk !== undefined;
    const body = decode(unit.proto, covered);
    if (covered) unit.counters = new Float64Array(unit.proto.code.length + 1);
    link(body, this.loopHeader);
    return (unit.body = body);
  }

  private newFrame(closure: LuaClosure, args: readonly LuaValue[]): LuaFrame {
    const { unit } = closure;
    const { instructions, registerCount, proto } = unit.body ?? this.prepare(unit);
    const registers = nils(registerCount);
    const types = unit.parameterTypes;
    for (let index = 0; index < types.length; index++) {
      types[index] |= typeOf((registers[index] = index < args.length ? args[index] : undefined));
    }
    const varargs = proto.isVararg && args.length > types.length ? args.slice(types.length) : NO_VALUES;
    return new LuaFrame(this.vm, closure, registers, varargs, instructions[0]);
  }

  private start(frame: LuaFrame): Outcome {
    const { vm } = this;
    const stopped = vm.depth > vm.depthLimit ? vm.unwind(Request.Deeper) : --vm.fuel < 0 ? poll(vm) : undefined;
    return vm.isUnwinding(stopped) ? frame.suspend(frame.at, Resumption.Retry) : this.run(frame, frame.at);
  }

  /** Interprets a frame from an instruction until it returns or is saved. */
  private run(frame: LuaFrame, first: Instruction, hooksHaveRun = false): Outcome {
    const { vm } = this;
    const { registers } = frame;
    const depth = vm.depth;
    vm.depth = depth + NESTED_DEPTH;
    let at: Next = vm.tracing ? this.trace(frame, first, hooksHaveRun) : first;
    let count = 0;
    for (; at !== null; count++) at = at.run(at, registers, frame as never);
    frame.closure.unit.heat += count;
    vm.depth = depth;
    return frame.outcome;
  }

  /** Interprets while hooks are on. */
  private trace(frame: LuaFrame, first: Instruction, hooksHaveRun: boolean): Next {
    const { vm } = this;
    let at: Next = first;
    for (; at !== null && vm.tracing; hooksHaveRun = false) {
      if (!hooksHaveRun && vm.isUnwinding(runHooks(frame, at))) return frame.suspend(at, Resumption.RetryAfterHooks);
      at = at.op === Op.TailCall ? this.traceTailCall(frame, at) : at.run(at, frame.registers, frame as never);
    }
    return at;
  }

  /** Hooks must know from the start that a function was tail called, and see the caller of a native one return. */
  private traceTailCall(frame: LuaFrame, at: Instruction): Next {
    const { vm } = this;
    let callee = frame.registers[at.a];
    let args = gather(at, frame.registers, at.a + 1);
    const handler = isFunction(callee) ? undefined : metafield(vm, callee, '__call');
    if (handler !== undefined) [callee, args] = [handler, [callee, ...args]];
    if (!(callee instanceof LuaClosure)) {
      const outcome = apply(vm, callee, args);
      return vm.isUnwinding(outcome) ? frame.suspendTailCall(at) : finishCall(at, frame.registers, vm, outcome);
    }
    const next = this.newFrame(callee, args);
    next.isTail = true;
    frame.outcome = this.start(next);
    return null;
  }

  private readonly loopHeader = (at: Instruction, _registers: Registers, frame: LuaFrame): Next => {
    const { vm } = this;
    if (--vm.fuel < 0 && vm.isUnwinding(poll(vm))) return frame.suspend(at, Resumption.Retry);
    const next = vm.tracing ? at : this.jit.enter(frame, at);
    return next === at ? at.next : next;
  };
}
