/**
 * The dispatch loop, and calls into it.
 *
 * Most of a large program runs here, so the loop does the commonest operations itself, and calls the next commonest
 * directly. It is kept small all the same: V8 optimises it sooner, and starts again each time that a branch of it is
 * first taken. All other work goes through the table of handlers.
 */
import { Flag, Op } from '../code/instruction';
import type { Instruction, Registers } from '../code/instruction';
import { withObject } from '../code/sites';
import { withResult } from '../code/types';
import { apply, NESTED_DEPTH } from '../runtime/calls/calls';
import { runCallHook, runHooks } from '../runtime/control/hooks';
import { poll } from '../runtime/control/safe-points';
import { LuaFrame, NOT_STARTED, Resumption } from '../runtime/state/frames';
import { isFunction, LuaClosure } from '../runtime/state/functions';
import type { Outcome } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import { metafield } from '../runtime/state/metatables';
import { Request } from '../runtime/state/unwinding';
import { nils, NO_VALUES } from '../values/arrays';
import type { LuaValue } from '../values/value';
import { endCall, finishCall, gather, invoke, leave } from './calls';
import { getField, setField } from './fields';
import { introduce, newFrame } from './frames';
import type { Next } from './handler';
import { HANDLERS } from './handlers';
import { loopHeader } from './loops';
import { getIndex } from './tables';

/** What a call adds to a function's heat. */
const CALL_HEAT = 4;
/** Keeps a count a small integer. */
const MOST_COUNTED = 0xffffff;

/** The `code` of every closure that has no compiled code. */
export function interpretCall(this: LuaClosure, ...args: LuaValue[]): Outcome {
  const { unit } = this;
  const { body, parameterTypes: types } = unit;
  if (body === undefined || body.isVararg || (unit.heat += CALL_HEAT) >= unit.threshold)
    return callSlowly(this, ...args);
  const registers = nils(body.registerCount);
  for (let index = 0; index < types.length; index++) {
    types[index] = withResult(types[index], (registers[index] = index < args.length ? args[index] : undefined));
  }
  return start(new LuaFrame(unit.vm, this, registers, NO_VALUES, body.instructions[0]));
}

function callSlowly(closure: LuaClosure, ...args: LuaValue[]): Outcome {
  const { unit } = closure;
  if (!unit.hasBeenCalled) introduce(unit);
  if (unit.entry !== interpretCall) {
    closure.code = unit.entry;
    return closure.code(...args);
  }
  const frame = newFrame(closure, args);
  const isCompiled = (unit.heat += CALL_HEAT) >= unit.threshold && unit.vm.engine.jit.compileIfHot(closure);
  return isCompiled ? closure.code(...args) : start(frame);
}

/** Makes a Call or TailCall. The arguments of a function that is interpreted go straight to its registers. */
function call(at: Instruction, registers: Registers, vm: Machine): Outcome {
  const { a, b } = at;
  const callee = registers[a];
  if (!(callee instanceof LuaClosure) || callee.code !== interpretCall || at.flags & Flag.Open || vm.tracing)
    return invoke(at, registers, vm);
  const { unit } = callee;
  const { body, parameterTypes: types } = unit;
  if (body === undefined || body.isVararg || (unit.heat += CALL_HEAT) >= unit.threshold)
    return invoke(at, registers, vm);
  at.met = withObject(at.met, unit);
  const own = nils(body.registerCount);
  for (let index = 0; index < types.length; index++) {
    types[index] = withResult(types[index], (own[index] = index < b ? registers[a + 1 + index] : undefined));
  }
  return start(new LuaFrame(vm, callee, own, NO_VALUES, body.instructions[0]));
}

export function start(frame: LuaFrame): Outcome {
  const { vm } = frame;
  return (vm.depth > vm.depthLimit || --vm.fuel < 0) && mustUnwind(vm)
    ? frame.suspend(frame.at, Resumption.Retry)
    : run(frame, frame.at);
}

