/** Reads and writes with a computed key, lists in constructors, and `#`. */
import { Flag } from '../../code/instruction';
import { B_SHIFT, C_SHIFT, only, Type } from '../../code/types';
import { MAX_STRING_LENGTH } from '../../values/value';
import type { Emitter, Operand } from '../emitter';
import { ExitKind } from '../exits';
import { ANY, FLOAT, Form, MAX_INT32, NIL, ranged } from '../facts';
import { whole } from '../held';
import type { Held } from '../held';
import {
  defineOutcome,
  dropOutcome,
  expectedTypes,
  guardUnboxed,
  numeric,
  safeInteger,
  wantsUnboxed,
} from '../unboxing';
import { expectAssignable } from './fields';
import { lacksHandler, viaHandler } from './lookup';

const PARTS = Flag.SawArray | Flag.SawFloats | Flag.SawOther;

/** A key as a safe integer, if it is expected to be a number that is one. */
function integerKey(e: Emitter, key: Operand, seen: number): Held | undefined {
  const types = expectedTypes(e, key, seen);
  const isIntegral = key.fact.form === Form.Value ? only(types, Type.Safe) : only(seen & Type.Any, Type.Safe);
  return isIntegral
    ? safeInteger(e, numeric(e, key, seen), key.fact.form === Form.Value ? Type.Safe : seen)
    : undefined;
}

/** A condition that an integer is one of the keys that an array covers. */
function isInside({ fact, low }: Held, array: string): string {
  return `${fact.min > 0 ? '' : `${low}>0&&`}${low}<=${array}.length`;
}

function offset({ fact, low }: Held): string {
  return fact.isConstant ? `${fact.min - 1}` : `${low}-1`;
}

/** An expression for a raw read with any key. */
function rawRead(e: Emitter, table: string, key: Operand, seen: number): string {
  if (expectedTypes(e, key, seen) === Type.String) return `${table}.getString(${e.expect(key, Type.String)})`;
  return `${table}.get(${e.value(key)})`;
}

/** Sets register a to a value that was read raw, unless it is nil and the table has a metatable. */
function defineElement(
  e: Emitter,
  table: string,
  key: Operand,
  load: string,
  floats?: { condition: string; float: string },
): void {
  const { a, seen, flags } = e.at;
  const value = e.temporary();
  if (flags & Flag.SawMetamethod) {
    const missing = `${e.use('indexMissing')}(vm,${table},${e.value(key)},undefined)`;
    const handled = viaHandler(e, e.b, e.at.met, '__index', [table, e.value(key)], missing);
    return defineOutcome(e, `(${value}=${load})!==undefined?${value}:${handled}`);
  }
  if (wantsUnboxed(e, a, seen)) return e.assign(a, guardUnboxed(e, value, seen, floats, `${value}=${load}`));
  e.guard(`(${value}=${load})===undefined${seen & Type.Nil ? `&&${table}.metatable!==undefined` : ''}`);
  e.define(a, ANY, value);
}

export function emitGetIndex(e: Emitter): void {
  const { a, seen, flags } = e.at;
  const { b: object, c: key } = e;
  if (!e.speculates || expectedTypes(e, object, seen >> B_SHIFT) !== Type.Table) {
    return defineOutcome(e, `${e.use('index')}(vm,${e.value(object)},${e.value(key)})`);
  }
  const table = e.expect(object, Type.Table);
  const number = integerKey(e, key, seen >> C_SHIFT);
  if (number === undefined) return defineElement(e, table, key, rawRead(e, table, key, seen >> C_SHIFT));
  const parts = flags & (PARTS | Flag.SawMetamethod);
  const floats = { condition: isInside(number, `${table}.floats`), float: `${table}.floats[${offset(number)}]` };
  const element = `${table}.array[${offset(number)}]`;
  if (parts === Flag.SawFloats) {
    e.guard(`!(${floats.condition})`);
    return e.define(a, FLOAT, floats.float);
  }
  // Outside the array this reads nil, which fails the guard unless nil is expected.
  if (parts === Flag.SawArray && (seen & Type.Nil) === 0) return defineElement(e, table, key, element);
  const anywhere = `${table}.getInteger(${number.low})`;
  const load = flags & Flag.SawArray ? `${isInside(number, `${table}.array`)}?${element}:${anywhere}` : anywhere;
  defineElement(e, table, key, load, flags & Flag.SawFloats ? floats : undefined);
}

