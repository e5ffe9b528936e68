/**
 * The parsing machine. Its stack and captures are data, so no subject can exhaust the JavaScript stack, and a match
 * can stop for a match-time capture and go on later.
 */
import type { LuaValue, NativeApi, Outcome, Task } from '@perilune/vm/native';
import { END_OF_SUBJECT } from './byte-set';
import { CLOSE, ENTRY, firstEntryOf, OPEN } from './capture-log';
import { Evaluator, MOST_RESULTS, TOO_MANY_CAPTURES } from './evaluator';
import { COMPUTED, Op, START, WIDTH } from './program';
import type { Program } from './program';

/** The stack holds an address, a position and a log length. A return address has this for its position. */
const RETURN = -1;
const FRAME = 3;
export const DEFAULT_STACK_LIMIT = 400;

/** Steps are paid for in lots of this many. A step is a byte matched or backtracked over. */
const FUEL = 1 << 16;
const STEPS_PER_WORK = 16;
/** The steps that a failure, a call or a jump counts as. */
const BRANCH_COST = 16;
const MOST_COMPUTED_VALUES = 32766;
const LARGEST_KEPT_LOG = 1 << 16;

const enum Stop {
  Matched,
  Failed,
  MatchTime,
}

/** The end of the UTF-8 character at `position` if it is within a range, or -1. */
function skipCodepoint(subject: string, position: number, first: number, last: number): number {
  if (position >= subject.length) return -1;
  const lead = subject.charCodeAt(position++);
  const following = lead < 0x80 ? 0 : lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
  if ((lead & 0xc0) === 0x80 || lead > 0xf7 || position + following > subject.length) return -1;
  let codepoint = following === 0 ? lead : lead & (0x3f >> following);
  for (let count = 0; count < following; count++) {
    const byte = subject.charCodeAt(position++);
    if ((byte & 0xc0) !== 0x80) return -1;
    codepoint = (codepoint << 6) | (byte & 0x3f);
  }
  const overlong = following > 0 && codepoint < (following === 1 ? 0x80 : following === 2 ? 0x800 : 0x10000);
  return overlong || codepoint < first || codepoint > last ? -1 : position;
}

/** Runs one match at a time, and is then good for another. */
export class Matcher {
  busy = false;
  private program!: Program;
  private subject = '';
  private address = START;
  private position = 0;
  private stack: Int32Array = new Int32Array(16 * FRAME);
  private stackTop = 0;
  private stackLimit = DEFAULT_STACK_LIMIT;
  private log: Int32Array = new Int32Array(32 * ENTRY);
  private logTop = 0;
  private fuel = FUEL;
  /** Where in the log the match-time capture that is being evaluated begins, or -1 once the match has ended. */
  private pending = -1;
  private readonly evaluator: Evaluator;

  constructor(private readonly lua: NativeApi) {
    this.evaluator = new Evaluator(lua);
  }

  /** @param args all of the arguments of `lpeg.match` */
  match(program: Program, subject: string, position: number, args: readonly LuaValue[], stackLimit: number): Outcome {
    this.busy = true;
    this.program = program;
    this.subject = subject;
    this.position = position;
    this.address = START;
    this.stackTop = this.logTop = 0;
    this.stackLimit = Math.max(stackLimit, DEFAULT_STACK_LIMIT);
    this.evaluator.begin(program.captures, subject, args);
    const outcome = this.proceed();
    return this.lua.isUnwinding(outcome) ? this.lua.perform(this.suspended()) : outcome;
  }

  /** Takes over when Lua code that a capture called has unwound the stack. */
  private *suspended(): Task {
    const release = this.lua.keepAlive(() => this.evaluator.held(this.log, this.logTop));
    try {
      for (;;) {
        const evaluated = this.evaluator.resume(yield* this.lua.allResults(null));
        const outcome = !evaluated ? null : this.pending < 0 ? this.results() : this.proceed(true);
        if (!this.lua.isUnwinding(outcome)) return outcome;
      }
    } finally {
      release();
    }
  }

