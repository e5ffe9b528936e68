/** Checks on the arguments of native functions. Each takes the argument's position, from 1, and throws a Fault. */
import { numberToInteger, toNumber, toText } from '../../values/convert';
import { meter } from '../../values/meter';
import { LuaTable } from '../../values/table';
import { LuaUserdata } from '../../values/userdata';
import { MAX_SAFE, toDouble } from '../../values/value';
import type { LuaInteger, LuaNumber, LuaValue } from '../../values/value';
import { argumentError, argumentTypeError } from '../errors/faults';
import { NOT_INTEGRAL } from '../errors/messages';
import { isFunction } from '../state/functions';
import type { LuaFunction } from '../state/functions';

/** A string, or a number written as one. */
export function checkString(value: LuaValue, position: number): string {
  if (typeof value === 'string') return value;
  const text = toText(value);
  if (text === undefined) throw argumentTypeError(position, 'string');
  return text;
}

export function optionalString<Default>(value: LuaValue, position: number, fallback: Default): string | Default {
  return value === undefined ? fallback : checkString(value, position);
}

/** A number of either kind, or a string that spells one. */
export function checkNumber(value: LuaValue, position: number): LuaNumber {
  if (typeof value === 'number') return value;
  const number = toNumber(value);
  // A numeral has been charged for, but compiled loops over `math` functions seldom look at the fuel.
  if (typeof value === 'string') meter.spend(0);
  if (number === undefined) throw argumentTypeError(position, 'number');
  return number;
}

/** A number, as a double. */
export function checkDouble(value: LuaValue, position: number): number {
  return typeof value === 'number' ? value : toDouble(checkNumber(value, position));
}

/** An exact 64-bit integer. */
export function checkInteger(value: LuaValue, position: number): LuaInteger {
  if (Number.isInteger(value)) return value as number;
  const result = numberToInteger(checkNumber(value, position));
  if (result === undefined) throw argumentError(position, `number ${NOT_INTEGRAL}`);
  return result;
}

/** An integer used as a position or count: one beyond 2^53 is clamped. */
export function checkIndex(value: LuaValue, position: number): number {
  const result = checkInteger(value, position);
  return typeof result === 'number' ? result : result > 0 ? MAX_SAFE : -MAX_SAFE;
}

export function optionalIndex(value: LuaValue, position: number, fallback: number): number {
  return value === undefined ? fallback : checkIndex(value, position);
}

export function checkTable(value: LuaValue, position: number): LuaTable {
  if (value instanceof LuaTable) return value;
  throw argumentTypeError(position, 'table');
}

export function checkFunction(value: LuaValue, position: number): LuaFunction {
  if (isFunction(value)) return value;
  throw argumentTypeError(position, 'function');
}

/** An argument of a variadic function that must be present, even if nil. */
export function checkAny(args: readonly LuaValue[], position: number): LuaValue {
  if (position > args.length) throw argumentError(position, 'value expected');
  return args[position - 1];
}

/** One of a list of strings. */
export function checkOption<Option extends string>(
  value: LuaValue,
  position: number,
  options: readonly Option[],
  fallback?: Option,
): Option {
  const name = value === undefined && fallback !== undefined ? fallback : checkString(value, position);
  if (!options.includes(name as Option)) throw argumentError(position, `invalid option '${name}'`);
  return name as Option;
}

/** The payload of a userdata that wraps an instance of a class. `name` is what messages call the type. */
export function checkUserdata<Payload>(
  value: LuaValue,
  position: number,
  type: abstract new (...args: never[]) => Payload,
  name: string,
): Payload {
  if (value instanceof LuaUserdata && value.payload instanceof type) return value.payload;
  throw argumentTypeError(position, name);
}
