/** Gets numbers out of canonical values: where a value is produced, if it is going to be computed with, or else where it is used. */
import type { Instruction } from '../code/instruction';
import { bit } from '../code/masks';
import { only, Type } from '../code/types';
import { TWO_TO_32 } from '../values/value';
import { numberLiteral } from './emitter';
import type { Emitter, Operand } from './emitter';
import { ExitKind } from './exits';
import { ANY, FLOAT, Form, isSafeInteger, MAX_INT32, MAX_UINT32, MIN_INT32, narrowed, ranged, typed } from './facts';
import { halvesOf, mixedOf, whole } from './held';
import type { Held } from './held';

/** A place where a float may be found raw, before the canonical value is looked at. */
export interface RawSource {
  readonly condition: string;
  readonly float: string;
}

/** Whether numbers of these types can share one unboxed form. */
export function isUnboxable(types: number): boolean {
  return only(types, Type.Integer) || only(types, Type.Safe | Type.Float);
}

/**
 * A condition that unboxes the variable `value` and holds if its type is among `types`, and the result.
 * @param load an expression to evaluate first, if the raw source does not apply
 */
function unboxing(
  e: Emitter,
  value: string,
  types: number,
  raw?: RawSource,
  load = value,
): [success: string, result: Held] {
  if (only(types, Type.Safe)) {
    const success =
      types & Type.Wide ? `${e.use('isInteger')}(${load})` : `typeof(${load})==="number"&&(${value}|0)===${value}`;
    return [success, whole(value, typed(types | Type.Int32))];
  }
  const low = e.temporary();
  if (types & Type.Big) {
    const high = e.temporary();
    const split = `(${low}=${e.use('halves')}(${value}),${high}=${e.use('highHalf')}(),true)`;
    return [`(typeof(${load})==="bigint"||${e.use('isInteger')}(${value}))&&${split}`, halvesOf(low, high)];
  }
  const isFloat = types === Type.Float ? '' : e.temporary();
  const take = (float: string): string => `(${low}=${float},${isFloat === '' ? '' : `${isFloat}=`}true)`;
  const fractional = `!${e.use('isInteger')}(${low}=+${value})`;
  const plain = `typeof(${load})==="number"&&${isFloat === '' ? fractional : `(${isFloat}=${fractional},true)`}`;
  const boxed = `${value} instanceof ${e.use('LuaFloat')}&&${take(`${value}.value`)}`;
  const success = `${raw === undefined ? '' : `${raw.condition}&&${take(raw.float)}||`}${plain}||${boxed}`;
  return [success, isFloat === '' ? whole(low, FLOAT) : mixedOf(low, isFloat)];
}

/** The types that an operand has or is expected to have. */
export function expectedTypes(e: Emitter, { fact }: Operand, seen: number): number {
  const isSettled = fact.form !== Form.Value || only(fact.types, Type.Safe) || !e.speculates;
  return isSettled ? fact.types : fact.types & seen & Type.Any;
}

/** Whether `numeric` can take an operand. */
export function isNumeric(e: Emitter, operand: Operand, seen: number): boolean {
  return e.speculates && isUnboxable(expectedTypes(e, operand, seen));
}

/** An operand as an unboxed number, behind a guard if need be. */
export function numeric(e: Emitter, given: Operand, seen: number): Held {
  const operand = e.current(given);
  const { fact } = operand;
  const held = e.parts(operand);
  if (fact.form !== Form.Value || isSafeInteger(fact)) return held;
  const types = expectedTypes(e, operand, seen) || Type.Int32;
  const [success, result] = unboxing(e, held.low, types);
  e.guard(`!(${success})`);
  if (isSafeInteger(result.fact)) e.learn(operand, narrowed(fact, result.fact.types));
  return result;
}

export function within({ fact }: Held, low: number, high: number): boolean {
  return isSafeInteger(fact) && fact.min >= low && fact.max <= high;
}

