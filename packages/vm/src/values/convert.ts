/** Lua's coercions between strings, integers and floats. */
import { formatFloat } from '../numbers/format';
import { parseNumeral } from '../numbers/parse';
import { meter, workOfBytes } from './meter';
import { doubleToInteger, float, integer, isNumber, LuaFloat } from './value';
import type { LuaInteger, LuaNumber, LuaValue } from './value';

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
  const parsed = parseNumeral(text);
  if (parsed === undefined) return undefined;
  return typeof parsed === 'bigint' ? integer(parsed) : float(parsed);
}

/** A number as it is, or the number that a string spells. */
export function toNumber(value: LuaValue): LuaNumber | undefined {
  if (isNumber(value)) return value;
  return typeof value === 'string' ? stringToNumber(value) : undefined;
}

/** The integer equal to a number, if there is one. */
export function numberToInteger(value: LuaNumber): LuaInteger | undefined {
  if (typeof value === 'number') return Number.isInteger(value) ? value : undefined;
  return typeof value === 'bigint' ? value : doubleToInteger(value.value);
}

/** The integer equal to a number or numeric string, if there is one. */
export function toInteger(value: LuaValue): LuaInteger | undefined {
  const number = toNumber(value);
  return number === undefined ? undefined : numberToInteger(number);
}

export function numberToString(value: LuaNumber): string {
  if (value instanceof LuaFloat) return formatFloat(value.value);
  return typeof value === 'bigint' || Number.isInteger(value) ? `${value}` : formatFloat(value);
}

/** A string as it is, or a number written out. */
export function toText(value: LuaValue): string | undefined {
  if (typeof value === 'string') return value;
  return isNumber(value) ? numberToString(value) : undefined;
}
