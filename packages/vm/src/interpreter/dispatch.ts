/** Gives each instruction its handler, and says how one that had to wait is finished. */
import type { Body } from '../code/body';
import { Op } from '../code/instruction';
import type { LuaFrame } from '../runtime/state/frames';
import type { Outcome } from '../runtime/state/functions';
import { decide, produce } from './handler';
import type { Handler, Next } from './handler';
import * as calls from './calls';
import * as loops from './loops';
import * as operators from './operators';
import * as tables from './tables';
import * as variables from './variables';

const HANDLERS: Record<Exclude<Op, Op.Loop | Op.EndScope>, Handler> = {
  [Op.Move]: variables.move,
  [Op.Constant]: variables.constant,
  [Op.GetUpvalue]: variables.getUpvalue,
  [Op.SetUpvalue]: variables.setUpvalue,
  [Op.LoadBox]: variables.loadBox,
  [Op.StoreBox]: variables.storeBox,
  [Op.Closure]: variables.closure,
  [Op.GetField]: tables.getField,
  [Op.GetIndex]: tables.getIndex,
  [Op.SetField]: tables.setField,
  [Op.SetIndex]: tables.storeIndex,
  [Op.NewTable]: tables.newTable,
  [Op.SetList]: tables.storeList,
  [Op.Add]: operators.binary,
  [Op.Subtract]: operators.binary,
  [Op.Multiply]: operators.binary,
  [Op.Modulo]: operators.binary,
  [Op.Power]: operators.binary,
  [Op.Divide]: operators.binary,
  [Op.FloorDivide]: operators.binary,
  [Op.BitAnd]: operators.binary,
  [Op.BitOr]: operators.binary,
  [Op.BitXor]: operators.binary,
  [Op.ShiftLeft]: operators.binary,
  [Op.ShiftRight]: operators.binary,
  [Op.Negate]: operators.unary,
  [Op.BitNot]: operators.unary,
  [Op.Not]: operators.not,
  [Op.Length]: tables.getLength,
  [Op.Concat]: operators.concat,
  [Op.Jump]: operators.jump,
  [Op.Equal]: operators.compare,
  [Op.Less]: operators.compare,
  [Op.LessEqual]: operators.compare,
  [Op.Test]: operators.test,
  [Op.Call]: calls.call,
  [Op.TailCall]: calls.tailCall,
  [Op.Return]: calls.leave,
  [Op.Vararg]: variables.vararg,
  [Op.ForPrepare]: loops.forPrepare,
  [Op.ForLoop]: loops.forLoop,
  [Op.Iterate]: loops.iterate,
  [Op.CheckClose]: variables.checkClose,
  [Op.CloseValue]: variables.close,
  [Op.Cover]: variables.cover,
};

export function link({ instructions }: Body, loopHeader: Handler): void {
  for (const at of instructions) {
    if (at.op === Op.SetField && at.kb === '__mode') at.run = tables.setMode;
    else at.run = at.op === Op.Loop ? loopHeader : HANDLERS[at.op as keyof typeof HANDLERS];
  }
}

/** Finishes the instruction that a frame is at, with the outcome of the call that it made. */
export function finish(frame: LuaFrame, outcome: Outcome): Next {
  const { at, registers, vm } = frame;
  switch (at.op) {
    case Op.Call:
    case Op.TailCall:
      return calls.finishCall(at, registers, vm, outcome);
    case Op.Iterate:
      return loops.finishIterate(at, registers, vm, outcome);
    case Op.SetField:
    case Op.SetIndex:
    case Op.CloseValue:
      return at.next;
    case Op.Equal:
    case Op.Less:
    case Op.LessEqual:
      return decide(at, frame, vm.first(outcome));
    default:
      return produce(at, registers, frame, vm.first(outcome));
  }
}
