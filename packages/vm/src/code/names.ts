/** Finds out what the source called a value, by reading the code that led up to an instruction. */
import type { Proto } from '../bytecode/proto';
import type { Body } from './body';
import { expand } from './decode';
import { writes } from './effects';
import { CONSTANT, Flag, Op } from './instruction';
import type { Instruction } from './instruction';
import { branches, OPERATIONS } from './operations';

export interface Name {
  /** `local`, `global`, `field`, `method`, `upvalue`, `constant`, `metamethod`, `for iterator` or `hook` */
  readonly kind: string;
  readonly name: string;
}

/** The name of the local variable that is in a register at an original pc. */
export function localName(proto: Proto, register: number, pc: number): string | undefined {
  let remaining = register;
  for (const { name, startPc, endPc } of proto.locals) {
    if (startPc > pc) break;
    if (pc < endPc && remaining-- === 0) return name;
  }
  return undefined;
}

/** The instructions before one, backward. Those of a deferred stretch are decoded again. */
function* instructionsBefore(body: Body, at: Instruction): Generator<Instruction> {
  for (let index = at.index; index >= 0; index--) {
    const listed = body.instructions[index];
    if (listed.op === Op.Deferred) {
      const stretch = expand(body, listed);
      const end = index < at.index ? stretch.length : stretch.findIndex(({ pc, op }) => pc === at.pc && op === at.op);
      yield* stretch.slice(0, Math.max(end, 0)).reverse();
    } else if (index < at.index) {
      yield listed;
    }
  }
}

function overwrites(body: Body, at: Instruction, register: number): boolean {
  return at.op === Op.Call ? register >= at.a : at.op !== Op.LoadBox && writes(body, at).includes(register);
}

/** The instruction that gave a register the value that it has at `at`, if every path agrees. */
function origin(body: Body, at: Instruction, register: number): Instruction | undefined {
  for (const source of instructionsBefore(body, at)) {
    if (!overwrites(body, source, register)) continue;
    for (let earlier = 0; earlier < source.index; earlier++) {
      const { op, target } = body.instructions[earlier];
      if (target.index > source.index && target.index <= at.index && branches(op)) return undefined;
    }
    return source;
  }
  return undefined;
}

function keyName(body: Body, get: Instruction): string {
  if (get.flags & Flag.ImmediateKey) return 'integer index';
  if (get.c === CONSTANT) return typeof get.kc === 'string' ? get.kc : '?';
  const key = findName(body, get, get.c, false);
  return key?.kind === 'constant' ? key.name : '?';
}

/** The names that have been found, by register. Each takes a walk over its function. */
const found = new WeakMap<Instruction, Map<number, Name | undefined>>();

export function registerName(body: Body, at: Instruction, register: number): Name | undefined {
  let names = found.get(at);
  if (names === undefined) found.set(at, (names = new Map()));
  if (!names.has(register)) names.set(register, findName(body, at, register, true));
  return names.get(register);
}

/** @param throughTables whether to name values that were read from tables; a chain of them needs only its last link */
function findName(body: Body, at: Instruction, register: number, throughTables: boolean): Name | undefined {
  const { proto } = body;
  const local = localName(proto, register, at.pc);
  if (local !== undefined) return { kind: 'local', name: local };
  const source = origin(body, at, register);
  switch (source?.op) {
    case Op.Move:
      // The copy that a method call makes may come from any register; other copies come from variables, below.
      if (source.b >= source.a && source.next.pc !== source.pc) return undefined;
      return findName(body, source, source.b, throughTables);
    case Op.GetUpvalue:
      return { kind: 'upvalue', name: proto.upvalues[source.c].name ?? '?' };
    case Op.Constant:
      return typeof source.kb === 'string' ? { kind: 'constant', name: source.kb } : undefined;
    case Op.GetField:
    case Op.GetIndex: {
      if (!throughTables) return undefined;
      const name = keyName(body, source);
      if (source.flags & Flag.Method) return { kind: 'method', name };
      if (source.flags & Flag.Global) return { kind: 'global', name };
      const table = source.flags & Flag.ImmediateKey ? undefined : findName(body, source, source.b, false);
      return { kind: table?.name === '_ENV' && table.kind !== 'constant' ? 'global' : 'field', name };
    }
    default:
      return undefined;
  }
}

/** The name of the function that an instruction calls. A metamethod has its full name, such as `__add`. */
export function calleeName(body: Body, at: Instruction): Name | undefined {
  if (at.op === Op.Call || at.op === Op.TailCall) return registerName(body, at, at.a);
  if (at.op === Op.Iterate) return { kind: 'for iterator', name: 'for iterator' };
  const { event } = OPERATIONS[at.op];
  return event === undefined ? undefined : { kind: 'metamethod', name: event };
}
