import { intern, INTERNED_PER_CHUNK } from '../bytecode/intern';
import type { Variable } from './expression';
import { spelling, Token } from './tokens';

/** A name, keyword or string of a chunk. There is one for each text, so it can carry what is known of that text. */
export interface Word {
  readonly text: string;
  /** A keyword's token, or `Token.Name`. */
  token: Token;
  /** The innermost variable in scope that has this name. */
  variable: Variable | undefined;
  /** Where the last function to use this string keeps it among its constants, or -1. */
  constantIndex: number;
}

const KEYWORDS = new Map<string, Token>();
for (let token = Token.And; token <= Token.While; token++) KEYWORDS.set(spelling(token), token);

export class WordTable {
  private readonly words = new Map<string, Word>();

  get(text: string): Word {
    return this.words.get(text) ?? this.add(this.words.size < INTERNED_PER_CHUNK ? intern(text) : text);
  }

  private add(text: string): Word {
    const word: Word = { text, token: KEYWORDS.get(text) ?? Token.Name, variable: undefined, constantIndex: -1 };
    this.words.set(text, word);
    return word;
  }
}
