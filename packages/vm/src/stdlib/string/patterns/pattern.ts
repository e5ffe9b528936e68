/**
 * A pattern, parsed into a chain of items. Lua patterns have no alternatives and no repeated groups, so which capture
 * an item opens, closes or repeats is known beforehand. The reference finds a flaw only when matching reaches it;
 * here a flaw ends the chain with an item that raises the error.
 */
import { accountForParts } from '../../../values/meter';
import type { CompilationCache } from '../cache';
import { isClassLetter } from './byte-set';
import type { ByteSet } from './byte-set';
import type { Translation } from './translate';

export const MOST_CAPTURES = 32;
/** What an item counts toward the memory limit. */
export const ITEM_BYTES = 96;

export const enum Kind {
  Done,
  /** `text` */ Literal,
  /** One byte of `set` */ Single,
  /** `?` */ Optional,
  /** `*` or `+`, with `operand` as the least count */ Greedy,
  /** `-` */ Lazy,
  /** Sets the capture boundary `operand`: twice the capture's index, and one more for its end. */ Boundary,
  /** `%1`, with `operand` as the index */ Repeat,
  /** `%b`, with the pair in `text` */ Balanced,
  /** `%f` */ Frontier,
  /** `$` */ End,
  /** Raises `text`. */ Flaw,
}

export const enum Capture {
  Text,
  Position,
  Unfinished,
}

/** How much has been invested in a pattern. */
export const enum Stage {
  Parsed,
  Optimised,
  /** It has its translation, if it can have one. */
  Final,
}

export class Item {
  next: Item = this;
  /** What the rest of the pattern can start with, if that is known. */
  follow: ByteSet | undefined = undefined;
  /** Whether giving back what this item has matched can never help. */
  possessive = false;
  /** Where the only byte outside `set` is searched for faster than the others are scanned. */
  stop: string | undefined = undefined;

  constructor(
    readonly kind: Kind,
    readonly operand = 0,
    public text = '',
    readonly set: ByteSet | undefined = undefined,
  ) {}
}

