/** Lua's coercions between strings, integers and floats. */
import { formatFloat } from '../numbers/format';
import type { Operator } from '../numbers/operators';
import { parseNumeral } from '../numbers/parse';
import { meter, workOfBytes } from './meter';
import { doubleToInteger, float, integer, isNumber, LuaFloat, MIN_INTEGER, toDouble } from './value';
import type { LuaInteger, LuaNumber, LuaValue } from './value';

/** What numbers are in a version of Lua. */
export interface NumberRules {
  /**
   * Without integers, the integer form is only a way to hold a whole float. Either form may then stand for one that is
   * safe, there are no bigints, and a number is cut down wherever an integer is wanted.
   */
  readonly hasIntegers: boolean;
  format(value: number): string;
  /** In the place of the rules for numerals that have integers. */
  parse?(text: string): LuaNumber | undefined;
  /** In the place of the arithmetic that has integers. */
  operate?(operator: Operator, a: LuaNumber, b: LuaNumber): LuaNumber;
}

export const INTEGERS_AND_FLOATS: NumberRules = { hasIntegers: true, format: formatFloat };

/** Those of the state that is running. */
let rules = INTEGERS_AND_FLOATS;

/** Gives the rules that held before. */
export function switchNumberRules(next: NumberRules): NumberRules {
  const previous = rules;
  rules = next;
  return previous;
}

/** The value of a string of up to 15 decimal digits, or -1: most numerals need none of the full parser. */
function plainDigits(text: string): number {
  if (text.length === 0 || text.length > 15) return -1;
  let value = 0;
  for (let index = 0; index < text.length; index++) {
    const digit = text.charCodeAt(index) - 48;
    if (digit < 0 || digit > 9) return -1;
    value = value * 10 + digit;
  }
  return value;
}

export function stringToNumber(text: string): LuaNumber | undefined {
  const digits = plainDigits(text);
  if (digits >= 0) return digits;
  meter.charge(workOfBytes(text.length));
  if (rules.parse !== undefined) return rules.parse(text);
  const parsed = parseNumeral(text);
  if (parsed === undefined) return undefined;
  return typeof parsed === 'bigint' ? integer(parsed) : float(parsed);
}

/** A number as it is, or the number that a string spells. */
export function toNumber(value: LuaValue): LuaNumber | undefined {
  if (isNumber(value)) return value;
  return typeof value === 'string' ? stringToNumber(value) : undefined;
}

/** A float cut to an integer as the processor does it: one out of range gives the least integer. */
export function truncate(value: number): LuaInteger {
  return doubleToInteger(Math.trunc(value)) ?? MIN_INTEGER;
}

/** The integer equal to a number, if there is one. */
export function numberToInteger(value: LuaNumber): LuaInteger | undefined {
  if (!rules.hasIntegers) return truncate(toDouble(value));
  if (typeof value === 'number') return Number.isInteger(value) ? value : undefined;
  return typeof value === 'bigint' ? value : doubleToInteger(value.value);
}

/** The integer equal to a number or numeric string, if there is one. */
export function toInteger(value: LuaValue): LuaInteger | undefined {
  const number = toNumber(value);
  return number === undefined ? undefined : numberToInteger(number);
}

export function numberToString(value: LuaNumber): string {
  if (value instanceof LuaFloat) return rules.format(value.value);
  if (typeof value === 'bigint' || (value | 0) === value) return `${value}`;
  return Number.isInteger(value) && rules.hasIntegers ? `${value}` : rules.format(value);
}

/** A string as it is, or a number written out. */
export function toText(value: LuaValue): string | undefined {
  if (typeof value === 'string') return value;
  return isNumber(value) ? numberToString(value) : undefined;
}
