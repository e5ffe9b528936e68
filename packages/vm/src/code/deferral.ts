/**
 * A data file is one huge main function that runs once, and its instructions would take many times the memory of its
 * data. So each long stretch of it that has no jump, closure or captured variable becomes one Deferred instruction. The
 * stretch is decoded again when it is reached, and is garbage as soon as it has run.
 */
import type { Proto } from '../bytecode/proto';
import { Builder } from './builder';
import type { WordDecoder } from './builder';
import { reads, writes } from './effects';
import { ALL, Op } from './instruction';
import type { Instruction } from './instruction';
import { Access, Flow, OPERATIONS } from './operations';

type WordTest = (word: number) => boolean;

const LEAST_WORDS = 4096;
const STRETCH_WORDS = 512;

export function isWorthDeferring({ code, lineDefined }: Proto): boolean {
  return code.length >= LEAST_WORDS && lineDefined === 0;
}

function leavesOpenRun(at: Instruction | undefined): boolean {
  return at !== undefined && at.c === ALL && OPERATIONS[at.op].writes === Access.Results;
}

function isStraight(at: Instruction): boolean {
  const { op } = at;
  return OPERATIONS[op].flow === Flow.On && op !== Op.Closure && op !== Op.CheckClose && op !== Op.EndScope;
}

function touches(proto: Proto, at: Instruction, registers: ReadonlySet<number>): boolean {
  const layout = { proto, shadows: [] };
  return reads(layout, at)
    .concat(writes(layout, at))
    .some((register) => registers.has(register));
}

function decodeInStretches(
  proto: Proto,
  decodeWord: WordDecoder,
  isDataWord: WordTest,
  landings: readonly number[],
): Builder {
  const builder = new Builder(proto, decodeWord);
  const { instructions } = builder;
  const { length } = proto.code;
  const shared = new Set(
    proto.protos.flatMap(({ upvalues }) => upvalues.flatMap(({ inStack, index }) => (inStack ? index : []))),
  );
  const isPlain = (at: Instruction): boolean => isStraight(at) && (shared.size === 0 || !touches(proto, at, shared));
  while (builder.pc < length) {
    const { pc } = builder;
    const start = instructions.length;
    const end = Math.min(pc + STRETCH_WORDS, length);
    if (shared.size === 0 && landings.length === 0 && proto.code.subarray(pc, end).every(isDataWord))
      builder.skipTo(end);
    else builder.advanceTo(end);
    while (builder.pc < length && leavesOpenRun(instructions.at(-1))) builder.advanceTo(builder.pc + 1);
    if (instructions.slice(start).every(isPlain) && !landings.some((landing) => landing > pc && landing < builder.pc))
      builder.deferFrom(pc);
  }
  return builder;
}

export function decodeDeferring(proto: Proto, decodeWord: WordDecoder, isDataWord: WordTest): Builder {
  const attempt = decodeInStretches(proto, decodeWord, isDataWord, []);
  const deferred = attempt.instructions.filter(({ op }) => op === Op.Deferred);
  const inside = attempt.landings().filter((landing) => deferred.some(({ pc, c }) => landing > pc && landing < c));
  return inside.length === 0 ? attempt : decodeInStretches(proto, decodeWord, isDataWord, inside);
}

/** The instructions that a Deferred stands for. They all have its index, and lead on to its `next`. */
export function decodeStretch(proto: Proto, decodeWord: WordDecoder, deferred: Instruction): Instruction[] {
  const builder = new Builder(proto, decodeWord, deferred.pc);
  builder.advanceTo(deferred.c);
  const { instructions } = builder;
  for (let place = 0; place < instructions.length; place++) {
    instructions[place].index = deferred.index;
    instructions[place].next = place + 1 < instructions.length ? instructions[place + 1] : deferred.next;
  }
  return instructions;
}
