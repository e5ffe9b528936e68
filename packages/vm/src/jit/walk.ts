/**
 * Writes the statements for a region. Type inference and code generation are one walk over the blocks, repeated
 * until the facts at the loop headers settle. Jumps are written last, each converting the registers that its target
 * holds in another form.
 */
import { Op } from '../code/instruction';
import { registersOf } from '../code/masks';
import { Type } from '../code/types';
import { TWO_TO_32 } from '../values/value';
import { emitHooks } from './emit/hooks';
import type { Edge, Emitter, Piece } from './emitter';
import { ExitKind } from './exits';
import { Form, merge } from './facts';
import type { Fact, Facts } from './facts';
import { isCold, OUTSIDE } from './region';
import { structure } from './structure';
import type { Jump } from './structure';

interface Block {
  readonly position: number;
  readonly pieces: Piece[];
}

export class Walk {
  /** By position: the facts on entry to a block. */
  private arrivals = new Map<number, Facts>();
  private headers = new Map<number, Facts>();
  private readonly liveRegisters = new Map<number, number[]>();
  private unsettled = false;
  blocks: Block[] = [];

  constructor(
    private readonly e: Emitter,
    private readonly emitEntry: () => void,
  ) {
    const { exits, root } = e;
    const { inlined } = root;
    const firstExit = exits.length;
    do {
      exits.length = firstExit;
      root.inlined = inlined;
      this.pass();
    } while (this.unsettled);
  }

  /** The jumps out of the region. */
  departures(): Edge[] {
    const { region } = this.e.job;
    return this.blocks.flatMap(({ position, pieces }) =>
      pieces.filter(
        (piece): piece is Edge =>
          typeof piece !== 'string' && region.resolve(Math.ceil(position), piece.target) === OUTSIDE,
      ),
    );
  }

  factsAt(position: number): Facts {
    return this.arrivals.get(position) as Facts;
  }

  private pass(): void {
    const { e } = this;
    const { region } = e.job;
    this.unsettled = false;
    this.arrivals = new Map(this.headers);
    this.blocks = [];
    this.emitBlock(region.start - 0.5, [], this.emitEntry);
    for (let position = region.start; position <= region.end; position++) {
      const facts = this.arrivals.get(position);
      if (facts !== undefined) this.emitBlock(position, facts.slice(), () => this.emitInstructions(position));
    }
  }

  private emitBlock(position: number, facts: Facts, emit: () => void): void {
    const { e } = this;
    e.facts = facts;
    e.pieces = [];
    e.originals.clear();
    e.isReachable = true;
    emit();
    this.blocks.push({ position, pieces: e.pieces });
    for (const piece of e.pieces) if (typeof piece !== 'string') this.arrive(position, piece);
  }

  private emitInstructions(position: number): void {
    const { e } = this;
    const { region, speculates, hook } = e.job;
    let lastPc: number | undefined;
    for (let at = region.instructionAt(position); e.isReachable; at = at.next) {
      e.begin(at);
      if (hook !== undefined) lastPc = emitHooks(e, hook, lastPc);
      if (!e.isReachable) return;
      if (speculates && isCold(at)) return e.end(e.exit(ExitKind.Retry));
      e.emitters[at.op](e);
      const endsBlock = region.layout.leaders[at.index + 1] || region.resolve(position, at.next) === OUTSIDE;
      if (e.isReachable && endsBlock) e.jump(at.next);
    }
  }

  private arrive(from: number, { target, facts }: Edge): void {
    const position = this.e.job.region.resolve(Math.ceil(from), target);
    if (position === OUTSIDE) return;
    if (!this.liveRegisters.has(target.index))
      this.liveRegisters.set(target.index, registersOf(this.e.live[target.index]));
    const known = this.arrivals.get(position);
    const merged: Facts = known ?? [];
    const isBackward = position <= from;
    if (isBackward && known === undefined) this.unsettled = true;
    for (const register of this.liveRegisters.get(target.index) as number[]) {
      const fact = facts[register];
      const before = merged[register];
      if (fact === undefined) continue;
      merged[register] = before === undefined ? fact : merge(before, fact, target.op === Op.Loop);
      if (isBackward && merged[register] !== before) this.unsettled = true;
    }
    this.arrivals.set(position, merged);
    if (target.op === Op.Loop) this.headers.set(position, merged);
  }
}

/** Statements that take a register from one form to another that covers it. */
function conversion(e: Emitter, register: number, from: Fact, to: Fact): string {
  if (to.isConstant || (from.form === to.form && !from.isConstant)) return '';
  const operand = { register, fact: from };
  const { low, high } = e.parts(operand);
  const variable = e.variable(`r${register}`);
  if (to.form === Form.Value) return `${variable}=${e.value(operand)};`;
  if (to.form === Form.Float) return `${variable}=${low};`;
  if (to.form === Form.Mixed) return `${variable}=${low};${e.variable(`f${register}`)}=${from.form === Form.Float};`;
  const second = e.variable(`h${register}`);
  if (from.form === Form.Long) return `${variable}=${low};${second}=${high};`;
  return `${second}=${from.types === Type.Int32 ? `${low}>>31` : `${e.use('floor')}(${low}/${TWO_TO_32})|0`};${variable}=${low}|0;`;
}

/** Statements that take the registers to the forms in which a target holds them. */
export function conversions(e: Emitter, from: Facts, to: Facts): string {
  let text = '';
  to.forEach((fact, register) => {
    const own = from[register];
    if (fact !== undefined && own !== undefined) text += conversion(e, register, own, fact);
  });
  return text;
}

/** @param depart writes a jump out of the region */
export function render(e: Emitter, walk: Walk, depart: (edge: Edge) => string): string {
  const { region } = e.job;
  const numbers = new Map(walk.blocks.map(({ position }, number) => [position, number]));
  const destination = (block: Block, edge: Edge): number => region.resolve(Math.ceil(block.position), edge.target);
  const jumps: Jump[] = [];
  walk.blocks.forEach((block, from) => {
    for (const piece of block.pieces) {
      const to = typeof piece === 'string' ? undefined : numbers.get(destination(block, piece));
      if (to !== undefined) jumps.push({ from, to, isLast: (piece as Edge).condition === undefined });
    }
  });
  const layout = structure(jumps, e.level === 0 ? '' : `_${e.level}`);

  function transfer(block: Block, from: number, edge: Edge): string {
    const position = destination(block, edge);
    if (position === OUTSIDE) return depart(edge);
    const text = conversions(e, edge.facts, walk.factsAt(position));
    return text + layout.jump(from, numbers.get(position) as number, edge.condition === undefined);
  }

  const lines = [layout.prologue];
  walk.blocks.forEach((block, number) => {
    lines.push(layout.before(number));
    for (const piece of block.pieces) {
      if (typeof piece === 'string') lines.push(piece);
      else if (piece.condition === undefined) lines.push(transfer(block, number, piece));
      else lines.push(`if(${piece.condition}){${transfer(block, number, piece)}}`);
    }
    lines.push(layout.after(number));
  });
  return [...lines, layout.epilogue].filter((line) => line !== '').join('\n');
}