  private proceed(afterMatchTime = false): Outcome {
    for (; ; afterMatchTime = true) {
      if (afterMatchTime) this.applyMatchTime();
      const stop = this.run();
      if (stop === Stop.Failed) return this.end(undefined);
      if (stop === Stop.Matched && this.logTop === 0) return this.end(this.position + 1);
      this.pending = stop === Stop.Matched ? -1 : firstEntryOf(this.log, this.logTop - ENTRY);
      if (!this.evaluator.evaluate(this.log, Math.max(this.pending, 0), this.logTop)) return null;
      if (stop === Stop.Matched) return this.results();
    }
  }

  private results(): Outcome {
    const { values, top } = this.evaluator;
    if (top > MOST_RESULTS) throw this.lua.error(TOO_MANY_CAPTURES);
    if (top <= 1) return this.end(top === 0 ? this.position + 1 : values[0]);
    if (top === 2) return this.end(this.lua.pair(values[0], values[1]));
    return this.end(top === 3 ? this.lua.triple(values[0], values[1], values[2]) : this.lua.list(values.slice(0, top)));
  }

  private end(outcome: Outcome): Outcome {
    this.evaluator.end();
    this.subject = '';
    if (this.log.length > LARGEST_KEPT_LOG) this.log = new Int32Array(32 * ENTRY);
    if (this.stack.length > LARGEST_KEPT_LOG) this.stack = new Int32Array(16 * FRAME);
    this.busy = false;
    return outcome;
  }

  /** Goes on as the function of a match-time capture has said. */
  private applyMatchTime(): void {
    const { values, top } = this.evaluator;
    const verdict = top > 0 ? values[0] : undefined;
    const entry = (this.logTop = this.pending);
    if (verdict === undefined || verdict === false) return void (this.address = 0);
    if (verdict !== true) {
      const position = Number(this.lua.toInteger(verdict) ?? 0) - 1;
      if (position < this.position || position > this.subject.length) {
        throw this.lua.error('invalid position returned by match-time capture');
      }
      this.position = position;
    }
    if (top === 1) return;
    if (top > MOST_COMPUTED_VALUES) throw this.lua.error('too many results in match-time capture');
    this.evaluator.computed.set(entry, values.slice(1, top));
    this.log[entry] = COMPUTED;
    this.log[entry + 2] = this.position;
    this.logTop += ENTRY;
  }

  private doubled(words: Int32Array): Int32Array {
    this.lua.reserve(words.byteLength * 2);
    const larger = new Int32Array(words.length * 2);
    larger.set(words);
    return larger;
  }

  private growStack(): Int32Array {
    return (this.stack = this.doubled(this.stack));
  }

  /** Pays for the steps that have brought the fuel down to this, and gives a new lot. */
  private refuel(fuel: number): number {
    this.lua.spend(Math.floor((FUEL - fuel) / STEPS_PER_WORK));
    return FUEL;
  }

  /** Leaves the machine, which has got `distance` further than it began. */
  private stop(stop: Stop, fuel: number, distance: number): Stop {
    const left = fuel - Math.abs(distance);
    this.fuel = left < 0 ? this.refuel(left) : left;
    return stop;
  }

  private overflow(): unknown {
    return this.lua.error(`backtrack stack overflow (current limit is ${this.stackLimit})`);
  }

