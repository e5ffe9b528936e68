/** Patterns as immutable trees, which share their parts, and the operators that build them. */
import type { LuaValue } from '@perilune/vm/native';
import { ANY_BYTE, byteSet, rangeSet } from './byte-set';
import type { ByteSet } from './byte-set';

export const enum CaptureKind {
  Simple,
  Position,
  Constant,
  Argument,
  Back,
  Group,
  NamedGroup,
  Table,
  Substitution,
  Template,
  Numbered,
  Query,
  Function,
  Fold,
  Accumulator,
  MatchTime,
}

/** What a capture does with what it matched. */
export class Capture {
  /**
   * @param operand the function, table, name or number that the capture was made with
   * @param parts a Constant's values, or a Template's pieces: strings, and the numbers of captures
   */
  constructor(
    readonly kind: CaptureKind,
    readonly operand: LuaValue = undefined,
    readonly parts: readonly LuaValue[] = [],
  ) {}
}

export interface Rule {
  readonly name: string;
  body: Pattern;
}

type Form =
  | { readonly kind: 'succeed' | 'fail' }
  | { readonly kind: 'set'; readonly set: ByteSet }
  /** Two or more given bytes, any two or more bytes, and one UTF-8 character that may be beyond ASCII. */
  | { readonly kind: 'literal'; readonly text: string }
  | { readonly kind: 'skip'; readonly count: number }
  | { readonly kind: 'codepoint'; readonly first: number; readonly last: number }
  | { readonly kind: 'sequence' | 'choice'; readonly items: readonly Pattern[] }
  /** Zero to `most` times. */
  | { readonly kind: 'repeat'; readonly body: Pattern; readonly most: number }
  | { readonly kind: 'not' | 'and'; readonly body: Pattern }
  | { readonly kind: 'behind'; readonly body: Pattern; readonly length: number }
  | { readonly kind: 'capture'; readonly body: Pattern; readonly capture: Capture }
  /** A grammar turns each reference into a call, and is itself a call of its first rule. */
  | { readonly kind: 'reference'; readonly name: LuaValue }
  | { readonly kind: 'call'; readonly rule: Rule };

export type Pattern = Form & {
  /** The number of nodes when written out in full, without those of rules. */
  readonly size: number;
  /** Whether it has references that no grammar has bound. */
  readonly open: boolean;
};

/** Something is wrong with a pattern or a match. It becomes a Lua error at the module's edge. */
export class PatternError extends Error {}

const LARGEST_PATTERN = 20_000_000;

export function checkSize(size: number): void {
  if (size > LARGEST_PATTERN) throw new PatternError('pattern too large');
}

export function childrenOf(form: Form): readonly Pattern[] {
  return 'items' in form ? form.items : 'body' in form ? [form.body] : [];
}

export function make(form: Form): Pattern {
  let size = 1;
  let open = form.kind === 'reference';
  for (const child of childrenOf(form)) {
    size += child.size;
    open ||= child.open;
  }
  if (form.kind === 'repeat' && form.most !== Infinity) size *= form.most;
  checkSize(size);
  return Object.assign(form, { size, open });
}

export const SUCCEED = make({ kind: 'succeed' });
export const FAIL = make({ kind: 'fail' });

export function oneOf(set: ByteSet): Pattern {
  return make({ kind: 'set', set });
}

export function literal(text: string): Pattern {
  if (text.length > 1) return make({ kind: 'literal', text });
  return text === '' ? SUCCEED : oneOf(byteSet(text.charCodeAt(0)));
}

/** Any `count` bytes or, for a negative count, the absence of that many. */
export function anyBytes(count: number): Pattern {
  if (count < 0) return not(anyBytes(-count));
  return count > 1 ? make({ kind: 'skip', count: Math.min(count, 0x7fffffff) }) : count ? oneOf(ANY_BYTE) : SUCCEED;
}

export function codepoints(first: number, last: number): Pattern {
  return last < 0x80 ? oneOf(rangeSet(first, last)) : make({ kind: 'codepoint', first, last });
}

function itemsOf(pattern: Pattern, kind: 'sequence' | 'choice'): readonly Pattern[] {
  return pattern.kind === kind ? pattern.items : [pattern];
}

export function sequence(left: Pattern, right: Pattern): Pattern {
  if (left === FAIL || right === SUCCEED) return left;
  if (left === SUCCEED) return right;
  return make({ kind: 'sequence', items: itemsOf(left, 'sequence').concat(itemsOf(right, 'sequence')) });
}

export function choice(left: Pattern, right: Pattern): Pattern {
  if (left.kind === 'set' && right.kind === 'set') return oneOf(left.set | right.set);
  if (right === FAIL) return left;
  if (left === FAIL) return right;
  return make({ kind: 'choice', items: itemsOf(left, 'choice').concat(itemsOf(right, 'choice')) });
}

export function not(body: Pattern): Pattern {
  return make({ kind: 'not', body });
}

export function difference(left: Pattern, right: Pattern): Pattern {
  return left.kind === 'set' && right.kind === 'set' ? oneOf(left.set & ~right.set) : sequence(not(right), left);
}

/** At least `count` times or, for a negative count, at most that many. */
export function repetition(body: Pattern, count: number): Pattern {
  if (count < 0) return make({ kind: 'repeat', body, most: -count });
  const loop = make({ kind: 'repeat', body, most: Infinity });
  checkSize(count * body.size);
  return count === 0 ? loop : make({ kind: 'sequence', items: [...new Array<Pattern>(count).fill(body), loop] });
}

export function captured(body: Pattern, capture: Capture): Pattern {
  return make({ kind: 'capture', body, capture });
}

/** Splits a replacement string into its text and the numbers that follow `%`. */
export function template(text: string): Capture {
  const parts = Array.from(text.matchAll(/%([^]?)|[^%]+/g), ([whole, escaped]) => {
    if (escaped === undefined) return whole;
    return /\d/.test(escaped) ? Number(escaped) : escaped || '\0';
  });
  return new Capture(CaptureKind.Template, text, parts);
}
