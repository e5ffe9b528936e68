/**
 * Sets of types, as the interpreter records them and the JIT reasons about them. An instruction's `seen` packs
 * three: its result, and its operands b and c.
 */
import { LuaTable } from '../values/table';
import { LuaFloat } from '../values/value';
import type { LuaValue } from '../values/value';

export const enum Type {
  None = 0,
  Nil = 1,
  Boolean = 2,
  Int32 = 4,
  /** A safe integer beyond 32 bits. */
  Wide = 8,
  /** An integer that needs a bigint. */
  Big = 16,
  Float = 32,
  String = 64,
  Table = 128,
  Function = 256,
  /** Userdata and threads. */
  Other = 512,
  Safe = Int32 | Wide,
  Integer = Safe | Big,
  Number = Integer | Float,
  Object = Table | Function | Other,
  Any = 1023,
}

export const B_SHIFT = 10;
export const C_SHIFT = 20;

export function typeOf(value: LuaValue): Type {
  if (typeof value === 'number') {
    if ((value | 0) === value) return Type.Int32;
    return Number.isInteger(value) ? Type.Wide : Type.Float;
  }
  if (typeof value === 'string') return Type.String;
  if (typeof value === 'object') {
    if (value instanceof LuaTable) return Type.Table;
    if (value instanceof LuaFloat) return Type.Float;
    return value.type === 'function' ? Type.Function : Type.Other;
  }
  if (value === undefined) return Type.Nil;
  return typeof value === 'boolean' ? Type.Boolean : Type.Big;
}

/**
 * A set with the type of one more result. All that the JIT asks of results is whether they are numbers and may be nil,
 * so once there has been an object, others are not told apart.
 */
export function withResult(seen: number, value: LuaValue): number {
  if (typeof value === 'object' && (seen & Type.Object) !== 0) return seen;
  return seen | (typeof value === 'string' ? Type.String : typeOf(value));
}

/** Whether a set is not empty and has nothing outside `allowed`. */
export function only(types: number, allowed: number): boolean {
  return types !== 0 && (types & ~allowed) === 0;
}