const SPECIALS = /[$%(*+\-.?[^]/;
const ORDINARY = /[^$%()*+\-.?[]*/y;

export class Pattern {
  readonly items: Item[] = [];
  readonly captures: Capture[] = [];
  readonly anchored: boolean;
  /** Whether `find` takes it for plain text. */
  readonly plain: boolean;
  stage = Stage.Parsed;
  /** The searches since the pattern was last reviewed, and the steps that they took. */
  searches = 0;
  steps = 0;
  /** What a match can start with, if that is known. */
  first: ByteSet | undefined = undefined;
  /** Text that every match starts with. */
  prefix = '';
  /** A repetition that comes first, if a match that fails at the start of its run must fail all along the run. */
  leadingRun: Item | undefined = undefined;
  translation: Translation | undefined = undefined;

  constructor(source: string, sets: CompilationCache<ByteSet>) {
    this.anchored = source[0] === '^';
    this.plain = !SPECIALS.test(source);
    let offset = this.anchored ? 1 : 0;
    for (let count = 1; offset < source.length; count++) {
      accountForParts(count, ITEM_BYTES);
      offset = this.parseItem(source, offset, sets);
    }
    this.add(new Item(Kind.Done), offset);
    if (this.items[0].kind === Kind.Literal) this.prefix = this.items[0].text;
  }

  /** Each of the following adds an item, and gives the offset of the next. */
  private add(item: Item, next: number): number {
    if (this.items.length > 0) this.items[this.items.length - 1].next = item;
    this.items.push(item);
    return next;
  }

  private addFlaw(message: string): number {
    return this.add(new Item(Kind.Flaw, 0, message), Infinity);
  }

  private parseItem(source: string, offset: number, sets: CompilationCache<ByteSet>): number {
    // The last of a run of ordinary characters may have a suffix.
    const last = endOfOrdinary(source, offset) - 1;
    if (last > offset) return this.addLiteral(source.slice(offset, last), last);
    const character = source[offset];
    const following = source.charAt(offset + 1);
    if (character === '(') return this.openCapture(following === ')', offset);
    if (character === ')') return this.closeCapture(offset);
    if (character === '$' && following === '') return this.add(new Item(Kind.End), offset + 1);
    if (character === '%') {
      if (following === '') return this.addFlaw("malformed pattern (ends with '%')");
      if (following === 'b') return this.parseBalanced(source, offset + 2);
      if (following === 'f') return this.parseFrontier(source, offset + 2, sets);
      if (following >= '0' && following <= '9') return this.addRepeat(Number(following), offset + 2);
    }
    const end = character === '[' ? endOfBrackets(source, offset) : offset + (character === '%' ? 2 : 1);
    if (end < 0) return this.addFlaw(MISSING_BRACKET);
    const suffix = source.charAt(end);
    const kind = kindOfSuffix(suffix);
    const isClass = character === '[' || character === '.' || (character === '%' && isClassLetter(following));
    if (kind === Kind.Single && !isClass) return this.addLiteral(source[end - 1], end);
    const item = new Item(kind, suffix === '+' ? 1 : 0, '', sets.get(source.slice(offset, end)));
    return this.add(item, kind === Kind.Single ? end : end + 1);
  }

  private addLiteral(text: string, next: number): number {
    const last = this.items.at(-1);
    if (last?.kind !== Kind.Literal) return this.add(new Item(Kind.Literal, text.charCodeAt(0), text), next);
    last.text += text;
    return next;
  }

  private openCapture(isPosition: boolean, offset: number): number {
    if (this.captures.length === MOST_CAPTURES) return this.addFlaw('too many captures');
    const index = this.captures.push(isPosition ? Capture.Position : Capture.Unfinished) - 1;
    return this.add(new Item(Kind.Boundary, index * 2), offset + (isPosition ? 2 : 1));
  }

  private closeCapture(offset: number): number {
    const index = this.captures.lastIndexOf(Capture.Unfinished);
    if (index < 0) return this.addFlaw('invalid pattern capture');
    this.captures[index] = Capture.Text;
    return this.add(new Item(Kind.Boundary, index * 2 + 1), offset + 1);
  }

  private addRepeat(number: number, next: number): number {
    if (number === 0 || number > this.captures.length || this.captures[number - 1] === Capture.Unfinished) {
      return this.addFlaw(invalidCapture(number));
    }
    return this.add(new Item(Kind.Repeat, number - 1), next);
  }

  private parseBalanced(source: string, offset: number): number {
    if (offset + 2 > source.length) return this.addFlaw("malformed pattern (missing arguments to '%b')");
    return this.add(new Item(Kind.Balanced, source.charCodeAt(offset), source.slice(offset, offset + 2)), offset + 2);
  }

  private parseFrontier(source: string, offset: number, sets: CompilationCache<ByteSet>): number {
    if (source[offset] !== '[') return this.addFlaw("missing '[' after '%f' in pattern");
    const end = endOfBrackets(source, offset);
    if (end < 0) return this.addFlaw(MISSING_BRACKET);
    return this.add(new Item(Kind.Frontier, 0, '', sets.get(source.slice(offset, end))), end);
  }
}

const MISSING_BRACKET = "malformed pattern (missing ']')";

export function invalidCapture(number: number): string {
  return `invalid capture index %${number}`;
}

function endOfOrdinary(source: string, offset: number): number {
  ORDINARY.lastIndex = offset;
  ORDINARY.test(source);
  return ORDINARY.lastIndex;
}

function kindOfSuffix(suffix: string): Kind {
  if (suffix === '*' || suffix === '+') return Kind.Greedy;
  if (suffix === '?') return Kind.Optional;
  return suffix === '-' ? Kind.Lazy : Kind.Single;
}

/** The offset after the set that opens at `offset`, or -1. A bracket that comes first is a member. */
function endOfBrackets(source: string, offset: number): number {
  const first = source[offset + 1] === '^' ? offset + 2 : offset + 1;
  for (let index = first; index < source.length; index++) {
    if (source[index] === '%') index++;
    else if (source[index] === ']' && index > first) return index + 1;
  }
  return -1;
}
