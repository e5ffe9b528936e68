/**
 * Lua 5.1 and 5.2 have only floats. Whole ones are still held as integers, so that loops and indices are as fast as in
 * later versions. An operation leaves that form where it could not hold the result: beyond 2^53, and for -0.
 */
import { formatGeneral } from '../../numbers/format';
import { onFloats, Operator } from '../../numbers/operators';
import { parseNumeral } from '../../numbers/parse';
import type { NumberRules } from '../../values/convert';
import { float, toDouble } from '../../values/value';
import type { LuaNumber } from '../../values/value';

/** A float, in the integer form if that can hold it. */
export function held(value: number): LuaNumber {
  if ((value | 0) === value) return value !== 0 || 1 / value > 0 ? value | 0 : float(value);
  return Number.isSafeInteger(value) ? value : float(value);
}

function operate(operator: Operator, a: LuaNumber, b: LuaNumber): LuaNumber {
  const x = toDouble(a);
  const y = toDouble(b);
  const result = operator === Operator.Modulo ? x - Math.floor(x / y) * y : onFloats(operator, x, y);
  const keepsForm = operator !== Operator.Divide && operator !== Operator.Power;
  return keepsForm && Number.isInteger(a) && Number.isInteger(b) ? held(result) : float(result);
}

/** A numeral as C's `strtod` reads it, but for the names of infinity and NaN. */
export function parseFloatNumeral(text: string): LuaNumber | undefined {
  // With an exponent, neither a long hexadecimal numeral nor -0 is taken for an integer.
  const [, whole, hexadecimal] = /^[ \t-\r]*([-+]?(?:(0[xX][\da-fA-F]+)|\d+))[ \t-\r]*$/.exec(text) ?? [];
  const parsed = parseNumeral(whole === undefined ? text : whole + (hexadecimal === undefined ? 'e0' : 'p0'));
  return parsed === undefined ? undefined : held(Number(parsed));
}

export function onlyFloats(parse: NumberRules['parse']): NumberRules {
  return { hasIntegers: false, format: (value) => formatGeneral(value, 14), parse, operate };
}

/** The sum of the two halves of a float, as a signed 32-bit integer. */
export function createHalvesAdder(): (value: number) => number {
  const whole = new Float64Array(1);
  const halves = new Int32Array(whole.buffer);
  return (value) => {
    whole[0] = value;
    return (halves[0] + halves[1]) | 0;
  };
}
