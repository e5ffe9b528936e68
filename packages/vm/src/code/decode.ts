/** Turns a prototype of any Lua version into the internal instruction form. */
import type { LuaVersion, Proto } from '../bytecode/proto';
import type { Body } from './body';
import { Builder } from './builder';
import { assignedUpvalue53, decodeWord53 } from './decode53';
import { assignedUpvalue54, decodeWord54 } from './decode54';
import { branches, Flag, Instruction, Op } from './instruction';
import { Scopes } from './scopes';

interface Decoder {
  decodeWord(builder: Builder, word: number): void;
  /** The upvalue that an instruction assigns, if any. */
  assignedUpvalue(word: number): number | undefined;
}

const DECODERS: Record<LuaVersion, Decoder> = {
  '5.3': { decodeWord: decodeWord53, assignedUpvalue: assignedUpvalue53 },
  '5.4': { decodeWord: decodeWord54, assignedUpvalue: assignedUpvalue54 },
};

/** Whether a function, or one nested in it, assigns one of its upvalues. */
export function assignsUpvalue(proto: Proto, upvalue: number): boolean {
  const { assignedUpvalue } = DECODERS[proto.version];
  return (
    proto.code.some((word) => assignedUpvalue(word) === upvalue) ||
    proto.protos.some((child) =>
      child.upvalues.some(({ inStack, index }, own) => !inStack && index === upvalue && assignsUpvalue(child, own)),
    )
  );
}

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
 * @param covered whether to count visits. Counter 0 is the function's calls, and counter pc + 1 the times that
 *   control entered a line at pc.
 */
export function decode(proto: Proto, covered: boolean): Body {
  const builder = new Builder(proto);
  const { decodeWord } = DECODERS[proto.version];
  const plain = builder.build((word) => decodeWord(builder, word));
  const scopes = builder.hasScopes ? new Scopes(proto, plain, builder.registerCount) : undefined;
  const counted = covered && proto.lines.length > 0 ? lineStarts(proto, plain) : undefined;

  const isHeader = new Uint8Array(plain.length);
  for (const { op, target, index } of plain) if (branches(op) && target.index <= index) isHeader[target.index] = 1;

  const instructions: Instruction[] = [];
  if (counted !== undefined) instructions.push(new Instruction(Op.Cover, 0, 0, 0, plain[0].pc));
  const heads = new Int32Array(plain.length);
  for (const instruction of plain) {
    const { index, pc } = instruction;
    heads[index] = instructions.length;
    if (isHeader[index]) {
      const header = new Instruction(Op.Loop, 0, 0, 0, pc);
      instructions.push(header);
      scopes?.placeBefore(header, instruction);
    }
    if (counted?.[index]) instructions.push(new Instruction(Op.Cover, 0, 0, pc + 1, pc));
    const first = instructions.length;
    if (scopes !== undefined) scopes.expand(instruction, instructions);
    else if (instruction.op !== Op.EndScope) instructions.push(instruction);
    if (instruction.flags & Flag.Traced && first < instructions.length && instructions[first] !== instruction) {
      instruction.flags &= ~Flag.Traced;
      instructions[first].flags |= Flag.Traced;
    }
  }

  for (const instruction of plain) {
    if (branches(instruction.op)) instruction.site = heads[instruction.target.index];
  }
  const closing: (bigint | undefined)[] = [];
  instructions.forEach((instruction, index) => {
    instruction.index = index;
    instruction.next = instructions[index + 1] ?? instruction;
    if (branches(instruction.op)) instruction.target = instructions[instruction.site as number];
    instruction.site = undefined;
    const mask = scopes?.closing.get(instruction);
    if (mask !== undefined) closing[index] = mask;
  });
  return {
    proto,
    instructions,
    registerCount: scopes?.registerCount ?? builder.registerCount,
    shadows: scopes?.shadows ?? [],
    closing,
    reassigned: scopes?.reassigned ?? 0n,
    live: undefined,
  };
}
