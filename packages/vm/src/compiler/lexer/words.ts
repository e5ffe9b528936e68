import { intern, INTERNED_PER_CHUNK, LONGEST_INTERNED } from '../../bytecode/intern';
import { Kind, LiteralType, type Word } from '../tree/expressions';
import { Token } from './tokens';

/** V8 copies a shorter part of a string. A longer one points into the whole, and keeps it alive. */
const SHORTEST_SLICE = 13;

/** Interning is slow, and chunks have many of their names in common. So the latest short ones are kept. */
const recentlyInterned = new Map<string, string>();
const MAX_RECENT = 4096;
const LONGEST_RECENT = 24;

function interned(text: string): string {
  if (text.length > LONGEST_RECENT) return intern(text);
  let value = recentlyInterned.get(text);
  if (value !== undefined) return value;
  if (recentlyInterned.size === MAX_RECENT) recentlyInterned.clear();
  value = intern(text);
  recentlyInterned.set(value, value);
  return value;
}

/** The one `Word` of a chunk for each name, keyword and string. Its value is never a slice of the source. */
export class Words {
  private readonly words = new Map<string, Word>();

  constructor(private readonly keywords: ReadonlyMap<string, Token>) {}

  get(text: string): Word {
    return this.words.get(text) ?? this.add(text);
  }

  private add(text: string): Word {
    const token = this.keywords.get(text) ?? Token.Name;
    let value = text;
    // V8 has only one copy of each string of one byte.
    if (text.length > 1 && text.length <= LONGEST_INTERNED && this.words.size < INTERNED_PER_CHUNK)
      value = interned(text);
    else if (text.length >= SHORTEST_SLICE) value = [text[0], text.slice(1)].join('');
    const word: Word = { kind: Kind.Literal, type: LiteralType.String, value, token, variable: undefined, slot: 0 };
    this.words.set(value, word);
    return word;
  }
}
