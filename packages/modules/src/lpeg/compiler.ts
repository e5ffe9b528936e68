/**
 * Compiles a pattern for the parsing machine. The work is in avoiding choice points, which cost time and count
 * against the stack limit. An alternative or a loop body needs none when a look at the next byte settles it: either
 * it cannot fail after that byte, or nothing else could succeed in front of that byte anyway.
 */
import { failsOnlyAtHead, neverFails, plainBytes, starts } from './analysis';
import { ANYTHING, isSubset, NOTHING } from './byte-set';
import type { ByteSet } from './byte-set';
import { CaptureKind } from './pattern';
import type { Capture, Limits, Pattern, Rule } from './pattern';
import { Assembler, FAILURE, Op } from './program';
import type { Program } from './program';

/** A choice with this many alternatives starts with a jump table. */
const FEWEST_DISPATCHED = 4;

/** What an instruction has just found out about the next byte. */
interface Guard {
  readonly set: ByteSet;
  readonly address?: number;
}

const UNGUARDED: Guard = { set: ANYTHING };

/** The length of a pattern that is plainly a run of bytes. */
function plainLength(pattern: Pattern): number | undefined {
  if (pattern.kind === 'succeed') return 0;
  if (pattern.kind === 'set') return 1;
  return pattern.kind === 'literal' ? pattern.text.length : pattern.kind === 'skip' ? pattern.count : undefined;
}

/** For each item, what can start the ones after it. */
function startsAfter(
  items: readonly Pattern[],
  last: ByteSet,
  add: (item: Pattern, rest: ByteSet) => ByteSet,
): ByteSet[] {
  const sets = new Array<ByteSet>(items.length).fill(last);
  for (let index = items.length - 1; index > 0; index--) sets[index - 1] = add(items[index], sets[index]);
  return sets;
}

class Compiler {
  private readonly out: Assembler;
  private readonly callers = new Map<Rule, number[]>();

  constructor(limits: Limits) {
    this.out = new Assembler(limits);
  }

  run(pattern: Pattern): Program {
    this.pattern(pattern);
    this.out.emit(Op.Accept);
    const entries = new Map<Rule, number>();
    for (const rule of this.callers.keys()) {
      entries.set(rule, this.out.here);
      this.pattern(rule.body);
      this.out.emit(Op.Return);
    }
    for (const [rule, calls] of this.callers) for (const call of calls) this.out.aim(call, entries.get(rule));
    return this.out.finish();
  }

  /** @param follow what can start the rest, up to the next point where a choice is committed */
  private pattern(pattern: Pattern, guard = UNGUARDED, follow = ANYTHING): void {
    const out = this.out;
    switch (pattern.kind) {
      case 'succeed':
        return;
      case 'fail':
      case 'reference':
        return void out.emit(Op.Fail);
      case 'set':
        if (!isSubset(guard.set, pattern.set)) out.emit(Op.Take, out.pool(pattern.set));
        else if (!out.takeAt(guard.address)) out.emit(Op.Advance);
        return;
      case 'literal':
        return void out.emit(Op.Literal, out.pool(pattern.text), pattern.text.length);
      case 'skip':
        return void out.emit(Op.Skip, pattern.count);
      case 'codepoint':
        return void out.emit(Op.Codepoint, pattern.first, pattern.last);
      case 'sequence': {
        const follows = startsAfter(pattern.items, follow, starts);
        return pattern.items.forEach((item, index) => this.pattern(item, index ? UNGUARDED : guard, follows[index]));
      }
      case 'choice':
        return this.choice(pattern.items, follow);
      case 'repeat':
        return pattern.most === Infinity
          ? this.loop(pattern.body, follow)
          : this.upTo(pattern.body, pattern.most, follow);
      case 'not':
      case 'and':
        return this.predicate(pattern.body, pattern.kind === 'and');
      case 'behind':
        out.emit(Op.Behind, pattern.length);
        return this.pattern(pattern.body);
      case 'capture':
        return this.capture(pattern.body, pattern.capture, guard, follow);
      case 'call': {
        const calls = this.callers.get(pattern.rule) ?? [];
        calls.push(out.emit(Op.Call));
        this.callers.set(pattern.rule, calls);
      }
    }
  }