  private run(): Stop {
    const { code, bytes, jumps } = this.program;
    const subject = this.subject;
    const end = subject.length;
    // The original keeps one entry for itself.
    const stackEnd = (this.stackLimit - 1) * FRAME;
    let { address, position, stack, stackTop, log, logTop, fuel } = this;
    const start = position;
    for (;;) {
      const operand = code[address + 1];
      switch (code[address] as Op) {
        case Op.Fail:
          break;
        case Op.Accept:
          this.position = position;
          this.logTop = logTop;
          return this.stop(Stop.Matched, fuel, position - start);
        case Op.Advance:
          position++;
          address += WIDTH;
          continue;
        case Op.Test:
          if (bytes[operand + (position < end ? subject.charCodeAt(position) : END_OF_SUBJECT)] === 0) {
            address = code[address + 2];
          } else {
            address += WIDTH;
          }
          continue;
        case Op.Take:
          if (position < end && bytes[operand + subject.charCodeAt(position)] !== 0) {
            position++;
            address += WIDTH;
          } else {
            address = code[address + 2];
          }
          continue;
        case Op.Span:
          while (position < end && bytes[operand + subject.charCodeAt(position)] !== 0) position++;
          address += WIDTH;
          continue;
        case Op.Literal: {
          const length = code[address + 2];
          if (length > end - position) break;
          let matched = 0;
          while (matched < length && subject.charCodeAt(position + matched) === bytes[operand + matched]) matched++;
          position += matched;
          if (matched < length) break;
          address += WIDTH;
          continue;
        }
        case Op.Skip:
          if (operand > end - position) break;
          position += operand;
          address += WIDTH;
          continue;
        case Op.Codepoint: {
          const after = skipCodepoint(subject, position, operand, code[address + 2]);
          if (after < 0) break;
          position = after;
          address += WIDTH;
          continue;
        }
        case Op.Behind:
          if (operand > position) break;
          position -= operand;
          address += WIDTH;
          continue;
        case Op.Dispatch:
          address = jumps[operand + (position < end ? subject.charCodeAt(position) : END_OF_SUBJECT)];
          continue;
        case Op.Jump:
          if ((fuel -= BRANCH_COST) < 0) fuel = this.refuel(fuel);
          address = code[address + 2];
          continue;
        case Op.Call:
          if ((fuel -= BRANCH_COST) < 0) fuel = this.refuel(fuel);
          if (stackTop >= stackEnd) throw this.overflow();
          if (stackTop === stack.length) stack = this.growStack();
          stack[stackTop] = address + WIDTH;
          stack[stackTop + 1] = RETURN;
          stackTop += FRAME;
          address = code[address + 2];
          continue;
        case Op.Return:
          stackTop -= FRAME;
          address = stack[stackTop];
          continue;
        // @ts-expect-error It falls through on purpose.
        case Op.TestChoice:
          if (bytes[operand + (position < end ? subject.charCodeAt(position) : END_OF_SUBJECT)] === 0) {
            address = code[address + 2];
            continue;
          }
        // falls through
        case Op.Choice:
          if (stackTop >= stackEnd) throw this.overflow();
          if (stackTop === stack.length) stack = this.growStack();
          stack[stackTop] = code[address + 2];
          stack[stackTop + 1] = position;
          stack[stackTop + 2] = logTop;
          stackTop += FRAME;
          address += WIDTH;
          continue;
        case Op.Commit:
          if ((fuel -= BRANCH_COST) < 0) fuel = this.refuel(fuel);
          stackTop -= FRAME;
          address = code[address + 2];
          continue;
        case Op.Rewind:
          // Failing into the choice point restores the position and drops the captures.
          stack[stackTop - FRAME] = code[address + 2];
          break;
        case Op.Refute:
          stackTop -= FRAME;
          break;
        case Op.Open:
          if (logTop === log.length) log = this.log = this.doubled(log);
          log[logTop] = operand;
          log[logTop + 1] = position;
          log[logTop + 2] = OPEN;
          logTop += ENTRY;
          address += WIDTH;
          continue;
        case Op.Captured:
          if (logTop === log.length) log = this.log = this.doubled(log);
          log[logTop] = operand;
          log[logTop + 1] = position - code[address + 2];
          log[logTop + 2] = position;
          logTop += ENTRY;
          address += WIDTH;
          continue;
        case Op.Close:
        case Op.CloseMatchTime:
          if (log[logTop - 1] !== OPEN) {
            if (logTop === log.length) log = this.log = this.doubled(log);
            log[logTop] = CLOSE;
            logTop += ENTRY;
          }
          log[logTop - 1] = position;
          address += WIDTH;
          if (code[address - WIDTH] === Op.Close) continue;
          this.address = address;
          this.position = position;
          this.stackTop = stackTop;
          this.logTop = logTop;
          return this.stop(Stop.MatchTime, fuel, position - start);
      }
      do {
        if (stackTop === 0) return this.stop(Stop.Failed, fuel, position - start);
        stackTop -= FRAME;
      } while (stack[stackTop + 1] === RETURN);
      fuel -= position - stack[stackTop + 1] + BRANCH_COST;
      address = stack[stackTop];
      position = stack[stackTop + 1];
      logTop = stack[stackTop + 2];
      if (fuel < 0) fuel = this.refuel(fuel);
    }
  }
}
