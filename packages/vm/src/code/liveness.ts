import type { Body } from './body';
import { effectsOf } from './effects';
import { Op } from './instruction';
import type { Instruction } from './instruction';
import { bit, span } from './masks';
import { branches, continues } from './operations';

/**
 * Solves a backward problem over register masks: `before` gives what holds ahead of an instruction from what
 * holds after it, and paths are joined by union.
 */
export function flowBackward(body: Body, before: (instruction: Instruction, after: bigint) => bigint): bigint[] {
  const { instructions } = body;
  const masks = new Array<bigint>(instructions.length).fill(0n);
  for (let again = true; again;) {
    again = false;
    for (let index = instructions.length - 1; index >= 0; index--) {
      const instruction = instructions[index];
      let after = continues(instruction.op) ? masks[instruction.next.index] : 0n;
      if (branches(instruction.op)) after |= masks[instruction.target.index];
      const mask = before(instruction, after);
      if (mask === masks[index]) continue;
      masks[index] = mask;
      if (instruction.op === Op.Loop) again = true;
    }
  }
  return masks;
}

/** By original pc: how many named locals are in scope. They occupy the lowest registers. */
function localCounts({ proto }: Body): Int32Array {
  const counts = new Int32Array(proto.code.length + 1);
  for (const { startPc, endPc } of proto.locals) {
    if (startPc >= endPc) continue;
    counts[startPc]++;
    counts[endPc]--;
  }
  for (let pc = 1; pc < counts.length; pc++) counts[pc] += counts[pc - 1];
  return counts;
}

/**
 * By instruction: the registers that matter just before it. Besides those that code will read, that is every
 * variable in scope, because the debug library can see it and it keeps its value alive.
 */
export function liveness(body: Body): bigint[] {
  if (body.live !== undefined) return body.live;
  const { proto, shadows, closing, instructions } = body;
  const counts = localCounts(body);
  const lowest = [0n];
  for (let register = 0; register < proto.maxStackSize; register++) {
    const shadow = shadows[register];
    lowest.push(lowest[register] | span(register, 1) | (shadow === undefined ? 0n : bit(shadow)));
  }
  const effects = effectsOf(body);
  const needs = instructions.map((instruction) => {
    const { op, a, pc, index } = instruction;
    const held = Math.max(counts[pc], op === Op.Call || op === Op.Iterate ? a : 0);
    return effects.reads[index] | lowest[Math.min(held, proto.maxStackSize)] | (closing[index] ?? 0n);
  });
  const kept = effects.writes.map((mask) => ~mask);
  return (body.live = flowBackward(body, ({ index }, after) => (after & kept[index]) | needs[index]));
}
