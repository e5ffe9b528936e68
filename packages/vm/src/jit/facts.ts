/**
 * What the JIT knows about a register at a point of the code, and how the register is held there. Register n is
 * the JavaScript variable `rn`, with `hn` or `fn` beside it in two of the forms.
 */
import { only, Type, typeOf } from '../code/types';
import type { Shape } from '../values/shape';
import { MAX_SAFE } from '../values/value';
import type { LuaValue } from '../values/value';

export const enum Form {
  /** A canonical Lua value. A safe integer is a plain number, so this is also its unboxed form. */
  Value,
  /** A float as a plain number, integral or not. */
  Float,
  /** A safe integer or a float as a plain number; `fn` is true for a float. */
  Mixed,
  /** Any integer, as two int32 halves: `rn` and the high one, `hn`. */
  Long,
  /** An open-ended run of values, as an array. */
  Run,
}

export interface Fact {
  readonly form: Form;
  readonly types: number;
  /** The bounds of the value, if it is a safe integer. */
  readonly min: number;
  readonly max: number;
  /** A known value is written out where it is used, and its variables hold nothing. */
  readonly isConstant: boolean;
  readonly value: LuaValue;
  /** The shape of a table. Anything that may add a key makes the JIT forget it. */
  readonly shape: Shape | undefined;
  /** Whether the value is a table with no `__newindex`. Forgotten along with the shape. */
  readonly assignable: boolean;
}

/** By register; nothing for one that is dead, or that compiled code leaves in its frame. */
export type Facts = (Fact | undefined)[];

export const MIN_INT32 = -2147483648;
export const MAX_INT32 = 2147483647;
export const MAX_UINT32 = 4294967295;

function make(
  form: Form,
  types: number,
  min: number,
  max: number,
  isConstant: boolean,
  value: LuaValue,
  shape?: Shape,
  assignable = false,
): Fact {
  return { form, types, min, max, isConstant, value, shape, assignable };
}

/** A value of some types, about which nothing more is known. */
export function typed(types: number, form = Form.Value): Fact {
  const bound = types & Type.Wide ? MAX_SAFE : types & Type.Int32 ? MAX_INT32 : -Infinity;
  return make(form, types, bound === MAX_INT32 ? MIN_INT32 : -bound, bound, false, undefined);
}

export function ranged(min: number, max: number): Fact {
  const types = min >= MIN_INT32 && max <= MAX_INT32 ? Type.Int32 : Type.Safe;
  return make(Form.Value, types, Math.max(min, -MAX_SAFE), Math.min(max, MAX_SAFE), false, undefined);
}

export function constant(value: LuaValue): Fact {
  const types = typeOf(value);
  const form = types === Type.Float ? Form.Float : types === Type.Big ? Form.Long : Form.Value;
  const isSafe = (types & Type.Safe) !== 0;
  return make(form, types, isSafe ? (value as number) : Infinity, isSafe ? (value as number) : -Infinity, true, value);
}

/** The same value, now known to be a table, with what is known of its layout. */
export function asTable(fact: Fact, shape: Shape | undefined, assignable: boolean): Fact {
  return make(Form.Value, Type.Table, Infinity, -Infinity, fact.isConstant, fact.value, shape, assignable);
}

/** The same value, now known to have one of some types. */
export function narrowed(fact: Fact, types: number): Fact {
  if (fact.isConstant || (fact.types & ~types) === 0) return fact;
  const bounds = typed(fact.types & types);
  return make(
    fact.form,
    bounds.types,
    Math.max(fact.min, bounds.min),
    Math.min(fact.max, bounds.max),
    false,
    undefined,
  );
}

export const ANY = typed(Type.Any);
export const NIL = constant(undefined);
export const FLOAT = typed(Type.Float, Form.Float);
export const MIXED = typed(Type.Safe | Type.Float, Form.Mixed);
export const LONG = typed(Type.Integer, Form.Long);
export const RUN = typed(Type.Any, Form.Run);

export function isSafeInteger(fact: Fact): boolean {
  return fact.form === Form.Value && only(fact.types, Type.Safe);
}

function commonForm(a: Fact, b: Fact): Form {
  if (a.form === b.form) return a.form;
  const fits = (form: Form, fact: Fact): boolean =>
    fact.form === form || isSafeInteger(fact) || (form === Form.Mixed && fact.form === Form.Float);
  if (fits(Form.Mixed, a) && fits(Form.Mixed, b)) return Form.Mixed;
  return fits(Form.Long, a) && fits(Form.Long, b) ? Form.Long : Form.Value;
}

/**
 * What holds where two paths meet. Gives `known` itself if it already covers `other`.
 * @param widens whether bounds that move jump to the next round one, so that a loop soon settles
 */
export function merge(known: Fact, other: Fact, widens: boolean): Fact {
  if (known === other) return known;
  const form = commonForm(known, other);
  const types = known.types | other.types;
  const isConstant = known.isConstant && other.isConstant && Object.is(known.value, other.value);
  const shape = known.shape === other.shape ? known.shape : undefined;
  const assignable = known.assignable && other.assignable;
  let min = Math.min(known.min, other.min);
  let max = Math.max(known.max, other.max);
  if (widens && min < known.min) min = min >= 0 ? 0 : min >= MIN_INT32 ? MIN_INT32 : -MAX_SAFE;
  if (widens && max > known.max) max = max <= MAX_INT32 ? MAX_INT32 : max <= MAX_UINT32 ? MAX_UINT32 : MAX_SAFE;
  const same =
    form === known.form &&
    types === known.types &&
    min === known.min &&
    max === known.max &&
    isConstant === known.isConstant &&
    shape === known.shape &&
    assignable === known.assignable;
  return same
    ? known
    : make(form, types, min, max, isConstant, isConstant ? known.value : undefined, shape, assignable);
}
