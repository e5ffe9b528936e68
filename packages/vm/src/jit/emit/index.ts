import { Op } from '../../code/instruction';
import type { Emitters } from '../emitter';
import { ExitKind } from '../exits';
import { constant } from '../facts';
import { emitArithmetic } from './arithmetic';
import { emitComparison, emitNot, emitTest } from './branches';
import { emitCall, emitHelper, emitReturn } from './calls';
import { emitGetIndex, emitLength, emitSetIndex, emitSetList } from './elements';
import { emitGetField, emitNewTable, emitSetField } from './fields';
import { emitLine } from './lines';
import { emitForLoop, emitForPrepare, emitIterate, emitLoopHeader } from './loops';
import {
  emitClose,
  emitClosure,
  emitConcat,
  emitGetUpvalue,
  emitLoadBox,
  emitSetUpvalue,
  emitStoreBox,
  emitVararg,
} from './variables';

/** How each operation is written. */
export const EMITTERS: Emitters = {
  [Op.Move]: (e) => e.copy(e.at.a, e.b),
  [Op.Constant]: (e) => e.define(e.at.a, constant(e.at.kb)),
  [Op.GetUpvalue]: emitGetUpvalue,
  [Op.SetUpvalue]: emitSetUpvalue,
  [Op.LoadBox]: emitLoadBox,
  [Op.StoreBox]: emitStoreBox,
  [Op.Closure]: emitClosure,
  [Op.GetField]: emitGetField,
  [Op.GetIndex]: emitGetIndex,
  [Op.SetField]: emitSetField,
  [Op.SetIndex]: emitSetIndex,
  [Op.NewTable]: emitNewTable,
  [Op.SetList]: emitSetList,
  [Op.Add]: emitArithmetic,
  [Op.Subtract]: emitArithmetic,
  [Op.Multiply]: emitArithmetic,
  [Op.Modulo]: emitArithmetic,
  [Op.Power]: emitArithmetic,
  [Op.Divide]: emitArithmetic,
  [Op.FloorDivide]: emitArithmetic,
  [Op.BitAnd]: emitArithmetic,
  [Op.BitOr]: emitArithmetic,
  [Op.BitXor]: emitArithmetic,
  [Op.ShiftLeft]: emitArithmetic,
  [Op.ShiftRight]: emitArithmetic,
  [Op.Negate]: emitArithmetic,
  [Op.BitNot]: emitArithmetic,
  [Op.Not]: emitNot,
  [Op.Length]: emitLength,
  [Op.Concat]: emitConcat,
  [Op.Jump]: (e) => e.jump(e.at.target),
  [Op.Equal]: emitComparison,
  [Op.Less]: emitComparison,
  [Op.LessEqual]: emitComparison,
  [Op.Identical]: emitComparison,
  [Op.Test]: emitTest,
  [Op.Call]: emitCall,
  [Op.TailCall]: emitCall,
  [Op.Return]: emitReturn,
  [Op.Vararg]: emitVararg,
  [Op.Helper]: emitHelper,
  [Op.ForPrepare]: emitForPrepare,
  [Op.ForLoop]: emitForLoop,
  [Op.Iterate]: emitIterate,
  [Op.CheckClose]: emitClose,
  [Op.CloseValue]: emitClose,
  [Op.EndScope]: () => {},
  [Op.Deferred]: (e) => e.end(e.exit(ExitKind.Retry)),
  [Op.Loop]: emitLoopHeader,
  [Op.Cover]: (e) => e.effect(`${e.refer(e.job.unit.counters)}[${e.at.c}]++;`),
  [Op.Line]: emitLine,
};
