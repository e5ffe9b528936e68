/** The registers that instructions read and write. */
import type { Body, Effects } from './body';
import { ALL, CONSTANT, Op } from './instruction';
import type { Instruction } from './instruction';
import { maskOf } from './masks';
import { Access, OPERATIONS } from './operations';

type Layout = Pick<Body, 'proto' | 'shadows'>;

/** The registers of the enclosing function that a Closure instruction captures. */
export function captured(layout: Layout, { c }: Instruction): number[] {
  const { upvalues } = layout.proto.protos[c];
  const registers: number[] = [];
  for (let own = 0; own < upvalues.length; own++) if (upvalues[own].inStack) registers.push(upvalues[own].index);
  return registers;
}

function range(first: number, count: number): number[] {
  const registers: number[] = [];
  for (let offset = 0; offset < count; offset++) registers.push(first + offset);
  return registers;
}

function operands(b: number, c: number): number[] {
  if (b === CONSTANT) return c === CONSTANT ? [] : [c];
  return c === CONSTANT ? [b] : [b, c];
}

function shadowsOf({ shadows }: Layout, registers: readonly number[]): number[] {
  return registers.map((register) => shadows[register] as number);
}

export function listRegisters(layout: Layout, at: Instruction, access: Access): number[] {
  const { a, b, c } = at;
  switch (access) {
    case Access.None:
      return [];
    case Access.A:
      return [a];
    case Access.B:
      return [b];
    case Access.AAndB:
      return [a, b];
    case Access.Operands:
      return operands(b, at.op === Op.Helper ? CONSTANT : c);
    case Access.AAndOperands:
      return operands(b, c).concat(a);
    case Access.AAndList:
      return range(a, b + 1);
    case Access.List:
      return range(a, b);
    case Access.Pieces:
      return range(b, c - b + 1);
    case Access.Results:
      return range(a, c === ALL ? 1 : c);
    case Access.LoopState:
      return range(a, 3);
    case Access.LoopStateAndVariable:
      return range(a, 4);
    case Access.IndexAndVariable:
      return [a, a + 3];
    case Access.IteratorState:
      return [a, a + 1, at.kc as number, at.kb as number];
    case Access.IteratorResults:
      return range(b, c).concat(at.kc as number, at.kb as number);
    case Access.Captured: {
      const registers = captured(layout, at);
      return registers.filter((register) => register !== a).concat(shadowsOf(layout, registers));
    }
    case Access.AAndShadows:
      return shadowsOf(layout, captured(layout, at)).concat(a);
    case Access.All:
      return range(0, layout.proto.maxStackSize + 2);
  }
}

export function reads(layout: Layout, at: Instruction): number[] {
  return listRegisters(layout, at, OPERATIONS[at.op].reads);
}

export function writes(layout: Layout, at: Instruction): number[] {
  return listRegisters(layout, at, OPERATIONS[at.op].writes);
}

/** What every instruction of a body reads and writes. */
export function effectsOf(body: Body): Effects {
  return (body.effects ??= {
    reads: body.instructions.map((at) => maskOf(reads(body, at))),
    writes: body.instructions.map((at) => maskOf(writes(body, at))),
  });
}
