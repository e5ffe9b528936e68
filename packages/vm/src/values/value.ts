/**
 * Lua values in JavaScript. Every value has one canonical form, so `===` is raw equality but for floats in boxes.
 *
 *     nil, booleans   undefined, booleans
 *     integer         a number when it is a safe integer (never -0), else a bigint
 *     float           a number when it is not integral (NaN and the infinities too), else a LuaFloat
 *     string          a string with one byte per character
 *     the rest        a LuaObject
 *
 * `null` is never a value: calls use it as their signal.
 */
export type LuaValue = undefined | boolean | number | bigint | string | LuaFloat | LuaObject;
export type LuaInteger = number | bigint;
export type LuaNumber = number | bigint | LuaFloat;
export type TypeName = 'nil' | 'boolean' | 'number' | 'string' | 'table' | 'function' | 'userdata' | 'thread';

/** A value with identity: a table, function, userdata or thread. */
export interface LuaObject {
  readonly type: 'table' | 'function' | 'userdata' | 'thread';
  /** In its low MARK_BITS, the number of the last mark pass that reached this object; above them, its hash. */
  mark: number;
}

/** A float with an integral value, which a plain number would make an integer. Immutable. */
export class LuaFloat {
  // Starting from a fraction makes V8 lay the field out as a double once and for all.
  readonly value: number = 0.5;

  constructor(value: number) {
    this.value = value;
  }

  get type(): 'number' {
    return 'number';
  }
}

export const MARK_BITS = 9;

export const MAX_SAFE = 9007199254740991;
export const MAX_INTEGER = 9223372036854775807n;
export const MIN_INTEGER = -9223372036854775808n;
export const TWO_TO_32 = 4294967296;
export const TWO_TO_63 = 9223372036854775808;

/** The longest string that V8 can hold, less a margin. */
export const MAX_STRING_LENGTH = 536870000;

/** The Lua float with this value. */
export function float(value: number): number | LuaFloat {
  return Number.isInteger(value) ? new LuaFloat(value) : value;
}

/** The Lua integer that `value` wraps around to. */
export function integer(value: bigint): LuaInteger {
  const wrapped = BigInt.asIntN(64, value);
  return wrapped >= -9007199254740991n && wrapped <= 9007199254740991n ? Number(wrapped) : wrapped;
}

export function isInteger(value: LuaValue): value is LuaInteger {
  return Number.isInteger(value) || typeof value === 'bigint';
}

export function isFloat(value: LuaValue): boolean {
  return typeof value === 'number' ? !Number.isInteger(value) : value instanceof LuaFloat;
}

export function isNumber(value: LuaValue): value is LuaNumber {
  return typeof value === 'number' || value instanceof LuaFloat || typeof value === 'bigint';
}

export function isObject(value: LuaValue): value is LuaObject {
  return typeof value === 'object' && !(value instanceof LuaFloat);
}

export function isTruthy(value: LuaValue): boolean {
  return value !== undefined && value !== false;
}

/** The nearest double to a Lua number. */
export function toDouble(value: LuaNumber): number {
  return typeof value === 'number' ? value : typeof value === 'bigint' ? Number(value) : value.value;
}

/** The Lua integer equal to a double, if there is one. */
export function doubleToInteger(value: number): LuaInteger | undefined {
  if (Number.isSafeInteger(value)) return value + 0;
  return Number.isInteger(value) && value >= -TWO_TO_63 && value < TWO_TO_63 ? BigInt(value) : undefined;
}

/** A number as the JavaScript number or bigint that compares exactly as it does. */
export function comparable(value: LuaNumber): number | bigint {
  return typeof value === 'object' ? value.value : value;
}

export function rawEquals(left: LuaValue, right: LuaValue): boolean {
  if (left === right) return true;
  if (!(left instanceof LuaFloat || right instanceof LuaFloat) || !isNumber(left) || !isNumber(right)) return false;
  const x = comparable(left);
  const y = comparable(right);
  return x <= y && x >= y;
}

export function typeName(value: LuaValue): TypeName {
  if (typeof value === 'object') return value.type;
  if (typeof value === 'string') return 'string';
  if (value === undefined) return 'nil';
  return typeof value === 'boolean' ? 'boolean' : 'number';
}
