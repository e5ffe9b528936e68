/**
 * Turns a pattern into a regular expression, which V8 runs as machine code. Both backtrack in the same order, so they
 * find the same match. But nothing can interrupt a regular expression, so one is used only on subjects short enough
 * that its worst case is over soon.
 */
import { END } from './byte-set';
import type { ByteSet } from './byte-set';
import { Capture, Kind } from './pattern';
import type { Item, Pattern } from './pattern';

/** The most steps that one search may take at worst. */
const MOST_STEPS = 1 << 26;
const LONGEST_SOURCE = 4000;

export class Translation {
  readonly longestSubject: number;

  /** At worst, a search takes `factor * length ** degree` steps. */
  constructor(
    readonly expression: RegExp,
    private readonly factor: number,
    private readonly degree: number,
  ) {
    this.longestSubject = Math.floor((MOST_STEPS / factor) ** (1 / degree)) | 0;
  }

  worstCase(length: number): number {
    let steps = this.factor;
    for (let power = 0; power < this.degree; power++) steps *= length;
    return steps;
  }
}

function escapeByte(byte: number): string {
  return `\\x${byte.toString(16).padStart(2, '0')}`;
}

/** The ranges of a set, as they are written between brackets. */
function ranges(set: ByteSet): string {
  let text = '';
  for (let start = set.indexOf(1); start >= 0;) {
    const end = set.indexOf(0, start);
    text += `${escapeByte(start)}-${end === END ? '\\uffff' : escapeByte(end - 1)}`;
    start = set.indexOf(1, end);
  }
  return text;
}

function translateItem({ kind, operand, text, set }: Item): string | undefined {
  const members = set === undefined ? '' : ranges(set);
  switch (kind) {
    case Kind.Done:
      return '';
    case Kind.Literal:
      return text.replace(/\W/g, (character) => escapeByte(character.charCodeAt(0)));
    case Kind.Single:
      return `[${members}]`;
    case Kind.Optional:
      return `[${members}]?`;
    case Kind.Greedy:
      return `[${members}]${operand === 0 ? '*' : '+'}`;
    case Kind.Lazy:
      return `[${members}]*?`;
    case Kind.Boundary:
      return operand % 2 === 0 ? '(' : ')';
    case Kind.Frontier:
      // Beyond either end of the subject, a frontier sees a zero byte.
      return set?.[0] === 0 ? `(?<![${members}])(?=[${members}])` : `(?<=[^${members}])(?![^${members}])`;
    case Kind.End:
      return '$';
    default:
      return undefined;
  }
}

/** Needs to know which items are possessive. */
export function translate({ items, captures, anchored }: Pattern): Translation | undefined {
  if (captures.some((capture) => capture !== Capture.Text)) return undefined;
  const pieces = items.map(translateItem);
  const source = pieces.join('');
  if (pieces.includes(undefined) || source.length > LONGEST_SOURCE) return undefined;
  let factor = items.length;
  let choices = anchored ? 0 : 1;
  let degree = 1;
  for (const { kind, possessive, next } of items) {
    if (kind === Kind.Optional && !possessive) factor *= 2;
    if (kind !== Kind.Greedy && kind !== Kind.Lazy) continue;
    // A run that only the end of the pattern follows is scanned once.
    if (!endsPattern(next)) degree = choices + 1;
    if (!possessive) choices++;
  }
  return factor > MOST_STEPS ? undefined : new Translation(new RegExp(source, anchored ? 'y' : 'g'), factor, degree);
}

function endsPattern(item: Item): boolean {
  return item.kind === Kind.Boundary ? endsPattern(item.next) : item.kind === Kind.Done;
}
