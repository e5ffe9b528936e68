/** A forgiving view of Lua's tokens, for text that is still being typed. */
import type { Palette } from './palette';

const CONSTANTS = ['nil', 'true', 'false'];
export const KEYWORDS: readonly string[] = [
  ...CONSTANTS,
  ...'and break do else elseif end for function goto if in local not or repeat return then until while'.split(' '),
];

export const isName = (text: string): boolean => /^[A-Za-z_]\w*$/.test(text) && !KEYWORDS.includes(text);

export interface Token {
  readonly kind: 'comment' | 'string' | 'number' | 'keyword' | 'constant' | 'name';
  readonly start: number;
  readonly end: number;
}

/** A string or comment that is not closed runs to the end. */
const TOKEN_PATTERNS = {
  comment: String.raw`--\[(?<commentLevel>=*)\[[^]*?(?:\]\k<commentLevel>\]|$)|--[^\n]*`,
  string: String.raw`\[(?<level>=*)\[[^]*?(?:\]\k<level>\]|$)|(?<quote>["'])(?:\\z\s*|\\[^]?|[^\\\n])*?(?:\k<quote>|$|(?=\n))`,
  number: String.raw`0[xX](?:[pP][+-]|[\w.])*|(?<!\.)\.?\d(?:[eE][+-]|[\w.])*|\d+`,
  name: String.raw`[A-Za-z_]\w*`,
};

/** The tokens other than punctuation. */
export function tokensOf(text: string): Token[] {
  const kinds = Object.keys(TOKEN_PATTERNS) as (keyof typeof TOKEN_PATTERNS)[];
  const pattern = new RegExp(kinds.map((kind) => `(?<${kind}>${TOKEN_PATTERNS[kind]})`).join('|'), 'g');
  return [...text.matchAll(pattern)].map(({ 0: token, index: start, groups }) => {
    const matched = kinds.find((kind) => groups?.[kind] !== undefined) ?? 'name';
    const kind = CONSTANTS.includes(token) ? 'constant' : KEYWORDS.includes(token) ? 'keyword' : matched;
    return { kind, start, end: start + token.length };
  });
}

/** Colours a line. `before` holds the earlier lines of its entry, in which a string or comment may have begun. */
export function highlight(before: string, line: string, palette: Palette): string {
  const text = before + line;
  let painted = '';
  let done = before.length;
  for (const { kind, start, end } of tokensOf(text)) {
    if (end <= done || kind === 'name') continue;
    painted += text.slice(done, start) + palette[kind](text.slice(Math.max(start, done), end));
    done = end;
  }
  return painted + text.slice(done);
}
