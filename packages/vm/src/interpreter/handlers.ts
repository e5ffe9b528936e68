/** The handler of each operation, and how one that had to wait is finished. */
import { Op } from '../code/instruction';
import { Access, Flow, OPERATIONS } from '../code/operations';
import type { LuaFrame } from '../runtime/state/frames';
import type { Outcome } from '../runtime/state/functions';
import { deferred } from './deferred';
import { decide, proceed, produce } from './handler';
import type { Handler, Next } from './handler';
import * as calls from './calls';
import * as fields from './fields';
import * as loops from './loops';
import * as operators from './operators';
import * as tables from './tables';
import * as variables from './variables';

export const HANDLERS: Readonly<Record<Op, Handler>> = {
  [Op.Move]: variables.move,
  [Op.Constant]: variables.constant,
  [Op.GetUpvalue]: variables.getUpvalue,
  [Op.SetUpvalue]: variables.setUpvalue,
  [Op.LoadBox]: variables.loadBox,
  [Op.StoreBox]: variables.storeBox,
  [Op.Closure]: variables.closure,
  [Op.GetField]: fields.getField,
  [Op.GetIndex]: tables.getIndex,
  [Op.SetField]: fields.setField,
  [Op.SetIndex]: tables.storeIndex,
  [Op.NewTable]: tables.newTable,
  [Op.SetList]: tables.storeList,
  [Op.Add]: operators.add,
  [Op.Subtract]: operators.subtract,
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
  [Op.Equal]: operators.equal,
  [Op.Less]: operators.compare,
  [Op.LessEqual]: operators.compare,
  [Op.Identical]: operators.identical,
  [Op.Test]: operators.test,
  [Op.Call]: calls.call,
  [Op.TailCall]: calls.tailCall,
  [Op.Return]: calls.leave,
  [Op.Vararg]: variables.vararg,
  [Op.Helper]: calls.helper,
  [Op.ForPrepare]: loops.forPrepare,
  [Op.ForLoop]: loops.forLoop,
  [Op.Iterate]: loops.iterate,
  [Op.CheckClose]: variables.checkClose,
  [Op.CloseValue]: variables.close,
  [Op.Cover]: variables.cover,
  [Op.Line]: (at, _registers, frame) => proceed(at, frame, frame.vm.observers.supervisor?.atLine(frame, at)),
  [Op.EndScope]: (at) => at.next,
  [Op.Loop]: loops.loopHeader,
  [Op.Deferred]: deferred,
};

/** Finishes the instruction that a frame is at, with the outcome of the call that it made. */
export function finish(frame: LuaFrame, outcome: Outcome): Next {
  const { at, registers, vm } = frame;
  const { op } = at;
  if (op === Op.Call || op === Op.TailCall || op === Op.Helper) return calls.finishCall(at, registers, vm, outcome);
  if (op === Op.Iterate) return loops.finishIterate(at, registers, vm, outcome);
  const { flow, writes } = OPERATIONS[op];
  if (flow === Flow.Branch) return decide(at, frame, vm.first(outcome));
  return writes === Access.A ? produce(at, registers, frame, vm.first(outcome)) : at.next;
}
