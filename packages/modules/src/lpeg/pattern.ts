/** Patterns as immutable trees, which share their parts, and the operators that build them. */
import type { LuaValue, NativeApi } from '@perilune/vm/native';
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
  /** Roughly, the number of nodes when written out in full, without those of rules. */
  readonly size: number;
  /** What it counts toward the memory limit: about the bytes of the original's copy, with its rules. */
  readonly weight: number;
  /** Whether it has references that no grammar has bound. */
  readonly open: boolean;
  readonly facts: Facts;
};

/** How a pattern can begin. Before anything that is in neither set, it simply fails. */
export interface Head {
  /** What it may consume first, or call Lua in front of. */
  readonly takes: ByteSet;
  /** What it may succeed in front of, consuming nothing. */
  readonly passes: ByteSet;
  /** Whether it may call Lua before it has consumed anything. */
  readonly calls: boolean;
}

/** What analysis.ts has found out about a pattern so far. */
export interface Facts {
  isNullable: boolean | undefined;
  neverFails: boolean | undefined;
  failsOnlyAtHead: boolean | undefined;
  head: Head | undefined;
}

export type Limits = Pick<NativeApi, 'spend' | 'reserve'>;

/** Something is wrong with a pattern or a match. It becomes a Lua error at the module's edge. */
export class PatternError extends Error {}

const LARGEST_PATTERN = 20_000_000;
export const NODE_BYTES = 16;

export function checkSize(size: number): void {
  if (size > LARGEST_PATTERN) throw new PatternError('pattern too large');
}

export function childrenOf(form: Form): readonly Pattern[] {
  return 'items' in form ? form.items : 'body' in form ? [form.body] : [];
}

/** @param extra the bytes that it holds besides its children */
export function make(form: Form, extra = 0): Pattern {
  let size = 1;
  let weight = NODE_BYTES + extra;
  let open = form.kind === 'reference';
  for (const child of childrenOf(form)) {
    size += child.size;
    weight += child.weight;
    open ||= child.open;
  }
  if (form.kind === 'repeat' && form.most !== Infinity) size *= form.most;
  return measured(form, size, weight, open);
}

function measured(
  form: Form & { size?: number; weight?: number; open?: boolean; facts?: Facts },
  size: number,
  weight: number,
  open: boolean,
): Pattern {
  checkSize(size);
  form.size = size;
  form.weight = weight;
  form.open = open;
  form.facts = { isNullable: undefined, neverFails: undefined, failsOnlyAtHead: undefined, head: undefined };
  return form as Pattern;
}

export const SUCCEED = make({ kind: 'succeed' });
export const FAIL = make({ kind: 'fail' });

export function oneOf(set: ByteSet): Pattern {
  return make({ kind: 'set', set });
}

export function literal(text: string): Pattern {
  if (text.length > 1) return make({ kind: 'literal', text }, text.length);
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

/** Long chains stay flat, so that nothing recurses along them. */
function join(kind: 'sequence' | 'choice', left: Pattern, right: Pattern): Pattern {
  const items = (left.kind === kind ? left.items : [left]).concat(right.kind === kind ? right.items : [right]);
  return measured({ kind, items }, left.size + right.size, left.weight + right.weight, left.open || right.open);
}

export function sequence(left: Pattern, right: Pattern): Pattern {
  if (left === FAIL || right === SUCCEED) return left;
  if (left === SUCCEED) return right;
  return join('sequence', left, right);
}

export function choice(left: Pattern, right: Pattern): Pattern {
  if (left.kind === 'set' && right.kind === 'set') return oneOf(left.set | right.set);
  if (right === FAIL) return left;
  if (left === FAIL) return right;
  return join('choice', left, right);
}

export function not(body: Pattern): Pattern {
  return make({ kind: 'not', body });
}

export function difference(left: Pattern, right: Pattern): Pattern {
  return left.kind === 'set' && right.kind === 'set' ? oneOf(left.set & ~right.set) : sequence(not(right), left);
}

/** At least `count` times or, for a negative count, at most that many. */
export function repetition(limits: Limits, body: Pattern, count: number): Pattern {
  if (count < 0) return make({ kind: 'repeat', body, most: -count });
  const loop = make({ kind: 'repeat', body, most: Infinity });
  checkSize(count * body.size);
  limits.reserve(count * body.weight);
  limits.spend(count);
  return count === 0 ? loop : make({ kind: 'sequence', items: [...new Array<Pattern>(count).fill(body), loop] });
}

export function captured(body: Pattern, capture: Capture): Pattern {
  return make({ kind: 'capture', body, capture }, capture.parts.length * NODE_BYTES);
}

/** Splits a replacement string into its text and the numbers that follow `%`. */
export function template(limits: Limits, text: string): Capture {
  const parts = Array.from(text.matchAll(/%([^]?)|[^%]+/g), ([whole, escaped], index) => {
    limits.spend(1 + (whole.length >> 4));
    limits.reserve(index * NODE_BYTES);
    if (escaped === undefined) return whole;
    return /\d/.test(escaped) ? Number(escaped) : escaped || '\0';
  });
  return new Capture(CaptureKind.Template, text, parts);
}
