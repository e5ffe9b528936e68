/**
 * Finds matches by backtracking over a pattern's items. A pattern that is used much is optimised. If its searches
 * still take many steps it is handed to a regular expression, which takes longer to start and less time for each
 * byte. A state has one matcher, which holds the last match until the next search: read what is
 * needed of it before calling Lua.
 */
import { libraryError } from '../../../runtime/errors/faults';
import type { Machine } from '../../../runtime/state/machine';
import { workOfBytes } from '../../../values/meter';
import { detached } from '../../../values/strings';
import { CompilationCache } from '../cache';
import { indexOfText } from '../plain-search';
import { END, parseSet } from './byte-set';
import type { ByteSet } from './byte-set';
import { optimise } from './optimise';
import { Capture, Kind, MOST_CAPTURES, Pattern, Stage } from './pattern';
import type { Item } from './pattern';
import { translate } from './translate';
import type { Translation } from './translate';

/** The reference recurses at each capture boundary and each repetition that has begun, up to this depth. */
const DEEPEST = 200;
/** Steps are paid for in lots of this many, four to a unit of work. */
const STEPS_PER_PAYMENT = 1 << 16;
/** The steps that regular expressions may have taken, at worst, between checkpoints. */
const MOST_UNSEEN_STEPS = 1 << 20;
/** A pattern is reviewed after this many searches or steps. */
const SEARCHES_PER_REVIEW = 200;
const STEPS_PER_REVIEW = 4000;
const NO_MATCH = -1;

function deeper(depth: number): number {
  if (depth === DEEPEST) throw libraryError('pattern too complex');
  return depth + 1;
}

/** The offset after the bytes of an item's set that start at `offset`. */
function endOfRun(subject: string, offset: number, item: Item): number {
  const length = subject.length;
  if (item.stop !== undefined) {
    const found = subject.indexOf(item.stop, offset);
    return found < 0 ? length : found;
  }
  const set = item.set as ByteSet;
  while (offset < length && set[subject.charCodeAt(offset)] !== 0) offset++;
  return offset;
}

function endOfBalanced(subject: string, offset: number, pair: string): number {
  const open = pair.charCodeAt(0);
  const close = pair.charCodeAt(1);
  for (let level = 1, index = offset + 1; index < subject.length; index++) {
    const byte = subject.charCodeAt(index);
    if (byte === close) {
      if (--level === 0) return index + 1;
    } else if (byte === open) {
      level++;
    }
  }
  return NO_MATCH;
}

function byteAt(subject: string, offset: number): number {
  return offset < subject.length ? subject.charCodeAt(offset) : END;
}

function review(pattern: Pattern): void {
  if (pattern.stage === Stage.Parsed) {
    optimise(pattern);
  } else if (pattern.steps >= STEPS_PER_REVIEW) {
    pattern.translation = translate(pattern);
    pattern.stage = Stage.Final;
  }
  pattern.searches = pattern.steps = 0;
}

export class Matcher {
  /** The offsets of the last match. */
  start = 0;
  end = 0;
  private readonly sets = new CompilationCache(parseSet);
  readonly patterns = new CompilationCache((source) => new Pattern(source, this.sets));
  /** The last match and its captures, if a regular expression found it. */
  private groups: RegExpExecArray | null = null;
  /** Otherwise, where each capture starts and ends. */
  private readonly boundaries: number[] = new Array<number>(MOST_CAPTURES * 2).fill(0);
  /** The steps that have yet to be paid for. */
  private steps = 0;
  private unseenSteps = 0;

  private readonly firstDepth: number;

  constructor(private readonly vm: Machine) {
    this.firstDepth = 1 + DEEPEST - (vm.version.string.deepestMatch ?? DEEPEST);
  }

