/** Loop headers, and numeric and generic `for`. */
import { Flag, Op } from '../../code/instruction';
import type { Instruction } from '../../code/instruction';
import { B_SHIFT, C_SHIFT, only, Type } from '../../code/types';
import { NativeFunction } from '../../runtime/state/functions';
import { showsCalls } from '../../runtime/state/thread';
import { END } from '../../values/traversal';
import { MAX_SAFE } from '../../values/value';
import type { Emitter, Operand } from '../emitter';
import { ExitKind } from '../exits';
import { ANY, constant, FLOAT, Form, isSafeInteger, MAX_INT32, NIL, ranged, typed } from '../facts';
import { whole } from '../held';
import type { Held } from '../held';
import {
  double,
  expectedTypes,
  guardUnboxed,
  isNumeric,
  numeric,
  safeInteger,
  wantsUnboxed,
  within,
} from '../unboxing';
import type { RawSource } from '../unboxing';
import { callExpression } from './calls';

const QUIET_FUNCTIONS = /^(math\.|string\.byte$|ipairs step$)/;

/** Whether an instruction neither allocates nor calls, as far as feedback tells. */
function isQuiet({ op, met, flags, seen }: Instruction): boolean {
  if (op === Op.Call || op === Op.Iterate)
    return met === undefined || (met instanceof NativeFunction && QUIET_FUNCTIONS.test(met.intrinsic ?? ''));
  if (op === Op.GetIndex && (seen >> C_SHIFT) & Type.String) return false;
  if (op === Op.SetIndex && (seen >> B_SHIFT) & Type.String) return false;
  return op !== Op.NewTable && op !== Op.Closure && op !== Op.Concat && (flags & Flag.SawMetamethod) === 0;
}

/**
 * A safe point runs Lua code only after unwinding, so what is known still holds past it. An innermost loop that
 * does little counts its turns in a local, which is cheaper than spending fuel on each.
 */
export function emitLoopHeader(e: Emitter): void {
  const { layout } = e.job.region;
  const [header, end] = layout.loopsAround(e.at.index)[0];
  const inside = e.body.instructions.slice(header + 1, end + 1);
  if (inside.some((at) => at.op === Op.Loop || !isQuiet(at))) {
    return e.effect(`if(--vm.fuel<0&&${e.safePoint(0)})${e.exit(ExitKind.Retry)}`);
  }
  const { turns } = e;
  e.variable(`turns=${turns}`);
  e.effect(`if(--turns<0&&(turns=${turns},${e.safePoint(turns)}))${e.exit(ExitKind.Retry)}`);
}

/** A condition that an index has not passed a limit. */
function continues(index: string, limit: string, step: Held): string {
  if (within(step, 1, MAX_SAFE)) return `${index}<=${limit}`;
  return within(step, -MAX_SAFE, -1) ? `${index}>=${limit}` : `(${step.low}>0?${index}<=${limit}:${index}>=${limit})`;
}

/** The limit of an integer loop as a safe integer. A float is rounded, and cut down if the loop cannot get there. */
function integerLimit(e: Emitter, limit: Held, start: Held, step: Held): Held {
  if (isSafeInteger(limit.fact)) return limit;
  const rounded = e.compute(`${step.low}>0?${e.use('floor')}(${double(limit)}):${e.use('ceil')}(${double(limit)})`);
  const isNear = `${e.use('abs')}(${rounded})<=${MAX_SAFE}`;
  e.guard(`!(${isNear}||${rounded}===${rounded}&&abs(${start.low})<=${2 ** 32}&&abs(${step.low})<=2)`);
  return whole(e.compute(`${isNear}?${rounded}+0:${rounded}>0?${MAX_SAFE}:${-MAX_SAFE}`), typed(Type.Safe));
}

