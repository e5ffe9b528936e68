/** The registers that each instruction reads and writes, as bit masks. */
import { bit, span } from './body';
import type { Body } from './body';
import { ALL, Op } from './instruction';
import type { Instruction } from './instruction';

type Layout = Pick<Body, 'proto' | 'shadows'>;

/** The mask of an operand's register. A constant has none. */
export function operand(register: number): bigint {
  return register < 0 ? 0n : bit(register);
}

/** The registers of the enclosing function that a Closure instruction captures. */
export function captured(layout: Layout, { c }: Instruction): number[] {
  return layout.proto.protos[c].upvalues.filter(({ inStack }) => inStack).map(({ index }) => index);
}

function capturedShadows(layout: Layout, instruction: Instruction): bigint {
  return captured(layout, instruction).reduce((mask, register) => mask | operand(layout.shadows[register] ?? -1), 0n);
}

export function reads(layout: Layout, instruction: Instruction): bigint {
  const { op, a, b, c } = instruction;
  switch (op) {
    case Op.Constant:
    case Op.GetUpvalue:
    case Op.NewTable:
    case Op.Jump:
    case Op.Vararg:
    case Op.EndScope:
    case Op.Loop:
    case Op.Cover:
      return 0n;
    case Op.Move:
    case Op.SetUpvalue:
    case Op.GetField:
    case Op.Negate:
    case Op.BitNot:
    case Op.Not:
    case Op.Length:
    case Op.Test:
      return bit(b);
    case Op.LoadBox:
      return bit(a) | bit(b);
    case Op.Closure:
      return captured(layout, instruction).reduce(
        (mask, register) => (register === a ? mask : mask | bit(register)),
        capturedShadows(layout, instruction),
      );
    case Op.SetField:
    case Op.SetIndex:
      return bit(a) | operand(b) | operand(c);
    case Op.SetList:
    case Op.Call:
    case Op.TailCall:
      return span(a, b + 1);
    case Op.Concat:
      return span(b, c - b + 1);
    case Op.Return:
      return span(a, b);
    case Op.ForPrepare:
    case Op.ForLoop:
      return span(a, 3);
    case Op.Iterate:
      return span(a, 3) | bit(instruction.kb as number);
    case Op.CheckClose:
    case Op.CloseValue:
      return bit(a);
    default:
      return operand(b) | operand(c);
  }
}

export function writes(layout: Layout, instruction: Instruction): bigint {
  const { op, a, b, c } = instruction;
  switch (op) {
    case Op.Closure:
      return bit(a) | capturedShadows(layout, instruction);
    case Op.Call:
    case Op.Vararg:
      return span(a, c === ALL ? 1 : c);
    case Op.ForPrepare:
      return span(a, 4);
    case Op.ForLoop:
      return bit(a) | bit(a + 3);
    case Op.Iterate:
      return bit(a + 2) | span(b, c) | bit(instruction.kb as number);
    default:
      return setsA(op) ? bit(a) : 0n;
  }
}

/** Whether an operation writes register a and nothing else. */
export function setsA(op: Op): boolean {
  if (op >= Op.Add) return op <= Op.Concat;
  return op <= Op.GetUpvalue || op === Op.LoadBox || op === Op.GetField || op === Op.GetIndex || op === Op.NewTable;
}
