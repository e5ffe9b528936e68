/** Calls and returns. */
import { ALL, CONSTANT, Flag } from '../code/instruction';
import type { Instruction, Registers } from '../code/instruction';
import { withMetatable, withObject } from '../code/sites';
import type { HelperSite } from '../code/sites';
import { B_SHIFT, C_SHIFT, typeOf, withResult } from '../code/types';
import { apply } from '../runtime/calls/calls';
import { flatten, resultsAsRun } from '../runtime/calls/value-runs';
import { Resumption } from '../runtime/state/frames';
import type { LuaFrame } from '../runtime/state/frames';
import { LuaClosure, NativeFunction } from '../runtime/state/functions';
import type { Outcome } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import { Request } from '../runtime/state/unwinding';
import { nils } from '../values/arrays';
import type { LuaValue } from '../values/value';
import type { Next } from './handler';

/** The values of the `at.b` registers from `first`. An open-ended run does not stay in its register. */
export function gather(at: Instruction, registers: Registers, first: number): LuaValue[] {
  const values = nils(at.b);
  for (let index = 0; index < at.b; index++) values[index] = registers[first + index];
  if ((at.flags & Flag.Open) === 0) return values;
  registers[first + at.b - 1] = undefined;
  return flatten(values);
}

/** Puts `count` results of a finished call in the registers from `first`. */
export function storeResults(vm: Machine, registers: Registers, first: number, count: number, outcome: Outcome): void {
  const available = outcome === null ? vm.count : 1;
  for (let index = 0; index < count; index++) {
    registers[first + index] = index >= available ? undefined : outcome === null ? vm.results[index] : outcome;
  }
}

/** Makes the call of a Call or TailCall. */
export function invoke(at: Instruction, registers: Registers, vm: Machine): Outcome {
  const { a, b } = at;
  const callee = registers[a];
  if (callee instanceof LuaClosure) {
    at.met = withObject(at.met, callee.unit);
  } else if (callee instanceof NativeFunction) {
    at.met = withObject(at.met, callee);
    const fixed = at.flags & Flag.Open && Array.isArray(registers[a + b]) ? b - 1 : b;
    if (fixed > 0) at.seen |= typeOf(registers[a + 1]) << B_SHIFT;
    if (fixed > 1) at.seen |= typeOf(registers[a + 2]) << C_SHIFT;
  } else {
    at.met = withMetatable(at.met, callee);
    at.flags |= Flag.SawOther;
    return apply(vm, callee, gather(at, registers, a + 1));
  }
  if (b > 4 || vm.tracing || (at.flags & Flag.Open && Array.isArray(registers[a + b]))) {
    return apply(vm, callee, gather(at, registers, a + 1));
  }
  if (b === 1) return callee.code(registers[a + 1]);
  if (b === 2) return callee.code(registers[a + 1], registers[a + 2]);
  if (b === 0) return callee.code();
  if (b === 3) return callee.code(registers[a + 1], registers[a + 2], registers[a + 3]);
  return callee.code(registers[a + 1], registers[a + 2], registers[a + 3], registers[a + 4]);
}

export function finishCall(at: Instruction, registers: Registers, vm: Machine, outcome: Outcome): Next {
  if (outcome === null) at.flags |= Flag.SawMany;
  at.seen = withResult(at.seen, vm.first(outcome));
  if (at.c === ALL) registers[at.a] = resultsAsRun(vm, outcome);
  else storeResults(vm, registers, at.a, at.c, outcome);
  return at.next;
}

/** What yields or fails once is likely to again, unlike what a collection happens to interrupt. */
function noteUnwinding(at: Instruction, { unwinding: { request } }: Machine): Instruction {
  if (request === Request.Yield || request === Request.Error) at.flags |= Flag.SawUnwinding;
  return at;
}

export function call(at: Instruction, registers: Registers, frame: LuaFrame): Next {
  return endCall(at, registers, frame, invoke(at, registers, frame.vm));
}

export function endCall(at: Instruction, registers: Registers, frame: LuaFrame, outcome: Outcome): Next {
  const { vm } = frame;
  if (outcome === null && vm.count < 0) return frame.suspend(noteUnwinding(at, vm), Resumption.Finish);
  return at.c === 0 ? at.next : finishCall(at, registers, vm, outcome);
}

export function tailCall(at: Instruction, registers: Registers, frame: LuaFrame): Next {
  const { vm } = frame;
  const outcome = invoke(at, registers, vm);
  if (outcome === null && vm.count < 0) return frame.suspendTailCall(noteUnwinding(at, vm));
  if (outcome === null) at.flags |= Flag.SawMany;
  at.seen = withResult(at.seen, vm.first(outcome));
  frame.outcome = outcome;
  return null;
}

export function helper(at: Instruction, registers: Registers, frame: LuaFrame): Next {
  const { vm } = frame;
  const outcome = (at.site as HelperSite).run(vm, at.b === CONSTANT ? at.kb : registers[at.b], frame.varargs);
  return vm.isUnwinding(outcome) ? frame.suspend(at, Resumption.Finish) : finishCall(at, registers, vm, outcome);
}

export function leave(at: Instruction, registers: Registers, frame: LuaFrame): Next {
  const { a, b } = at;
  const { vm } = frame;
  if (at.flags & Flag.Open && Array.isArray(registers[a + b - 1])) {
    const run = registers[a + b - 1] as unknown as LuaValue[];
    frame.outcome = b === 2 ? vm.listAfter(registers[a], run) : vm.list(gather(at, registers, a));
  } else if (b === 1) {
    frame.outcome = registers[a];
  } else {
    const { results } = vm;
    for (let index = 0; index < b; index++) results[index] = registers[a + index];
    vm.count = b;
    frame.outcome = null;
  }
  return null;
}