export function emitForPrepare(e: Emitter): void {
  const { a, seen, target } = e.at;
  const operands = e.operands(a, 3);
  const feedback = [seen & Type.Any, (seen >> B_SHIFT) & Type.Any, seen >> C_SHIFT];
  const isNumbers = operands.every((operand, place) => isNumeric(e, operand, feedback[place]));
  if (
    isNumbers &&
    only(feedback[0] | feedback[2], Type.Safe) &&
    operands.every(({ fact }, place) => place === 1 || fact.types & Type.Safe)
  ) {
    const [start, step] = [0, 2].map((place) => {
      const number = numeric(e, operands[place], feedback[place]);
      if (number.fact.form === Form.Mixed) e.guard(number.isFloat);
      return safeInteger(e, number, feedback[place]);
    });
    if (step.fact.min <= 0 && step.fact.max >= 0) e.guard(`${step.low}===0`);
    const bound = numeric(e, operands[1], feedback[1]);
    const limit = integerLimit(e, isSafeInteger(bound.fact) ? safeInteger(e, bound, feedback[1]) : bound, start, step);
    e.jump(target, `!(${continues(start.low, limit.low, step)})`);
    [start, limit, step, start].forEach((number, place) => e.assign(a + place, number));
    return;
  }
  const isFloatLoop = [0, 2].some(
    (place) => e.speculates && expectedTypes(e, operands[place], feedback[place]) === Type.Float,
  );
  for (const place of isFloatLoop ? [0, 2] : []) {
    if (expectedTypes(e, operands[place], feedback[place]) === Type.Float) numeric(e, operands[place], Type.Float);
  }
  const runs = e.temporary();
  const prepare = `${e.use('prepareAnyLoop')}(vm,${operands.map((operand) => e.value(operand)).join()})`;
  e.effect(`if((${runs}=${prepare})===null)${e.exit(ExitKind.Finish, 'null')}`);
  e.jump(target, `!${runs}`);
  for (let place = 0; place < 4; place++) {
    if (isFloatLoop) e.define(a + place, FLOAT, `${e.use('toDouble')}(results[${place}])`);
    else e.define(a + place, ANY, `results[${place}]`);
  }
}

export function emitForLoop(e: Emitter): void {
  const { a, next, target } = e.at;
  const operands = e.operands(a, 3);
  const [index, limit, step] = operands.map((operand) => e.parts(operand));
  let advanced: Held;
  let condition: string;
  if (operands.every(({ fact }) => isSafeInteger(fact))) {
    const low = step.fact.min > 0 ? index.fact.min + step.fact.min : Math.min(index.fact.min, limit.fact.min);
    const high = step.fact.max < 0 ? index.fact.max + step.fact.max : Math.max(index.fact.max, limit.fact.max);
    advanced = whole(e.compute(`${index.low}+${step.low}`), ranged(Math.min(low, high), high));
    condition = continues(advanced.low, limit.low, step);
  } else if (operands.every(({ fact }) => fact.form === Form.Float)) {
    advanced = whole(e.compute(`${index.low}+${step.low}`), FLOAT);
    condition = continues(advanced.low, limit.low, step);
  } else {
    advanced = whole(e.compute(`${e.use('nextIndex')}(vm,${operands.map((operand) => e.value(operand)).join()})`), ANY);
    condition = `${advanced.low}!==undefined`;
  }
  e.jump(next, `!(${condition})`);
  e.assign(a, advanced);
  e.assign(a + 3, advanced);
  e.jump(target);
}

/** A loop variable from a variable that holds a canonical value. */
function loopVariable(e: Emitter, place: number, value: string, raw?: RawSource): Held {
  const { b, c, seen } = e.at;
  const types = seen >> (place * B_SHIFT);
  return place < c && wantsUnboxed(e, b + place, types) ? guardUnboxed(e, value, types, raw) : whole(value, ANY);
}

function defineVariables(e: Emitter, control: Held, key: Held, value: Held, cursor: Held): void {
  const { b, c, kc } = e.at;
  e.assign(e.at.kb as number, cursor);
  if (kc !== b) e.assign(kc as number, control);
  e.assign(b, key);
  if (c > 1) e.assign(b + 1, value);
  for (let place = 2; place < c; place++) e.define(b + place, NIL);
}

function controlOf(e: Emitter): Operand {
  return e.operand(e.at.kc as number);
}

const NO_CURSOR = whole('', constant(END));

function iterateWithNext(e: Emitter, table: string): void {
  const { c, target } = e.at;
  const cursor = numeric(e, e.operand(e.at.kb as number), Type.Int32).low;
  const from = e.compute(`${cursor}===${END}?${e.use('positionOf')}(${table},${e.value(controlOf(e))}):${cursor}`);
  e.guard(`${from}===${END}`);
  const position = e.compute(`${e.use('advance')}(${table},${from})`);
  e.jump(target, `${position}===${END}`);
  const key = e.compute(`${e.use('keyAt')}(${table},${position})`);
  const value = c > 1 ? e.compute(`${e.use('valueAt')}(${table},${position})`) : '';
  const variables = [loopVariable(e, 0, key), loopVariable(e, 1, value)] as const;
  defineVariables(e, whole(key, ANY), ...variables, whole(position, typed(Type.Int32)));
}

