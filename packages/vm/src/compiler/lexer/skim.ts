import { Char } from './characters';
import { endOfComment, endOfLongBrackets, openerLength } from './long-brackets';
import { PROGRESS_STEP, type Source } from './source';

const MAX_DEPTH = 1000;

/** 1 for each byte that opens or closes a constructor, or may open what can hide a brace. */
const MATTERS = new Uint8Array(256);
for (const code of [Char.OpenBrace, Char.CloseBrace, Char.Quote, Char.DoubleQuote, Char.Minus, Char.OpenBracket])
  MATTERS[code] = 1;

/**
 * Finds the brace that closes a constructor, much faster than the lexer could, and checks nothing on the way.
 * @param position lies between two tokens of the constructor itself
 * @param closers learns where the nested constructors close that are longer than `large`, by where they open
 * @returns the position of the brace, or the end of the text
 */
export function skimToClosingBrace(
  source: Source,
  position: number,
  large: number,
  closers: Map<number, number>,
): number {
  const { text } = source;
  const openers: number[] = [];
  let nextReport = position + PROGRESS_STEP;
  while (position >= 0 && position < text.length) {
    const stop = Math.min(nextReport, text.length);
    let code = text.charCodeAt(position++);
    while (MATTERS[code] === 0 && position < stop) code = text.charCodeAt(position++);
    switch (code) {
      case Char.OpenBrace:
        // The parser gives up long before this depth.
        if (openers.push(position - 1) > MAX_DEPTH) position = text.length;
        break;
      case Char.CloseBrace: {
        const opener = openers.pop();
        if (opener === undefined) return position - 1;
        if (position - opener > large) closers.set(opener, position - 1);
        break;
      }
      case Char.Quote:
      case Char.DoubleQuote:
        position = endOfQuotes(text, position, code);
        break;
      case Char.Minus:
        if (text.charCodeAt(position) === Char.Minus) position = endOfComment(text, position - 1);
        break;
      case Char.OpenBracket: {
        const length = openerLength(text, position - 1);
        if (length > 0) position = endOfLongBrackets(text, position - 1, length);
        break;
      }
    }
    if (position >= nextReport) {
      // These bytes are yet to be consumed, but the listener may be watching the time.
      source.reportProgress(0);
      nextReport = position + 16 * PROGRESS_STEP;
    }
  }
  for (const opener of openers) closers.set(opener, text.length);
  return text.length;
}

function endOfQuotes(text: string, position: number, quote: number): number {
  while (position < text.length) {
    const code = text.charCodeAt(position++);
    if (code === quote) break;
    if (code === Char.Backslash) position++;
  }
  return position;
}
