/**
 * The part of a function that one compilation covers.
 *
 * - From a function's entry: all of it.
 * - From a loop header: that loop.
 * - From the place where a frame resumes: the rest of the innermost loop's turn, then that whole loop, and so on
 *   outward to the end of the function. Where that would be long, it ends with the innermost loop.
 *
 * V8 does not optimise a very long function, so a region with too much hot code is *cut*: it ends early, and the
 * places where it is left are entry points of their own.
 *
 * A region is made of *segments* of instructions, laid end to end. A *position* counts through them, so every
 * jump goes forward except to a loop header. A jump out of the region hands the frame back to the interpreter.
 */
import type { Body } from '../code/body';
import { effectsOf } from '../code/effects';
import { CONSTANT, Flag, Op } from '../code/instruction';
import type { Instruction } from '../code/instruction';
import { flowBackward } from '../code/liveness';
import { bit, span } from '../code/masks';
import { branches, continues, OPERATIONS } from '../code/operations';
import { B_SHIFT, C_SHIFT, only, Type } from '../code/types';
import { NativeFunction } from '../runtime/state/functions';

export const OUTSIDE = -1;

/** In instructions. */
const LONGEST_REGION = 900;
const CUT_LENGTH = 400;
const LONGEST_CONTINUATION = 200;

type Segment = [first: number, last: number];

function lengthOf(segments: readonly Segment[]): number {
  return segments.reduce((sum, [first, last]) => sum + last - first, 0);
}

/** What the JIT works out once about a body. */
export class Layout {
  /** By instruction: 1 if a jump lands there or a branch comes just before. */
  readonly leaders: Uint8Array;
  /** For each loop header, outermost first: its index, and that of its last instruction. */
  readonly loops: [header: number, end: number][] = [];
  readonly reads: readonly bigint[];
  readonly writes: readonly bigint[];

  constructor(readonly body: Body) {
    const { instructions } = body;
    this.leaders = new Uint8Array(instructions.length + 1);
    ({ reads: this.reads, writes: this.writes } = effectsOf(body));
    const ends = new Map<number, number>();
    for (const { op, index, target } of instructions) {
      if (!branches(op)) continue;
      this.leaders[target.index] = this.leaders[index + 1] = 1;
      if (target.index <= index) ends.set(target.index, index);
    }
    for (const loop of [...ends].sort(([a], [b]) => b - a)) {
      for (const [header, end] of this.loops) if (header <= loop[1]) loop[1] = Math.max(loop[1], end);
      this.loops.unshift(loop);
    }
  }

  /** The loops that an instruction is in, or heads, innermost first. */
  loopsAround(index: number): Segment[] {
    return this.loops.filter(([header, end]) => header <= index && index <= end).reverse();
  }

  /** By instruction: the registers whose values go on to be used as numbers, and so are worth unboxing at once. */
  numericUses(): bigint[] {
    const uses = this.body.instructions.map((at) => numericReads(at, this.reads[at.index]));
    return flowBackward(this.body, (at, after) => {
      const kept = after & ~this.writes[at.index];
      return at.op === Op.Move && kept !== after ? kept | this.reads[at.index] : kept | uses[at.index];
    });
  }
}

/** The mask of an operand's register. A constant has none. */
function operand(register: number): bigint {
  return register === CONSTANT ? 0n : bit(register);
}

function numericReads({ op, a, b, c, seen, met, kb, flags }: Instruction, all: bigint): bigint {
  const stored = (): bigint => (only(seen >> C_SHIFT, Type.Float) ? operand(c) : 0n);
  switch (op) {
    case Op.GetIndex:
      return operand(c);
    case Op.SetIndex:
      return operand(b) | (flags & Flag.SawFloats ? stored() : 0n);
    case Op.SetField:
      return stored();
    case Op.Equal:
      return only(((seen >> B_SHIFT) | (seen >> C_SHIFT)) & Type.Any, Type.Number) ? all : 0n;
    case Op.Call:
    case Op.TailCall:
      return met instanceof NativeFunction && met.intrinsic?.startsWith('math.') ? span(a + 1, b) : 0n;
    case Op.Iterate:
      return bit(kb as number);
    case Op.Less:
    case Op.LessEqual:
    case Op.ForPrepare:
    case Op.ForLoop:
      return all;
    default:
      return OPERATIONS[op].operator !== undefined ? all : 0n;
  }
}