function iterateInOrder(e: Emitter, table: string): void {
  const { b, c, target, flags, seen } = e.at;
  const control = safeInteger(e, numeric(e, controlOf(e), Type.Int32), Type.Int32);
  const index = control.low;
  e.guard(`${control.fact.min < 0 ? `${index}<0||` : ''}${index}>=${MAX_INT32}`);
  const readsFloats =
    flags & Flag.SawFloats && c > 1 && (seen >> B_SHIFT) & Type.Float && wantsUnboxed(e, b + 1, seen >> B_SHIFT);
  const raw = readsFloats
    ? { condition: `${index}<${table}.floats.length`, float: `${table}.floats[${index}]` }
    : undefined;
  const value = e.compute(
    `${index}<${table}.array.length?${table}.array[${index}]:${raw ? `${raw.condition}?0:` : ''}undefined`,
  );
  e.guard(`${value}===undefined&&(${value}=${e.use('peek')}(vm,${table},${index}+1))===null`);
  e.jump(target, `${value}===undefined`);
  const element = loopVariable(e, 1, value, raw);
  const key = whole(e.compute(`${index}+1`), ranged(1, MAX_INT32));
  defineVariables(e, key, key, element, NO_CURSOR);
}

/** An `if` that does the work of `next`, for code that is not sure of its iterator. */
function byCursor(e: Emitter, position: string, [key, value]: readonly string[], clearing: string): string {
  const [iterator, table] = e.operands(e.at.a, 2).map((operand) => e.value(operand));
  const cursor = e.value(e.operand(e.at.kb as number));
  const from = `${position}=${cursor}??${END},${position}===${END}?${e.use('positionOf')}(${table},${e.value(controlOf(e))}):${position}`;
  const applies = `${iterator}===${e.refer(e.vm.iterators?.next)}&&(${table})?.shape!==undefined&&(${position}=(${from}))!==${END}`;
  const read = `${key}=${e.use('keyAt')}(${table},${position});${value === undefined ? '' : `${value}=${e.use('valueAt')}(${table},${position});`}`;
  return `if(${applies}){${key}=undefined;${clearing}if((${position}=${e.use('advance')}(${table},${position}))!==${END}){${read}}}`;
}

export function emitIterate(e: Emitter): void {
  const { a, b, c, target, met } = e.at;
  const [iterator, state] = e.operands(a, 2);
  const { iterators } = e.vm;
  const isKnown = e.speculates && iterators !== undefined && (met === iterators.next || met === iterators.step);
  if (isKnown && (e.at.flags & Flag.SawMetamethod) === 0 && !showsCalls(e.job.hook)) {
    if (iterator.fact.value !== met) e.guard(`${e.value(iterator)}!==${e.refer(met)}`);
    return (met === iterators.next ? iterateWithNext : iterateInOrder)(e, e.expect(state, Type.Table));
  }
  // Only a cursor makes sure that a loop which adds keys comes to an end.
  const mayWalk = iterators !== undefined && !showsCalls(e.job.hook);
  const walks = mayWalk && (!e.speculates || (e.at.flags & Flag.SawArray) !== 0);
  if (mayWalk && !walks) e.guard(`${e.value(iterator)}===${e.refer(iterators.next)}`);
  const call = callExpression(e, iterator, [state, controlOf(e)]);
  const values = Array.from({ length: c }, () => e.temporary());
  const several = values.map((value, place) => `${value}=vm.count>${place}?results[${place}]:undefined;`).join('');
  const one = values
    .slice(1)
    .map((value) => `${value}=undefined;`)
    .join('');
  const byCall = `if((${values[0]}=${call})===null){if(vm.count<0)${e.exit(ExitKind.Finish, 'null')}${several}}else{${one}}`;
  const position = walks ? e.temporary() : undefined;
  e.effect(position === undefined ? byCall : `${byCursor(e, position, values, one)}else{${position}=${END};${byCall}}`);
  e.forgetTables();
  e.jump(target, `${values[0]}===undefined`);
  e.define(e.at.kb as number, position === undefined ? NO_CURSOR.fact : typed(Type.Int32), position);
  e.define(e.at.kc as number, ANY, values[0]);
  values.forEach((value, place) => e.define(b + place, ANY, value));
}
