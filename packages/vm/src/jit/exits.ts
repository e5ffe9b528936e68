/** The ways out of compiled code, and how each rebuilds the interpreter's frame. */
import type { Body } from '../code/body';
import type { Instruction } from '../code/instruction';
import { LuaFrame } from '../runtime/state/frames';
import type { LuaClosure, Outcome } from '../runtime/state/functions';
import { nils, NO_VALUES } from '../values/arrays';
import { float } from '../values/value';
import type { LuaValue } from '../values/value';
import { Form } from './facts';
import type { Fact } from './facts';
import { joinHalves } from './long';

export const enum ExitKind {
  /** The instruction has not begun: a guard failed, the code is cold, or a safe point wants the frame. */
  Retry,
  /** The instruction has an outcome that compiled code does not handle: an unwinding, or an unexpected type. */
  Finish,
  /** The instruction is outside the region. */
  HandOver,
  /** The code's assumptions about its first registers do not hold. */
  Refuse,
}

export interface Exit {
  readonly kind: ExitKind;
  readonly at: Instruction;
  /** The registers that are saved, and what is known of each. Constants are not among the exit's arguments. */
  readonly registers: readonly number[];
  readonly facts: readonly Fact[];
  /** The instructions whose guards lead here, and the sum of their feedback when they were compiled. */
  readonly covered: Instruction[];
  feedback: number;
  /** How often it has been taken, unwinding aside. */
  count: number;
  unwindings: number;
}

/** What an exit takes along, in the order of `manifest`. */
export type Cargo = readonly (Outcome | LuaValue[])[];

/**
 * `exit` in generated code.
 * @param owner the frame that the code was entered from, or the closure that was called
 */
export type Leave = (number: number, owner: LuaClosure | LuaFrame, ...cargo: Cargo) => Outcome;

/** The expressions for an exit's cargo: the registers, then any varargs, then any outcome. */
export function manifest({ kind, registers, facts }: Exit, takesVarargs: boolean, outcome: string): string[] {
  const parts: string[] = [];
  registers.forEach((register, place) => {
    const { isConstant, form } = facts[place];
    if (isConstant) return;
    parts.push(`r${register}`);
    if (form === Form.Long) parts.push(`h${register}`);
    else if (form === Form.Mixed) parts.push(`f${register}`);
  });
  if (takesVarargs) parts.push('varargs');
  if (kind === ExitKind.Finish) parts.push(outcome);
  return parts;
}

/** Makes the interpreter's frame of an exit's cargo. */
export function unload(exit: Exit, owner: LuaClosure | LuaFrame, cargo: Cargo): { frame: LuaFrame; outcome: Outcome } {
  const { kind, at, registers, facts } = exit;
  const into = owner instanceof LuaFrame ? owner.registers : nils((owner.unit.body as Body).registerCount);
  let next = 0;
  for (let place = 0; place < registers.length; place++) {
    const { isConstant, form, value } = facts[place];
    const low = isConstant ? value : (cargo[next++] as LuaValue);
    if (isConstant || form === Form.Value || form === Form.Run) into[registers[place]] = low;
    else if (form === Form.Long) into[registers[place]] = joinHalves(cargo[next++] as number, low as number);
    else into[registers[place]] = form === Form.Float || cargo[next++] ? float(low as number) : low;
  }
  const frame =
    owner instanceof LuaFrame
      ? owner
      : new LuaFrame(
          owner.unit.vm,
          owner,
          into,
          owner.unit.proto.isVararg ? (cargo[next++] as LuaValue[]) : NO_VALUES,
          at,
        );
  return { frame, outcome: kind === ExitKind.Finish ? (cargo[next] as Outcome) : undefined };
}
