/** Parses the format of `string.format`. A flaw is kept with its directive, and raised when that is reached. */
import { accountForParts } from '../../values/meter';

export class Directive {
  /** The conversion's letter, or nothing if the directive is flawed whatever its argument. */
  conversion = '';
  flaw: string | undefined = undefined;
  /** Whether anything stands between the `%` and the letter. */
  modified = false;
  leftAligned = false;
  zeroPadded = false;
  alternate = false;
  /** What goes before a number that is not negative. */
  plus = '';
  width = 0;
  /** -1 if there is none. */
  precision = -1;

  /** @param before the text between the previous directive and this one */
  constructor(readonly before: string) {}
}

export interface Format {
  readonly directives: readonly Directive[];
  /** The text after the last directive. */
  readonly after: string;
}

const FLOAT_MODIFIERS = /^[-+ #0]*([1-9]\d?)?(\.\d{0,2})?$/;
const SIGNED_MODIFIERS = /^[-+ 0]*([1-9]\d?)?(\.\d{0,2})?$/;
const RADIX_MODIFIERS = /^[-#0]*([1-9]\d?)?(\.\d{0,2})?$/;
const WIDTH_ONLY = /^-*([1-9]\d?)?$/;

/** The modifiers that each conversion allows, where they are checked. */
const ALLOWED: Readonly<Record<string, RegExp | undefined>> = {
  a: FLOAT_MODIFIERS,
  A: FLOAT_MODIFIERS,
  c: WIDTH_ONLY,
  d: SIGNED_MODIFIERS,
  e: FLOAT_MODIFIERS,
  E: FLOAT_MODIFIERS,
  f: FLOAT_MODIFIERS,
  g: FLOAT_MODIFIERS,
  G: FLOAT_MODIFIERS,
  i: SIGNED_MODIFIERS,
  o: RADIX_MODIFIERS,
  p: WIDTH_ONLY,
  q: /^$/,
  s: /^-*([1-9]\d?)?(\.\d{0,2})?$/,
  u: /^[-0]*([1-9]\d?)?(\.\d{0,2})?$/,
  x: RADIX_MODIFIERS,
  X: RADIX_MODIFIERS,
};

const DIRECTIVE_BYTES = 64;
const LONGEST_MODIFIERS = 20;
const MOST_FLAGS = 5;
const CHECKED_MODIFIERS = /[-+ #\d.]*/y;
const MODIFIERS = /([-+ #0]*)(\d{0,2})(?:\.(\d{0,2}))?/y;

function matchAt(expression: RegExp, source: string, offset: number): RegExpExecArray {
  expression.lastIndex = offset;
  return expression.exec(source) as RegExpExecArray;
}

/** A character as older versions write it in a message. */
export function showCharacter(character: string): string {
  return character >= ' ' && character <= '~' ? character : `<\\${character.charCodeAt(0) || 0}>`;
}

function check(directive: Directive, modifiers: string, letter: string): void {
  const text = `%${modifiers}${letter === '\0' ? '' : letter}`;
  const allowed = ALLOWED[letter];
  if (modifiers.length > LONGEST_MODIFIERS) directive.flaw = 'invalid format (too long)';
  else if (allowed === undefined) directive.flaw = `invalid conversion '${text}' to 'format'`;
  else if (allowed.test(modifiers)) directive.conversion = letter;
  else if (letter === 'q') directive.flaw = "specifier '%q' cannot have modifiers";
  else {
    directive.flaw = `invalid conversion specification: '${text}'`;
    // The other conversions look at their argument first.
    if (!'aAcp'.includes(letter)) directive.conversion = letter;
  }
}

function checkLoosely(directive: Directive, flags: string, letter: string): void {
  if (flags.length > MOST_FLAGS) directive.flaw = 'invalid format (repeated flags)';
  else if (letter >= '0' && letter <= '9') directive.flaw = 'invalid format (width or precision too long)';
  else if (ALLOWED[letter] !== undefined && letter !== 'p') directive.conversion = letter;
  else directive.flaw = `invalid option '%${showCharacter(letter)}' to 'format'`;
}

/** Fills in a directive from the text after its `%`, and gives the offset at which it ends. */
function parseDirective(directive: Directive, source: string, offset: number, checked: boolean): number {
  const [wellFormed, flags, width, precision] = matchAt(MODIFIERS, source, offset);
  const modifiers = checked ? matchAt(CHECKED_MODIFIERS, source, offset)[0] : wellFormed;
  const letter = source.charAt(offset + modifiers.length);
  if (checked) check(directive, modifiers, letter);
  else checkLoosely(directive, flags, letter);
  directive.modified = modifiers !== '';
  directive.leftAligned = flags.includes('-');
  directive.zeroPadded = flags.includes('0') && !directive.leftAligned;
  directive.alternate = flags.includes('#');
  directive.plus = flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '';
  directive.width = Number(width);
  directive.precision = precision === undefined ? -1 : Number(precision);
  return offset + modifiers.length + 1;
}

export function parseFormat(source: string, checked: boolean): Format {
  const directives: Directive[] = [];
  let text = '';
  let offset = 0;
  let count = 0;
  for (let percent = source.indexOf('%'); percent >= 0; percent = source.indexOf('%', offset)) {
    accountForParts(++count, DIRECTIVE_BYTES);
    text += source.slice(offset, percent);
    if (source[percent + 1] === '%') {
      text += '%';
      offset = percent + 2;
    } else {
      const directive = new Directive(text);
      directives.push(directive);
      text = '';
      offset = parseDirective(directive, source, percent + 1, checked);
    }
  }
  return { directives, after: text + source.slice(offset) };
}
