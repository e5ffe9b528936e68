import type { Instruction, Registers } from '../code/instruction';
import { withResult } from '../code/types';
import { Resumption } from '../runtime/state/frames';
import type { LuaFrame } from '../runtime/state/frames';
import type { Outcome } from '../runtime/state/functions';

/** The instruction to run next, or null when the frame has returned or been saved; its `outcome` then says which. */
export type Next = Instruction | null;
export type Handler = (at: Instruction, registers: Registers, frame: LuaFrame) => Next;

/** Ends an instruction that puts one value in register a. */
export function produce(at: Instruction, registers: Registers, frame: LuaFrame, outcome: Outcome): Next {
  if (outcome === null) return frame.suspend(at, Resumption.Finish);
  at.seen = withResult(at.seen, outcome);
  registers[at.a] = outcome;
  return at.next;
}

/** Ends an instruction that gives no value. */
export function proceed(at: Instruction, frame: LuaFrame, outcome: Outcome): Next {
  return outcome === null && frame.vm.count < 0 ? frame.suspend(at, Resumption.Finish) : at.next;
}

/** Ends a comparison. */
export function decide(at: Instruction, frame: LuaFrame, outcome: Outcome): Next {
  if (outcome === null) return frame.suspend(at, Resumption.Finish);
  return (outcome !== undefined && outcome !== false) === (at.a === 1) ? at.target : at.next;
}
