/** The ways out of compiled code, and how each rebuilds the interpreter's frame. */
import type { Body } from '../code/body';
import { Flag, Op } from '../code/instruction';
import type { Instruction } from '../code/instruction';
import { ConcatSite, FieldSite, VARIOUS } from '../code/sites';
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

/** A number that changes when an instruction's feedback does. */
function feedbackOf({ op, seen, flags, site, met }: Instruction): number {
  const receivers =
    site instanceof FieldSite
      ? (site.receivers?.reduce((sum, { hasLookalikes }) => sum + (hasLookalikes ? 2 : 1), 0) ?? 99)
      : 0;
  const pieces = site instanceof ConcatSite ? site.types.reduce((sum, types) => sum + types, 0) : 0;
  const objects = met === VARIOUS ? 2 : met === undefined ? 0 : 1;
  return (op === Op.Loop ? 0 : seen) + (flags % Flag.Strike) + receivers + pieces + objects;
}

export class Exit {
  /** How often it has been taken, unwinding aside. */
  count = 0;
  unwindings = 0;
  private feedback = 0;

  /**
   * @param registers those that are saved, with `facts` for what is known of each
   * @param covered the instructions whose guards lead here
   * @param isInlined whether it leaves only an inlined function, whose caller then takes an exit of its own
   */
  constructor(
    readonly kind: ExitKind,
    readonly at: Instruction,
    readonly registers: readonly number[],
    readonly facts: readonly Fact[],
    readonly covered: Instruction[],
    readonly isInlined = false,
  ) {}

  /** Takes the feedback of the covered instructions for what the code was made from. */
  noteFeedback(): this {
    this.feedback = this.totalFeedback();
    return this;
  }

  /** Whether the interpreter has met anything new there since. */
  hasNews(): boolean {
    return this.feedback !== this.totalFeedback();
  }

  private totalFeedback(): number {
    return this.covered.reduce((sum, at) => sum + feedbackOf(at), 0);
  }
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
