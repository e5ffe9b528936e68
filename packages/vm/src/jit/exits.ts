/** The ways out of compiled code, and how each rebuilds the interpreter's frame. */
import type { Instruction, Registers } from '../code/instruction';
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

/** Stores an exit's arguments, from index `next` on, in a frame's registers. */
export function restore({ registers, facts }: Exit, values: readonly unknown[], next: number, into: Registers): void {
  for (let place = 0; place < registers.length; place++) {
    const { isConstant, form, value } = facts[place];
    const low = isConstant ? value : (values[next++] as LuaValue);
    if (isConstant || form === Form.Value || form === Form.Run) into[registers[place]] = low;
    else if (form === Form.Long) into[registers[place]] = joinHalves(values[next++] as number, low as number);
    else into[registers[place]] = form === Form.Float || values[next++] ? float(low as number) : low;
  }
}
