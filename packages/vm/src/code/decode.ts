/** Turns a prototype of any Lua version into the internal instruction form. */
import { PerVersion } from '../bytecode/per-version';
import type { Proto } from '../bytecode/proto';
import type { Body } from './body';
import { Builder } from './builder';
import type { WordDecoder } from './builder';
import { assignedUpvalue53, decodeWord53, isDataWord53 } from './decode53';
import { assignedUpvalue54, decodeWord54, isDataWord54 } from './decode54';
import { decodeDeferring, decodeStretch, isWorthDeferring } from './deferral';
import { Flag, Instruction, Op } from './instruction';
import { branches } from './operations';
import { Scopes } from './scopes';

export interface Decoder {
  /** The function as another version would have it, instruction for instruction. The rest are given that. */
  translate?(proto: Proto): Proto;
  /** Emits what comes before the first instruction. */
  begin?(builder: Builder): void;
  readonly decodeWord: WordDecoder;
  isDataWord(word: number): boolean;
  /** The upvalue that an instruction assigns, if any. */
  assignedUpvalue(word: number): number | undefined;
}

export const DECODERS = new PerVersion<Decoder>({
  '5.3': () => ({ decodeWord: decodeWord53, isDataWord: isDataWord53, assignedUpvalue: assignedUpvalue53 }),
  '5.4': () => ({ decodeWord: decodeWord54, isDataWord: isDataWord54, assignedUpvalue: assignedUpvalue54 }),
});

const translations = new WeakMap<Proto, Proto>();

function translated(proto: Proto): Proto {
  const { translate } = DECODERS.get(proto.version);
  if (translate === undefined) return proto;
  if (!translations.has(proto)) translations.set(proto, translate(proto));
  return translations.get(proto) as Proto;
}

/** Whether a function, or one nested in it, assigns one of its upvalues. */
export function assignsUpvalue(proto: Proto, upvalue: number): boolean {
  const { assignedUpvalue } = DECODERS.get(proto.version);
  return (
    translated(proto).code.some((word) => assignedUpvalue(word) === upvalue) ||
    proto.protos.some((child) =>
      child.upvalues.some(({ inStack, index }, own) => !inStack && index === upvalue && assignsUpvalue(child, own)),
    )
  );
}

type Marker = Op.Cover | Op.Line;

/** Says, for each instruction, whether a line hook could fire there: it starts a line, or a jump lands on it. */
function lineStarts(proto: Proto, instructions: readonly Instruction[]): Uint8Array {
  const starts = new Uint8Array(instructions.length);
  let line = -1;
  for (const instruction of instructions) {
    const own = proto.lines[instruction.pc];
    if (instruction.flags & Flag.Traced && own !== line) {
      starts[instruction.index] = 1;
      line = own;
    }
    const { target } = instruction;
    const leavesLine = target.index <= instruction.index || proto.lines[target.pc] !== own;
    if (branches(instruction.op) && leavesLine && target.flags & Flag.Traced) starts[target.index] = 1;
  }
  return starts;
}

/**
 * @param marker what to put at the start of the function, with 0 for c, and wherever control can enter a line, with
 *   pc + 1
 */
export function decode(proto: Proto, marker?: Marker): Body {
  const { decodeWord, isDataWord, begin } = DECODERS.get(proto.version);
  const defers = marker === undefined && isWorthDeferring(proto);
  const words = translated(proto);
  const builder = defers ? decodeDeferring(words, decodeWord, isDataWord) : new Builder(words, decodeWord);
  if (!defers) begin?.(builder);
  builder.advanceTo(proto.code.length);
  builder.finish();
  const { instructions: plain, jumps } = builder;
  const scopes = builder.hasScopes ? new Scopes(proto, plain, builder.registerCount) : undefined;
  const isMarked = marker !== undefined && proto.lines.length > 0;
  const marks = isMarked ? { op: marker, starts: lineStarts(proto, plain) } : undefined;
  const instructions = withImplicitWork(plain, jumps, scopes, marks);
  const last = instructions.length - 1;
  for (let index = 0; index <= last; index++) {
    instructions[index].index = index;
    if (index < last) instructions[index].next = instructions[index + 1];
  }
  return {
    proto,
    isVararg: proto.isVararg,
    instructions,
    registerCount: scopes?.registerCount ?? builder.registerCount,
    shadows: scopes?.shadows ?? [],
    closing: scopes?.closing ?? [],
    reassigned: scopes?.reassigned ?? 0n,
    effects: undefined,
    live: undefined,
  };
}

/** Adds loop headers, markers and the work of scopes, and aims each jump at the first of what its target became. */
function withImplicitWork(
  plain: readonly Instruction[],
  jumps: readonly Instruction[],
  scopes: Scopes | undefined,
  marks: { op: Marker; starts: Uint8Array } | undefined,
): Instruction[] {
  const isHeader = new Array<boolean>(plain.length);
  for (let place = 0; place < jumps.length; place++) {
    const { target, index } = jumps[place];
    if (target.index <= index) isHeader[target.index] = true;
  }
  const output: Instruction[] = [];
  if (marks !== undefined) output.push(new Instruction(marks.op, 0, 0, 0, plain[0].pc));
  const heads = new Array<number>(plain.length);
  for (let index = 0; index < plain.length; index++) {
    const instruction = plain[index];
    const { pc } = instruction;
    heads[index] = output.length;
    if (isHeader[index]) {
      scopes?.placeHeader(output.length, instruction);
      output.push(new Instruction(Op.Loop, 0, 0, 0, pc));
    }
    if (marks?.starts[index]) output.push(new Instruction(marks.op, 0, 0, pc + 1, pc));
    const first = output.length;
    if (scopes !== undefined) scopes.expand(instruction, output);
    else if (instruction.op !== Op.EndScope) output.push(instruction);
    if (first < output.length && output[first] !== instruction && instruction.flags & Flag.Traced) {
      instruction.flags &= ~Flag.Traced;
      output[first].flags |= Flag.Traced;
    }
  }
  for (let place = 0; place < jumps.length; place++) jumps[place].target = output[heads[jumps[place].target.index]];
  return output;
}

/** The instructions that a Deferred stands for. */
export function expand({ proto }: Body, deferred: Instruction): Instruction[] {
  return decodeStretch(translated(proto), DECODERS.get(proto.version).decodeWord, deferred);
}