/** Stores a value at an integer key of a table that has no `__newindex`. */
export function storeElement(e: Emitter, table: string, key: Held, value: Operand, parts: number): void {
  const { form } = value.fact;
  const { low: raw, isFloat } = e.parts(value);
  let cases = '';
  if (parts & Flag.SawFloats && (form === Form.Float || form === Form.Mixed)) {
    const condition = `${form === Form.Mixed ? `${isFloat}&&` : ''}${isInside(key, `${table}.floats`)}`;
    cases += `if(${condition})${table}.floats[${offset(key)}]=${raw};else `;
  } else if (parts & Flag.SawFloats) {
    parts |= Flag.SawOther;
  }
  if (parts & Flag.SawArray)
    cases += `if(${isInside(key, `${table}.array`)})${table}.array[${offset(key)}]=${e.value(value)};else `;
  e.effect(
    cases + (parts & Flag.SawOther ? `${table}.setInteger(${key.low},${e.value(value)});` : e.exit(ExitKind.Retry)),
  );
}

export function emitSetIndex(e: Emitter): void {
  const { a, seen, flags } = e.at;
  const object = e.operand(a);
  const { b: key, c: value } = e;
  const keyTypes = expectedTypes(e, key, seen >> B_SHIFT);
  if (!e.speculates || flags & Flag.SawMetamethod || expectedTypes(e, object, seen) !== Type.Table) {
    const args = [object, key, value].map((operand) => e.value(operand));
    const isValid = e.vm.version.language.checksKeysFirst ? `${args[1]}!==undefined&&${args[1]}===${args[1]}&&` : '';
    const isMissing = `${isValid}(${args[0]}).shape!==undefined&&(${args[0]}).get(${args[1]})===undefined`;
    return dropOutcome(
      e,
      viaHandler(e, object, e.at.met, '__newindex', args, `${e.use('setIndex')}(vm,${args.join()})`, isMissing),
    );
  }
  const table = expectAssignable(e, object);
  const number = integerKey(e, key, seen >> B_SHIFT);
  if (number !== undefined) return storeElement(e, table, number, value, flags & PARTS);
  if (keyTypes === Type.String) {
    e.effect(`${table}.setString(${e.expect(key, Type.String)},${e.value(value)});`);
  } else {
    const boxed = e.compute(e.value(key));
    e.guard(`${boxed}===undefined||${boxed}!==${boxed}`);
    e.effect(`${table}.set(${boxed},${e.value(value)});`);
  }
  e.forgetTables();
}

/** An expression for an array of the values of some operands, the last of which may be a run. */
export function listOf(e: Emitter, operands: readonly Operand[]): string {
  const texts = operands.map((operand) => e.value(operand));
  if (operands.at(-1)?.fact.form !== Form.Run) return `[${texts.join()}]`;
  const run = texts.pop() as string;
  return texts.length === 0 ? run : `[${texts.join()},...${run}]`;
}

export function emitSetList(e: Emitter): void {
  const { a, b, c, flags } = e.at;
  const object = e.operand(a);
  const items = e.operands(a + 1, b);
  if (items.at(-1)?.fact.form === Form.Run || !e.speculates) {
    dropOutcome(e, `${e.use('setList')}(vm,${e.value(object)},${c},${listOf(e, items)})`);
  } else {
    const table = e.expect(object, Type.Table);
    // A call or `...` at the end was not counted when the table was made.
    if (flags & Flag.Open) e.effect(`${e.use('reserveList')}(${table},${c + b});`);
    else e.guard(`${table}.array.length<${c + b}`);
    const array = e.compute(`${table}.array`);
    e.effect(items.map((item, place) => `${array}[${c + place}]=${e.value(item)};`).join(''));
  }
  if (flags & Flag.Open) e.define(a + b, NIL);
}

/** `#table` as a 32-bit integer, for a table with no `__len`. */
export function rawLength(e: Emitter, table: string): Held {
  e.guard(`!${lacksHandler(e, table, '__len')}`);
  const { low } = guardUnboxed(e, e.compute(`${table}.length()`), Type.Int32);
  return whole(low, ranged(0, MAX_INT32));
}

export function emitLength(e: Emitter): void {
  const { a, seen, flags } = e.at;
  const object = e.b;
  const types = expectedTypes(e, object, seen >> B_SHIFT);
  if (types === Type.String)
    return e.define(a, ranged(0, MAX_STRING_LENGTH), `${e.expect(object, Type.String)}.length`);
  if (types === Type.Table && e.speculates && (flags & Flag.SawMetamethod) === 0 && (seen & Type.Any) === Type.Int32) {
    return e.assign(a, rawLength(e, e.expect(object, Type.Table)));
  }
  defineOutcome(e, `${e.use('length')}(vm,${e.value(object)})`);
}
