/**
 * The instructions and lines of one function, and its jumps.
 *
 * A nested function is generated in the middle of its parent, so all share one pair of buffers as a stack. Every `pc`
 * here is an index into those; the function's own count starts at `start`.
 */
import { doubled } from '../buffers';
import type { LineMap } from '../lexer/lines';
import type { Source } from '../lexer/source';
import type { Mark } from '../tree/expressions';
import { failNear } from './errors';
import type { Encoding } from './format';

/** The pcs of jumps that will all go to one place. */
export type Jumps = number[];

export interface Buffers {
  words: Int32Array;
  lines: Int32Array;
}

/** Buffers from this length on hold a data file, and are not worth copying to trim them. */
const LARGE = 1 << 20;

export class Code {
  pc: number;
  /** The last pc that a jump may lead to. No instruction there can be merged with the one before. */
  joinPc: number;
  /** The jumps, and whatever else the format wants to see again when the function ends. */
  readonly noted: number[] = [];
  absoluteLinePcs: number[] | undefined = undefined;
  /** With `mergesJumps`, the jumps that lead to the next instruction and are yet to be aimed. */
  private landing: Jumps | undefined = undefined;
  private readonly lineMap: LineMap;

  constructor(
    private readonly source: Source,
    private readonly encoding: Encoding,
    readonly buffers: Buffers,
    readonly start: number,
    readonly lineDefined: number,
  ) {
    this.pc = start;
    this.joinPc = start - 1;
    this.lineMap = source.lines;
  }

  emit(word: number, mark: Mark): number {
    const { buffers, lineMap, pc } = this;
    if (this.landing !== undefined) {
      this.aim(this.landing, pc, mark);
      this.landing = undefined;
    }
    if (pc === buffers.words.length) {
      buffers.words = doubled(buffers.words);
      buffers.lines = doubled(buffers.lines);
    }
    buffers.words[pc] = word;
    buffers.lines[pc] = mark >= lineMap.from && mark < lineMap.to ? lineMap.line : lineMap.lineAt(mark);
    this.pc = pc + 1;
    return pc;
  }

  /** Emits an instruction that is due at `mark`, but belongs to the line of `position`. */
  emitFor(word: number, mark: Mark, position: number): number {
    const pc = this.emit(word, mark);
    this.moveLastTo(position);
    return pc;
  }

  emitOperator(word: number, { end, operatorEnd }: { end: Mark; operatorEnd: Mark }): void {
    this.emitFor(word, end, this.encoding.isOperatorLineLate ? end : operatorEnd);
  }

  /** Gives the instruction that has just been emitted to the line of `position`. */
  moveLastTo(position: number): void {
    const { lineMap } = this;
    if (position >= lineMap.from && position < lineMap.to) return;
    this.noteDiscardedLine(this.pc - 1, lineMap.line);
    this.buffers.lines[this.pc - 1] = lineMap.lineAt(position);
  }

  /** The reference once had this line at `pc`. If that took an absolute entry, so does the line that replaces it. */
  noteDiscardedLine(pc: number, line: number): void {
    const previous = pc === this.start ? this.lineDefined : this.buffers.lines[pc - 1];
    if (Math.abs(line - previous) >= this.encoding.lineStepLimit) (this.absoluteLinePcs ??= []).push(pc - this.start);
  }

  /** Emits a jump, and adds it to `jumps`. */
  jump(jumps: Jumps, mark: Mark): void {
    const { landing, encoding } = this;
    this.landing = undefined;
    const pc = this.emit(encoding.jump, mark);
    this.noted.push(pc);
    if (jumps.length > 0 && pc - jumps[jumps.length - 1] > encoding.maxJump + 2) this.failTooLong(mark);
    if (landing !== undefined) for (const earlier of landing) jumps.push(earlier);
    jumps.push(pc);
  }

  /** The next pc, as a place that jumps may lead to. */
  label(): number {
    return (this.joinPc = this.pc);
  }

  /** Makes jumps lead to the next instruction. */
  land(jumps: Jumps | undefined, mark: Mark): void {
    this.joinPc = this.pc;
    if (jumps === undefined || jumps.length === 0) return;
    if (!this.encoding.mergesJumps) this.aim(jumps, this.pc, mark);
    else if (this.landing === undefined) this.landing = jumps;
    else for (const pc of jumps) this.landing.push(pc);
  }

  aim(jumps: Jumps, target: number, mark: Mark): void {
    const { encoding } = this;
    const { words } = this.buffers;
    for (let index = 0; index < jumps.length; index++) {
      const pc = jumps[index];
      const distance = target - pc - 1;
      if (Math.abs(distance) > encoding.maxJump) this.failTooLong(mark);
      words[pc] = encoding.aimed(words[pc], distance);
    }
  }

  /** Replaces each instruction of the function. */
  rewrite(change: (word: number) => number): void {
    const { words } = this.buffers;
    for (let pc = this.start; pc < this.pc; pc++) words[pc] = change(words[pc]);
  }

  failTooLong(mark: Mark): never {
    return failNear(this.source, 'control structure too long', mark);
  }

  /** This function's part of a buffer, for good. */
  extract(buffer: Int32Array, isMain: boolean): Int32Array {
    return isMain && this.pc >= LARGE ? buffer.subarray(0, this.pc) : buffer.slice(this.start, this.pc);
  }
}
