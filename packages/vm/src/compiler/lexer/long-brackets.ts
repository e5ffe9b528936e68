/** `[==[ ... ]==]`, and comments, which may be in such brackets. */
import { Char, endOfMatch } from './characters';
import { endOfLine } from './lines';

const EQUAL_SIGNS = /=*/y;

/** Where the equal signs end that follow the `[` at `start`. A second `[` there opens long brackets. */
export function endOfLevel(text: string, start: number): number {
  return text.charCodeAt(start + 1) === Char.Equal ? endOfMatch(EQUAL_SIGNS, text, start + 1) : start + 1;
}

/** The length of the opening long bracket at `start`, or 0 if there is none. */
export function openerLength(text: string, start: number): number {
  if (text.charCodeAt(start) !== Char.OpenBracket) return 0;
  const end = endOfLevel(text, start);
  return text.charCodeAt(end) === Char.OpenBracket ? end + 1 - start : 0;
}

/** The position after the bracket that closes the one at `start`, or -1 if none does. */
export function endOfLongBrackets(text: string, start: number, length: number): number {
  const closer = text.indexOf(`]${'='.repeat(length - 2)}]`, start + length);
  return closer < 0 ? -1 : closer + length;
}

/** The position after the comment whose dashes are at `start`, or -1 if it is never closed. */
export function endOfComment(text: string, start: number): number {
  const length = openerLength(text, start + 2);
  return length === 0 ? endOfLine(text, start + 2) : endOfLongBrackets(text, start + 2, length);
}
