/** A token of one character is that character's code, whether or not it is listed here. */
export const enum Token {
  Hash = 35,
  Percent = 37,
  Ampersand = 38,
  OpenParen = 40,
  CloseParen = 41,
  Star = 42,
  Plus = 43,
  Comma = 44,
  Minus = 45,
  Dot = 46,
  Slash = 47,
  Colon = 58,
  Semicolon = 59,
  Less = 60,
  Assign = 61,
  Greater = 62,
  OpenBracket = 91,
  CloseBracket = 93,
  Caret = 94,
  OpenBrace = 123,
  Bar = 124,
  CloseBrace = 125,
  Tilde = 126,

  And = 256,
  Break,
  Do,
  Else,
  Elseif,
  End,
  False,
  For,
  Function,
  Goto,
  If,
  In,
  Local,
  Nil,
  Not,
  Or,
  Repeat,
  Return,
  Then,
  True,
  Until,
  While,

  DoubleSlash,
  Concat,
  Ellipsis,
  Equal,
  GreaterEqual,
  LessEqual,
  NotEqual,
  ShiftLeft,
  ShiftRight,
  DoubleColon,

  EndOfFile,
  Float,
  Integer,
  Name,
  String,
}

/** How the tokens from `Token.And` on are written, in their order. */
const SPELLINGS = (
  'and break do else elseif end false for function goto if in local nil not or repeat return then true until while ' +
  '// .. ... == >= <= ~= << >> :: <eof> <number> <integer> <name> <string>'
).split(' ');

export function spelling(token: Token): string {
  return token < Token.And ? String.fromCharCode(token) : SPELLINGS[token - Token.And];
}

/** A kind of token as messages name it. */
export function describeToken(token: Token): string {
  return token < Token.EndOfFile ? `'${spelling(token)}'` : spelling(token);
}

/** The characters that the lexer looks for and that are not tokens. */
export const enum Char {
  Tab = 9,
  LineFeed = 10,
  Return = 13,
  Space = 32,
  DoubleQuote = 34,
  Quote = 39,
  Zero = 48,
  Nine = 57,
  Backslash = 92,
  Underscore = 95,
  LowerA = 97,
  LowerE = 101,
  LowerF = 102,
  LowerP = 112,
  LowerX = 120,
  LowerZ = 122,
  /** The bit that turns a capital letter into a small one. */
  LowerCaseBit = 1 << 5,
}

export function isDigit(code: number): boolean {
  return code >= Char.Zero && code <= Char.Nine;
}

export function isLetter(code: number): boolean {
  const lower = code | Char.LowerCaseBit;
  return (lower >= Char.LowerA && lower <= Char.LowerZ) || code === Char.Underscore;
}

/** The value of a hexadecimal digit, or -1. */
export function hexValue(code: number): number {
  if (isDigit(code)) return code - Char.Zero;
  const lower = code | Char.LowerCaseBit;
  return lower >= Char.LowerA && lower <= Char.LowerF ? lower - Char.LowerA + 10 : -1;
}