  /**
   * Tries `body`. Gives the instruction to aim at where a failure goes on, and one to aim at where success does.
   * @param otherwise what can start the way on after a failure
   */
  private attempt(body: Pattern, otherwise: ByteSet, follow: ByteSet): { failure: number; commit?: number } {
    const out = this.out;
    const set = starts(body);
    if (failsOnlyAtHead(body) || (set & otherwise) === NOTHING) {
      const failure = out.emit(Op.Test, out.pool(set));
      this.pattern(body, { set, address: failure }, follow);
      return { failure };
    }
    const failure = set === ANYTHING ? out.emit(Op.Choice) : out.emit(Op.TestChoice, out.pool(set));
    this.pattern(body, { set });
    return { failure, commit: out.emit(Op.Commit) };
  }

  private choice(all: readonly Pattern[], follow: ByteSet): void {
    const out = this.out;
    const items = all.slice(0, all.findIndex(neverFails) + 1 || all.length);
    const others = startsAfter(items, NOTHING, (item, rest) => starts(item, follow) | rest);
    const table = items.length >= FEWEST_DISPATCHED ? out.jumpTable() : undefined;
    if (table !== undefined) out.emit(Op.Dispatch, table);
    let unrouted = ANYTHING;
    const exits: number[] = [];
    for (const [index, item] of items.entries()) {
      if (table !== undefined) out.route(table, starts(item) & unrouted);
      unrouted &= ~starts(item);
      if (index === items.length - 1) {
        this.pattern(item, UNGUARDED, follow);
      } else {
        const { failure, commit } = this.attempt(item, others[index], follow);
        exits.push(commit ?? out.emit(Op.Jump));
        out.aim(failure);
      }
    }
    for (const exit of exits) out.aim(exit);
  }

  private loop(body: Pattern, follow: ByteSet): void {
    const out = this.out;
    const top = out.here;
    const plain = plainBytes(body);
    if (plain !== NOTHING) out.emit(Op.Span, out.pool(plain));
    if (plain === starts(body)) return;
    const { failure, commit } = this.attempt(body, follow, ANYTHING);
    out.aim(commit ?? out.emit(Op.Jump), top);
    out.aim(failure);
  }

  private upTo(body: Pattern, most: number, follow: ByteSet): void {
    const failures = Array.from({ length: most }, (_, index) => {
      const { failure, commit } = this.attempt(body, follow, index === most - 1 ? follow : ANYTHING);
      if (commit !== undefined) this.out.aim(commit);
      return failure;
    });
    for (const failure of failures) this.out.aim(failure);
  }

  private predicate(body: Pattern, wanted: boolean): void {
    const out = this.out;
    const set = starts(body);
    if (failsOnlyAtHead(body)) return void out.emit(Op.Test, out.pool(wanted ? set : ANYTHING ^ set));
    const choice = out.emit(Op.TestChoice, out.pool(set), FAILURE);
    this.pattern(body, { set });
    const end = out.emit(wanted ? Op.Rewind : Op.Refute);
    out.aim(wanted ? end : choice);
  }

  private capture(body: Pattern, capture: Capture, guard: Guard, follow: ByteSet): void {
    const out = this.out;
    const atMatchTime = capture.kind === CaptureKind.MatchTime;
    const length = atMatchTime ? undefined : plainLength(body);
    if (length === undefined) out.emit(Op.Open, out.capture(capture));
    this.pattern(body, guard, atMatchTime ? ANYTHING : follow);
    if (length === undefined) out.emit(atMatchTime ? Op.CloseMatchTime : Op.Close);
    else out.emit(Op.Captured, out.capture(capture), length);
  }
}

/** @param pattern one without open references */
export function compile(limits: Limits, pattern: Pattern): Program {
  return new Compiler(limits).run(pattern);
}
