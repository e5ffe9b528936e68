/** The engine that a state is given: the interpreter, with the JIT behind it. */
import type { Proto } from '../bytecode/proto';
import { Op } from '../code/instruction';
import { withResult } from '../code/types';
import { Jit } from '../jit/jit';
import type { JitOptions } from '../jit/options';
import type { Archive } from '../runtime/state/archive';
import type { Engine } from '../runtime/state/engine';
import { NOT_STARTED, Resumption } from '../runtime/state/frames';
import type { LuaFrame } from '../runtime/state/frames';
import type { Box, LuaClosure, Outcome } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import { Unit } from '../runtime/state/unit';
import type { LuaValue } from '../values/value';
import { newFrame } from './frames';
import type { Next } from './handler';
import { finish } from './handlers';
import { interpretCall, run, start } from './run';

export class Interpreter implements Engine {
  readonly entry = interpretCall;
  readonly jit: Jit;

  constructor(
    private readonly vm: Machine,
    options: JitOptions,
  ) {
    this.jit = new Jit(vm, options, { finish, run });
  }

  get statistics(): Engine['statistics'] {
    return this.jit.statistics;
  }

  load(proto: Proto, archive: Archive | undefined): Unit {
    const unit = new Unit(this.vm, proto, undefined, 0, archive);
    this.vm.observers.onCoveredChunk?.(unit);
    return unit;
  }

  interpret(closure: LuaClosure, args: readonly LuaValue[]): Outcome {
    return start(newFrame(closure, args));
  }

  resume(frame: LuaFrame, outcome: Outcome): Outcome {
    const { at, resumption } = frame;
    if (resumption !== Resumption.Finish) {
      if (frame.lastPc === NOT_STARTED && at.index > 0) frame.lastPc = at.pc;
      return run(frame, at);
    }
    frame.lastPc = at.pc;
    let next: Next = at.next;
    // Most frames wait at a call, for no result or for one.
    if (at.op !== Op.Call || (at.c !== 0 && (at.c !== 1 || outcome === null))) next = finish(frame, outcome);
    else if (at.c === 1) at.seen = withResult(at.seen, (frame.registers[at.a] = outcome as LuaValue));
    if (next !== null && !frame.vm.tracing) next = this.jit.enter(frame, next);
    return next === null ? frame.outcome : run(frame, next);
  }

  forgetConstant(box: Box): void {
    this.jit.forgetConstant(box);
  }

  forgetUpvalues(closure: LuaClosure): void {
    this.jit.forgetUpvalues(closure);
  }
}