/** Whether the interpreter has never run an instruction. Only those that leave feedback can tell. */
export function isCold(at: Instruction): boolean {
  const { evidence } = OPERATIONS[at.op];
  return evidence !== 'none' && !at[evidence];
}

function segmentsFromFrame(layout: Layout, { index }: Instruction): Segment[] {
  const last = layout.body.instructions.length - 1;
  const loops = layout.loopsAround(index);
  if (loops.length === 0) return [[index, last]];
  const [innermost] = loops;
  if (innermost[0] === index) return [innermost];
  const turn: Segment = [index, innermost[1]];
  const all = [turn, ...loops.map(([header], level): Segment => [header, loops[level + 1]?.[1] ?? last])];
  return lengthOf(all) <= LONGEST_CONTINUATION ? all : [turn, innermost];
}

export class Region {
  readonly isCut: boolean;
  private segments: Segment[];
  private readonly stride: number;

  /** @param fromFrame whether the code starts from a frame, rather than from a call */
  constructor(
    readonly layout: Layout,
    readonly entry: Instruction,
    readonly fromFrame: boolean,
    private readonly stopsAtCold: boolean,
  ) {
    this.stride = layout.body.instructions.length;
    this.segments = fromFrame ? segmentsFromFrame(layout, entry) : [[entry.index, this.stride - 1]];
    this.isCut = lengthOf(this.segments) > LONGEST_REGION && this.reach().size > LONGEST_REGION;
    if (this.isCut) this.segments = [[entry.index, Math.min(this.segments[0][1], this.cutAfter(entry.index))]];
  }

  /** The last instruction of a cut region. Cuts fall at the same places from any entry, and not in a short loop. */
  private cutAfter(index: number): number {
    const cut = (Math.floor(index / CUT_LENGTH) + 1) * CUT_LENGTH - 1;
    return (
      this.layout.loops.find(([header, end]) => header <= cut && cut < end && end - header < CUT_LENGTH)?.[1] ?? cut
    );
  }

  get start(): number {
    return this.entry.index;
  }

  get end(): number {
    const last = this.segments.length - 1;
    return last * this.stride + this.segments[last][1];
  }

  instructionAt(position: number): Instruction {
    return this.layout.body.instructions[position % this.stride];
  }

  /** The position that going to `target` from a position leads to, or OUTSIDE. */
  resolve(from: number, target: Instruction): number {
    for (let segment = Math.floor(from / this.stride); segment < this.segments.length; segment++) {
      const [first, last] = this.segments[segment];
      if (target.index >= first && target.index <= last) return segment * this.stride + target.index;
    }
    return OUTSIDE;
  }

  /** The positions of the instructions that get compiled. */
  private reach(): Set<number> {
    const reached = new Set<number>();
    const visit = (position: number): void => {
      if (position !== OUTSIDE && !(this.stopsAtCold && isCold(this.instructionAt(position)))) reached.add(position);
    };
    visit(this.start);
    for (const position of reached) {
      const at = this.instructionAt(position);
      if (continues(at.op)) visit(this.resolve(position, at.next));
      if (branches(at.op)) visit(this.resolve(position, at.target));
    }
    return reached;
  }

  /** The instructions that get compiled. */
  instructions(): Instruction[] {
    return Array.from(this.reach(), (position) => this.instructionAt(position));
  }

  /** The registers that the region's code reads, and those that it writes. */
  touched(): { read: bigint; written: bigint } {
    let read = 0n;
    let written = 0n;
    for (const { index } of this.instructions()) {
      read |= this.layout.reads[index];
      written |= this.layout.writes[index];
    }
    return { read, written };
  }
}