function mustUnwind(vm: Machine): boolean {
  return vm.isUnwinding(vm.depth > vm.depthLimit ? vm.unwind(Request.Deeper) : poll(vm));
}

/** Interprets a frame from an instruction until it returns or is saved. */
export function run(frame: LuaFrame, first: Instruction): Outcome {
  const { vm } = frame;
  const depth = vm.depth;
  vm.depth = depth + NESTED_DEPTH;
  const at = vm.tracing ? trace(frame, first) : first;
  const count = at === null ? 0 : dispatch(frame, at);
  frame.closure.unit.heat += count;
  vm.depth = depth;
  return frame.outcome;
}

/** Gives how many instructions it has run. */
function dispatch(frame: LuaFrame, first: Instruction): number {
  const { vm, registers } = frame;
  let at = first;
  for (let count = 1; ; count = (count + 1) & MOST_COUNTED) {
    let next: Next;
    switch (at.op) {
      case Op.Move:
        registers[at.a] = registers[at.b];
        at = at.next;
        continue;
      case Op.Constant:
        registers[at.a] = at.kb;
        at = at.next;
        continue;
      case Op.GetUpvalue:
        at.seen = withResult(at.seen, (registers[at.a] = frame.closure.upvalue(at.c).value));
        at = at.next;
        continue;
      case Op.Jump:
        at = at.target;
        continue;
      case Op.Test: {
        const value = registers[at.b];
        at = (value !== undefined && value !== false) === (at.a === 1) ? at.target : at.next;
        continue;
      }
      case Op.Identical:
        at = (registers[at.b] === at.kc) === (at.a === 1) ? at.target : at.next;
        continue;
      case Op.GetField:
        next = getField(at, registers, frame);
        break;
      case Op.SetField:
        next = setField(at, registers, frame);
        break;
      case Op.GetIndex:
        next = getIndex(at, registers, frame);
        break;
      case Op.Call: {
        const outcome = call(at, registers, vm);
        if (outcome === null || at.c !== 1) {
          next = endCall(at, registers, frame, outcome);
          break;
        }
        at.seen = withResult(at.seen, (registers[at.a] = outcome));
        at = at.next;
        continue;
      }
      case Op.Return:
        next = leave(at, registers, frame);
        break;
      case Op.Loop:
        next = loopHeader(at, registers, frame);
        break;
      default:
        next = HANDLERS[at.op](at, registers, frame);
    }
    if (next === null) return count;
    at = next;
  }
}

/** Interprets while hooks are on. */
function trace(frame: LuaFrame, first: Instruction): Next {
  const { vm } = frame;
  let at: Next = first;
  if (frame.lastPc === NOT_STARTED) {
    if (runCallHook(frame) === null) return frame.suspend(at, Resumption.Retry);
    at = vm.engine.jit.enter(frame, at);
  }
  while (at !== null && vm.tracing) {
    if (frame.resumption === Resumption.RetryAfterHooks) frame.resumption = Resumption.Retry;
    else if (runHooks(frame, at) === null) return frame.suspend(at, Resumption.RetryAfterHooks);
    at = at.op === Op.TailCall ? traceTailCall(frame, at) : HANDLERS[at.op](at, frame.registers, frame);
  }
  return at;
}

/** Hooks must know from the start that a function was tail called, and see the caller of a native one return. */
function traceTailCall(frame: LuaFrame, at: Instruction): Next {
  const { vm } = frame;
  let callee = frame.registers[at.a];
  let args = gather(at, frame.registers, at.a + 1);
  const handler = isFunction(callee) ? undefined : metafield(vm, callee, '__call');
  if (handler !== undefined) [callee, args] = [handler, [callee, ...args]];
  if (!(callee instanceof LuaClosure)) {
    const outcome = apply(vm, callee, args);
    return vm.isUnwinding(outcome) ? frame.suspendTailCall(at) : finishCall(at, frame.registers, vm, outcome);
  }
  const next = newFrame(callee, args);
  next.tailCalls = frame.tailCalls + 1;
  frame.outcome = start(next);
  return null;
}
