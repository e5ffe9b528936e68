/** Each internal operation, defined once: where control goes, which registers it touches, and what it may call. */
import { Operator } from '../numbers/operators';
import { Op } from './instruction';

export const enum Flow {
  /** To `next`. */ On,
  /** To `next` or to `target`. */ Branch,
  /** To `target`. */ Jump,
  /** Out of the function. */ Leave,
}

/** Some registers, named by an instruction's fields. `effects.ts` lists them. */
export const enum Access {
  None,
  A,
  B,
  AAndB,
  /** b and c, but for constants. */ Operands,
  AAndOperands,
  /** a and the b registers after it. */ AAndList,
  /** b registers from a. */ List,
  /** b to c. */ Pieces,
  /** c registers from a, or one for an open-ended run. */ Results,
  /** A numeric loop's index, limit and step. */ LoopState,
  LoopStateAndVariable,
  IndexAndVariable,
  /** A generic loop's function, state, control value and cursor. */ IteratorState,
  /** Its control value, cursor and variables. */ IteratorResults,
  /** What a closure captures, other than itself, and the shadows. */ Captured,
  AAndShadows,
  All,
}

/** The field that is sure to be set once the interpreter has run an instruction. */
export type Evidence = 'seen' | 'met' | 'site' | 'none';

export interface Operation {
  readonly flow: Flow;
  readonly reads: Access;
  readonly writes: Access;
  readonly evidence: Evidence;
  /** The metamethod that it may call. */
  readonly event: string | undefined;
  /** The operands that an error about a value's type may be about. */
  readonly blames: Access;
  readonly operator: Operator | undefined;
}

function define(
  flow: Flow,
  reads: Access,
  writes: Access,
  evidence: Evidence,
  event?: string,
  blames = Access.None,
  operator?: Operator,
): Operation {
  return { flow, reads, writes, evidence, event, blames, operator };
}

function arithmetic(operator: Operator, operands: Access): Operation {
  return define(Flow.On, operands, Access.A, 'seen', OPERATOR_EVENTS[operator], operands, operator);
}

export const OPERATOR_EVENTS: Readonly<Record<Operator, string>> = {
  [Operator.Add]: '__add',
  [Operator.Subtract]: '__sub',
  [Operator.Multiply]: '__mul',
  [Operator.Modulo]: '__mod',
  [Operator.Power]: '__pow',
  [Operator.Divide]: '__div',
  [Operator.FloorDivide]: '__idiv',
  [Operator.BitAnd]: '__band',
  [Operator.BitOr]: '__bor',
  [Operator.BitXor]: '__bxor',
  [Operator.ShiftLeft]: '__shl',
  [Operator.ShiftRight]: '__shr',
  [Operator.Negate]: '__unm',
  [Operator.BitNot]: '__bnot',
};

export const OPERATORS: readonly Operator[] = Object.keys(OPERATOR_EVENTS).map(Number);

