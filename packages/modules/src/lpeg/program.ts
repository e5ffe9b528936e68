/** The instructions of the parsing machine, and how a program is put together. */
import { writeBytes } from '../shared/bytes';
import { forEachMember, LOOKAHEADS } from './byte-set';
import type { ByteSet } from './byte-set';
import { Capture, CaptureKind, PatternError } from './pattern';
import type { Limits } from './pattern';

/** An instruction is three words: one of these, an operand, and a target address unless it says otherwise. */
export const enum Op {
  Fail,
  Accept,
  /** Consumes a byte that is known to be there. */
  Advance,
  /** Goes to the target unless what comes next is in a set. `Take` also consumes it. */
  Test,
  Take,
  /** Consumes bytes while they are in a set. */
  Span,
  /** Operands: where its bytes are in `bytes`, and how many. */
  Literal,
  Skip,
  /** Operands: the first and the last allowed. */
  Codepoint,
  Behind,
  /** Goes to the address that a table in `jumps` has for what comes next. */
  Dispatch,
  Jump,
  Call,
  Return,
  /** Pushes a choice point, from which a failure goes on at the target. */
  Choice,
  /** `Test` and `Choice` in one. */
  TestChoice,
  /** Pops a choice point and jumps. `Rewind` also goes back to its position, and `Refute` fails instead. */
  Commit,
  Rewind,
  Refute,
  Open,
  Close,
  /** A capture, with none inside, of the bytes just consumed. Operands: the capture, and how many. */
  Captured,
  CloseMatchTime,
}

export const WIDTH = 3;
/** Every program has a `Fail` here, and starts after it. */
export const FAILURE = 0;
export const START = WIDTH;

/** The capture that stands for the values of a finished match-time capture. */
export const COMPUTED = 0;
const computed = new Capture(CaptureKind.MatchTime);

export interface Program {
  readonly code: Int32Array;
  /** Literals, and sets as a flag for each lookahead. */
  readonly bytes: Uint8Array;
  readonly jumps: Int32Array;
  readonly captures: readonly Capture[];
}

const LONGEST_CODE = 1 << 25;
const WORD_BYTES = 4;

/** What a program counts toward the memory limit. */
export function weightOf({ code, bytes, jumps }: Program): number {
  return code.byteLength + bytes.byteLength + jumps.byteLength;
}

export class Assembler {
  private readonly code: number[] = [Op.Fail, 0, 0];
  private readonly pooled = new Map<ByteSet | string, number>();
  private poolSize = 0;
  private readonly jumps: number[] = [];
  private readonly captures = [computed];

  constructor(private readonly limits: Limits) {}

  get here(): number {
    return this.code.length;
  }

  /** Gives the instruction's address. */
  emit(op: Op, operand = 0, target = FAILURE): number {
    if (this.here + this.poolSize + this.jumps.length > LONGEST_CODE) throw new PatternError('pattern code too large');
    this.limits.spend(WIDTH);
    this.limits.reserve((this.here + this.jumps.length) * WORD_BYTES + this.poolSize);
    return this.code.push(op, operand, target) - WIDTH;
  }

  aim(address: number, target = this.here): void {
    this.code[address + 2] = target;
  }

  /** Makes a `Test` that has just been emitted consume its byte, if that is the instruction at `address`. */
  takeAt(address: number | undefined): boolean {
    if (address !== this.here - WIDTH || this.code[address] !== Op.Test) return false;
    this.code[address] = Op.Take;
    return true;
  }

  /** Where a set or a literal is in `bytes`. */
  pool(item: ByteSet | string): number {
    let offset = this.pooled.get(item);
    if (offset === undefined) {
      this.pooled.set(item, (offset = this.poolSize));
      this.poolSize += typeof item === 'string' ? item.length : LOOKAHEADS;
    }
    return offset;
  }

  capture(capture: Capture): number {
    return this.captures.push(capture) - 1;
  }

  /** A jump table in which everything leads to failure. */
  jumpTable(): number {
    return this.jumps.push(...new Array<number>(LOOKAHEADS).fill(FAILURE)) - LOOKAHEADS;
  }

  /** Leads the members of a set here. */
  route(table: number, set: ByteSet): void {
    forEachMember(set, (lookahead) => (this.jumps[table + lookahead] = this.here));
  }

  finish(): Program {
    this.shortenJumps();
    const bytes = new Uint8Array(this.poolSize);
    for (const [item, offset] of this.pooled) {
      if (typeof item === 'string') writeBytes(bytes, offset, item);
      else forEachMember(item, (lookahead) => (bytes[offset + lookahead] = 1));
    }
    return { code: Int32Array.from(this.code), bytes, jumps: Int32Array.from(this.jumps), captures: this.captures };
  }

  /** Skips jumps to jumps, and turns a call that only a return follows into a jump. */
  private shortenJumps(): void {
    const code = this.code;
    const destination = (address: number): number => {
      while (code[address] === Op.Jump) address = code[address + 2];
      return address;
    };
    const jumping = [Op.Test, Op.Take, Op.Jump, Op.Choice, Op.TestChoice, Op.Commit, Op.Rewind];
    for (let address = START; address < code.length; address += WIDTH) {
      this.limits.spend(1);
      const op = code[address];
      if (jumping.includes(op)) code[address + 2] = destination(code[address + 2]);
      if (op === Op.Jump && code[code[address + 2]] === Op.Return) code[address] = Op.Return;
      if (op === Op.Call && code[destination(address + WIDTH)] === Op.Return) code[address] = Op.Jump;
    }
  }
}