export function isInt32(number: Held): boolean {
  return within(number, MIN_INT32, MAX_INT32);
}

export function isNegativeZero(number: string): string {
  return `${number}===0&&1/${number}<0`;
}

/** A number as a double. */
export function double({ fact, low, high }: Held): string {
  return fact.form === Form.Long ? `(${high}*${TWO_TO_32}+(${low}>>>0))` : low;
}

/** A number as a safe integer, behind a guard if need be. `seen` may narrow it to 32 bits. */
export function safeInteger(e: Emitter, number: Held, seen: number): Held {
  const { fact, low, high } = number;
  const wantsInt32 = (seen & Type.Any) === Type.Int32;
  if (fact.form === Form.Long) {
    e.guard(wantsInt32 ? `${high}!==${low}>>31` : `${high}>=0x200000||${high}<=-0x200000`);
    return wantsInt32 ? whole(low, typed(Type.Int32)) : whole(e.compute(double(number)), typed(Type.Safe));
  }
  if (fact.form !== Form.Value) {
    e.guard(`!${e.use('isSafeInteger')}(${low})`);
    return whole(e.compute(`${low}+0`), typed(Type.Safe));
  }
  if (!wantsInt32 || isInt32(number) || fact.isConstant) return number;
  e.guard(`(${low}|0)!==${low}`);
  return whole(low, ranged(Math.max(fact.min, MIN_INT32), Math.min(fact.max, MAX_INT32)));
}

/** An integer as two halves. */
export function long(e: Emitter, number: Held): Held {
  const { fact, low } = number;
  if (fact.form === Form.Long) return number;
  if (fact.isConstant) return halvesOf(numberLiteral(fact.min | 0), numberLiteral(Math.floor(fact.min / TWO_TO_32)));
  if (isInt32(number)) return halvesOf(low, fact.min >= 0 ? '0' : e.compute(`${low}>>31`));
  const high = within(number, 0, MAX_UINT32) ? '0' : e.compute(`${e.use('floor')}(${low}/${TWO_TO_32})|0`);
  return halvesOf(e.compute(`${low}|0`), high);
}

/** Whether a value with this feedback, put in a register ahead of `next`, should be unboxed there. */
export function wantsUnboxed(e: Emitter, register: number, seen: number, next: Instruction = e.at.next): boolean {
  return e.speculates && isUnboxable(seen & Type.Any) && (e.numericUses[next.index] & bit(register)) !== 0n;
}

/** Unboxes a variable behind a guard. */
export function guardUnboxed(e: Emitter, value: string, seen: number, raw?: RawSource, load?: string): Held {
  const [success, result] = unboxing(e, value, seen & Type.Any, raw, load);
  e.guard(`!(${success})`);
  return result;
}

/** Sets register a to a canonical value that can be read again without harm. */
export function defineLoaded(e: Emitter, expression: string): void {
  const { a, seen } = e.at;
  if (!wantsUnboxed(e, a, seen)) return e.define(a, ANY, expression);
  e.assign(a, guardUnboxed(e, e.compute(expression), seen));
}

/** Sets register a to the outcome of an expression that may run Lua code, and gives one value or an unwinding. */
export function defineOutcome(e: Emitter, expression: string): void {
  const { a, seen } = e.at;
  const outcome = e.temporary();
  e.effect(`${outcome}=${expression};`);
  e.forgetTables();
  const [success, result] = wantsUnboxed(e, a, seen)
    ? unboxing(e, outcome, seen & Type.Any)
    : [`${outcome}!==null`, whole(outcome, ANY)];
  e.effect(`if(!(${success}))${e.exit(ExitKind.Finish, outcome)}`);
  e.assign(a, result);
}

/** Evaluates an expression that may run Lua code, and whose results are of no use. */
export function dropOutcome(e: Emitter, expression: string): void {
  e.effect(`if(${expression}===null&&vm.count<0)${e.exit(ExitKind.Finish, 'null')}`);
  e.forgetTables();
}