  /**
   * Looks for the first match at or after `start`, which is at most the subject's length. In a series of matches, one
   * that is empty may not touch the one before.
   *
   * This is one function so that V8 finds it too long to inline, and compiles it once rather than into each caller.
   */
  search(pattern: Pattern, subject: string, start: number, previousEnd = NO_MATCH): boolean {
    const { anchored, translation } = pattern;
    const length = subject.length;
    if (pattern.stage === Stage.Parsed && !anchored && length - start > STEPS_PER_REVIEW) optimise(pattern);
    const { prefix, first, leadingRun } = pattern;
    if (anchored && first !== undefined && first[byteAt(subject, start)] === 0) return false;
    if (translation !== undefined && length - start <= translation.longestSubject) {
      if (!this.execute(translation, subject, start)) return false;
      return this.end !== previousEnd || (start < length && this.search(pattern, subject, start + 1));
    }
    const before = this.steps;
    let offset = start;
    let end = NO_MATCH;
    for (; offset <= length; offset++) {
      if (!anchored && prefix !== '') {
        offset = indexOfText(this.vm, subject, prefix, offset);
        if (offset < 0) break;
      } else if (!anchored && first !== undefined) {
        const from = offset;
        while (offset < length && first[subject.charCodeAt(offset)] === 0) offset++;
        this.steps += offset - from;
      }
      end = this.matchFrom(pattern, pattern.items[0], subject, offset, this.firstDepth);
      if (end === previousEnd && end !== NO_MATCH) end = NO_MATCH;
      else if (end !== NO_MATCH || anchored) break;
      else if (leadingRun !== undefined) offset = endOfRun(subject, offset, leadingRun);
    }
    this.groups = null;
    this.start = offset;
    this.end = end;
    if (pattern.stage !== Stage.Final) {
      pattern.steps += (this.steps - before) & (STEPS_PER_PAYMENT - 1);
      if (++pattern.searches === SEARCHES_PER_REVIEW || pattern.steps >= STEPS_PER_REVIEW) review(pattern);
    }
    this.spend(0);
    return end !== NO_MATCH;
  }

  /** The text of the last match. */
  whole(subject: string): string {
    return this.groups === null ? subject.slice(this.start, this.end) : this.groups[0];
  }

  /** A capture of the last match as a Lua value. If the pattern has none, the whole match stands in for the first. */
  capture(pattern: Pattern, subject: string, index: number): string | number {
    const value = this.view(pattern, subject, index);
    if (typeof value === 'number' || value.length <= 1) return value;
    this.vm.heap.allocateString(value.length);
    return detached(value, subject.length);
  }

  /** The same, but not counted, and perhaps keeping the subject alive. */
  view(pattern: Pattern, subject: string, index: number): string | number {
    const { captures } = pattern;
    if (captures.length === 0) return this.whole(subject);
    if (this.groups !== null) return this.groups[index + 1];
    const start = this.boundaries[index * 2];
    if (captures[index] === Capture.Text) return subject.slice(start, this.boundaries[index * 2 + 1]);
    if (captures[index] === Capture.Position) return start + 1;
    throw libraryError('unfinished capture');
  }

  private spend(steps: number): void {
    if ((this.steps += steps) < STEPS_PER_PAYMENT) return;
    const work = Math.min(this.steps, 2 ** 30) >> 2;
    this.steps &= STEPS_PER_PAYMENT - 1;
    this.vm.spend(work);
  }

  private execute(translation: Translation, subject: string, offset: number): boolean {
    // The worst case is mostly far more than is done, so it brings a checkpoint but takes no fuel.
    if ((this.unseenSteps += translation.worstCase(subject.length - offset)) >= MOST_UNSEEN_STEPS) {
      this.unseenSteps = 0;
      this.vm.checkpoint();
    }
    const { expression } = translation;
    expression.lastIndex = offset;
    const groups = (this.groups = expression.exec(subject));
    if (groups === null) return false;
    this.start = groups.index;
    this.end = expression.lastIndex;
    return true;
  }