export const OPERATIONS: Readonly<Record<Op, Operation>> = {
  [Op.Move]: define(Flow.On, Access.B, Access.A, 'none'),
  [Op.Constant]: define(Flow.On, Access.None, Access.A, 'none'),
  [Op.GetUpvalue]: define(Flow.On, Access.None, Access.A, 'seen'),
  [Op.SetUpvalue]: define(Flow.On, Access.B, Access.None, 'none'),
  [Op.LoadBox]: define(Flow.On, Access.AAndB, Access.A, 'seen'),
  [Op.StoreBox]: define(Flow.On, Access.Operands, Access.None, 'none'),
  [Op.Closure]: define(Flow.On, Access.Captured, Access.AAndShadows, 'seen'),
  [Op.GetField]: define(Flow.On, Access.B, Access.A, 'seen', '__index', Access.B),
  [Op.GetIndex]: define(Flow.On, Access.Operands, Access.A, 'seen', '__index', Access.B),
  [Op.SetField]: define(Flow.On, Access.AAndOperands, Access.None, 'seen', '__newindex', Access.A),
  [Op.SetIndex]: define(Flow.On, Access.AAndOperands, Access.None, 'seen', '__newindex', Access.A),
  [Op.NewTable]: define(Flow.On, Access.None, Access.A, 'site'),
  [Op.SetList]: define(Flow.On, Access.AAndList, Access.None, 'none'),
  [Op.Add]: arithmetic(Operator.Add, Access.Operands),
  [Op.Subtract]: arithmetic(Operator.Subtract, Access.Operands),
  [Op.Multiply]: arithmetic(Operator.Multiply, Access.Operands),
  [Op.Modulo]: arithmetic(Operator.Modulo, Access.Operands),
  [Op.Power]: arithmetic(Operator.Power, Access.Operands),
  [Op.Divide]: arithmetic(Operator.Divide, Access.Operands),
  [Op.FloorDivide]: arithmetic(Operator.FloorDivide, Access.Operands),
  [Op.BitAnd]: arithmetic(Operator.BitAnd, Access.Operands),
  [Op.BitOr]: arithmetic(Operator.BitOr, Access.Operands),
  [Op.BitXor]: arithmetic(Operator.BitXor, Access.Operands),
  [Op.ShiftLeft]: arithmetic(Operator.ShiftLeft, Access.Operands),
  [Op.ShiftRight]: arithmetic(Operator.ShiftRight, Access.Operands),
  [Op.Negate]: arithmetic(Operator.Negate, Access.B),
  [Op.BitNot]: arithmetic(Operator.BitNot, Access.B),
  [Op.Not]: define(Flow.On, Access.B, Access.A, 'none'),
  [Op.Length]: define(Flow.On, Access.B, Access.A, 'seen', '__len', Access.B),
  [Op.Concat]: define(Flow.On, Access.Pieces, Access.A, 'site', '__concat', Access.Pieces),
  [Op.Jump]: define(Flow.Jump, Access.None, Access.None, 'none'),
  [Op.Equal]: define(Flow.Branch, Access.Operands, Access.None, 'seen', '__eq'),
  [Op.Less]: define(Flow.Branch, Access.Operands, Access.None, 'seen', '__lt'),
  [Op.LessEqual]: define(Flow.Branch, Access.Operands, Access.None, 'seen', '__le'),
  [Op.Identical]: define(Flow.Branch, Access.B, Access.None, 'none'),
  [Op.Test]: define(Flow.Branch, Access.B, Access.None, 'none'),
  [Op.Call]: define(Flow.On, Access.AAndList, Access.Results, 'met'),
  [Op.TailCall]: define(Flow.Leave, Access.AAndList, Access.None, 'met'),
  [Op.Return]: define(Flow.Leave, Access.List, Access.None, 'none'),
  [Op.Vararg]: define(Flow.On, Access.None, Access.Results, 'seen'),
  [Op.Helper]: define(Flow.On, Access.Operands, Access.Results, 'seen'),
  [Op.ForPrepare]: define(Flow.Branch, Access.LoopState, Access.LoopStateAndVariable, 'seen'),
  [Op.ForLoop]: define(Flow.Branch, Access.LoopState, Access.IndexAndVariable, 'none'),
  [Op.Iterate]: define(Flow.Branch, Access.IteratorState, Access.IteratorResults, 'met'),
  [Op.CheckClose]: define(Flow.On, Access.A, Access.None, 'seen'),
  [Op.CloseValue]: define(Flow.On, Access.A, Access.None, 'seen', '__close'),
  [Op.EndScope]: define(Flow.On, Access.None, Access.None, 'none'),
  [Op.Loop]: define(Flow.On, Access.None, Access.None, 'none'),
  [Op.Cover]: define(Flow.On, Access.None, Access.None, 'none'),
  [Op.Line]: define(Flow.On, Access.None, Access.None, 'none'),
  [Op.Deferred]: define(Flow.On, Access.All, Access.None, 'none'),
};

/** Whether control may go to `target`. */
export function branches(op: Op): boolean {
  const { flow } = OPERATIONS[op];
  return flow === Flow.Branch || flow === Flow.Jump;
}

/** Whether control may go to `next`. */
export function continues(op: Op): boolean {
  const { flow } = OPERATIONS[op];
  return flow === Flow.On || flow === Flow.Branch;
}

/** The operator of an arithmetic or bitwise operation. */
export function operatorOf(op: Op): Operator {
  return OPERATIONS[op].operator as Operator;
}