  /** Where the items from `item` on end, when they start at `offset`. Recurses only where there is a choice. */
  private matchFrom(pattern: Pattern, item: Item, subject: string, offset: number, depth: number): number {
    this.spend(1);
    for (; ; item = item.next) {
      switch (item.kind) {
        case Kind.Done:
          return offset;
        case Kind.Literal: {
          const { text } = item;
          if (byteAt(subject, offset) !== item.operand) return NO_MATCH;
          if (text.length > 1 && !this.hasText(subject, offset, text)) return NO_MATCH;
          offset += text.length;
          break;
        }
        case Kind.Single:
          if ((item.set as ByteSet)[byteAt(subject, offset++)] === 0) return NO_MATCH;
          break;
        case Kind.Optional: {
          if ((item.set as ByteSet)[byteAt(subject, offset)] === 0) break;
          if (item.possessive) {
            offset++;
            break;
          }
          const end = this.matchFrom(pattern, item.next, subject, offset + 1, deeper(depth));
          if (end !== NO_MATCH) return end;
          break;
        }
        case Kind.Greedy: {
          const least = offset + item.operand;
          const end = endOfRun(subject, offset, item);
          if (end < least) return NO_MATCH;
          if (end === offset) break;
          this.steps += item.possessive && item.stop !== undefined ? workOfBytes(end - offset) : end - offset;
          if (!item.possessive) return this.matchLongest(pattern, item, subject, least, end, deeper(depth));
          offset = end;
          break;
        }
        case Kind.Lazy:
          if ((item.set as ByteSet)[byteAt(subject, offset)] === 0) break;
          return this.matchShortest(pattern, item, subject, offset, deeper(depth));
        case Kind.Boundary:
          this.boundaries[item.operand] = offset;
          depth = deeper(depth);
          break;
        case Kind.Repeat: {
          if (pattern.captures[item.operand] === Capture.Position) return NO_MATCH;
          const text = subject.slice(this.boundaries[item.operand * 2], this.boundaries[item.operand * 2 + 1]);
          if (!this.hasText(subject, offset, text)) return NO_MATCH;
          offset += text.length;
          break;
        }
        case Kind.Balanced: {
          if (byteAt(subject, offset) !== item.operand) return NO_MATCH;
          const end = endOfBalanced(subject, offset, item.text);
          this.steps += (end === NO_MATCH ? subject.length : end) - offset;
          if (end === NO_MATCH) return NO_MATCH;
          offset = end;
          break;
        }
        case Kind.Frontier: {
          const set = item.set as ByteSet;
          const before = offset === 0 ? 0 : subject.charCodeAt(offset - 1);
          if (set[before] !== 0 || set[byteAt(subject, offset) % END] === 0) return NO_MATCH;
          break;
        }
        case Kind.End:
          return offset === subject.length ? offset : NO_MATCH;
        case Kind.Flaw:
          throw libraryError(item.text);
      }
    }
  }

  private hasText(subject: string, offset: number, text: string): boolean {
    if (offset + text.length > subject.length) return false;
    this.steps += text.length;
    for (let index = 0; index < text.length; index++) {
      if (subject.charCodeAt(offset + index) !== text.charCodeAt(index)) return false;
    }
    return true;
  }

  /** Tries what follows a repetition at each offset from `most` down to `least`. */
  private matchLongest(
    pattern: Pattern,
    { follow, next }: Item,
    subject: string,
    least: number,
    most: number,
    depth: number,
  ): number {
    for (let offset = most; offset >= least; offset--) {
      if (follow !== undefined && follow[byteAt(subject, offset)] === 0) continue;
      const end = this.matchFrom(pattern, next, subject, offset, depth);
      if (end !== NO_MATCH) return end;
    }
    return NO_MATCH;
  }

  /** Tries what follows a repetition at each offset from `start` up. */
  private matchShortest(pattern: Pattern, item: Item, subject: string, start: number, depth: number): number {
    const { follow, next } = item;
    const set = item.set as ByteSet;
    for (let offset = start; ; offset++) {
      const byte = byteAt(subject, offset);
      this.spend(1);
      if (follow === undefined || follow[byte] !== 0) {
        const end = this.matchFrom(pattern, next, subject, offset, depth);
        if (end !== NO_MATCH) return end;
      }
      if (set[byte] === 0) return NO_MATCH;
    }
  }
}
