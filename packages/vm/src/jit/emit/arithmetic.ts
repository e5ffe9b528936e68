/**
 * Arithmetic on unboxed numbers. Integers are plain numbers while their bounds or a guard keep them safe, and
 * pairs of halves where feedback has seen more than 53 bits.
 */
import { Flag, Op } from '../../code/instruction';
import { OPERATIONS, operatorOf } from '../../code/operations';
import { B_SHIFT, C_SHIFT, only, Type } from '../../code/types';
import { isBitwise } from '../../numbers/operators';
import { MAX_SAFE } from '../../values/value';
import type { Emitter } from '../emitter';
import { constant, FLOAT, Form, MAX_INT32, MAX_UINT32, MIN_INT32, ranged } from '../facts';
import { halvesOf, mixedOf, whole } from '../held';
import type { Held } from '../held';
import {
  defineOutcome,
  double,
  isInt32,
  isNegativeZero,
  isNumeric,
  long,
  numeric,
  safeInteger,
  within,
} from '../unboxing';
import { bitwise, longArithmetic } from './bits';
import { viaHandler } from './lookup';

const SYMBOLS: Partial<Record<Op, string>> = {
  [Op.Add]: '+',
  [Op.Subtract]: '-',
  [Op.Multiply]: '*',
  [Op.Divide]: '/',
};
const ZERO = whole('0', constant(0));

function onFloats(e: Emitter, op: Op, left: Held, right: Held): string {
  const x = double(left);
  const y = double(right);
  if (op === Op.Negate) return `-${y}`;
  if (op === Op.Modulo && !e.vm.version.numbers.hasIntegers) return `${x}-${e.use('floor')}(${x}/${y})*${y}`;
  if (op === Op.Modulo) return `${e.use('floatModulo')}(${x},${y})`;
  if (op === Op.FloorDivide) return `${e.use('floor')}(${x}/${y})`;
  if (op === Op.Power) return y === '2' ? `${x}*${x}` : `${e.use('floatPower')}(${x},${y})`;
  return `${x}${SYMBOLS[op]}${y}`;
}

/** At least one operand is an integer or a float, and only its flag says which. */
function onMixed(e: Emitter, op: Op, left: Held, right: Held): Held {
  const flags = [left, right].filter(({ fact }) => fact.form === Form.Mixed).map(({ isFloat }) => isFloat);
  const isFloat = e.compute(flags.join('||'));
  const floating = onFloats(e, op, left, right);
  if (op === Op.Modulo || op === Op.FloorDivide) e.guard(`${right.low}===0&&!${isFloat}`);
  const integral = op === Op.Modulo ? `${e.use('safeModulo')}(${left.low},${right.low})` : `${floating}+0`;
  const result = e.compute(op === Op.Add || op === Op.Subtract ? floating : `${isFloat}?${floating}:${integral}`);
  if (op !== Op.Modulo && op !== Op.FloorDivide) e.guard(`!${isFloat}&&${e.use('abs')}(${result})>${MAX_SAFE}`);
  return mixedOf(result, isFloat);
}

/** Where all numbers are floats, a result keeps the integer form only if that can hold it. */
function onWholeFloats(e: Emitter, op: Op, left: Held, right: Held): Held {
  const result = e.compute(onFloats(e, op, left, right));
  const flags = [left, right].filter(({ fact }) => fact.form === Form.Mixed).map(({ isFloat }) => isFloat);
  flags.push(`!(${e.use('abs')}(${result})<=${MAX_SAFE})`);
  if (op === Op.Multiply || op === Op.Negate) flags.push(isNegativeZero(result));
  return mixedOf(result, e.compute(flags.join('||')));
}

/** Guards that an operation on integers would not give -0 on floats. */
function refuseNegativeZero(e: Emitter, op: Op, left: Held, right: Held): void {
  const mayBeZero = ({ fact }: Held): boolean => fact.min <= 0 && fact.max >= 0;
  if (op === Op.Negate && mayBeZero(right)) e.guard(`${right.low}===0`);
  if (op !== Op.Multiply) return;
  if (mayBeZero(left) && right.fact.min < 0) e.guard(`${right.low}<0&&${left.low}===0`);
  if (mayBeZero(right) && left.fact.min < 0) e.guard(`${left.low}<0&&${right.low}===0`);
}

function sumOrProduct(e: Emitter, op: Op, left: Held, right: Held): Held {
  const [a, b] = [left.fact, right.fact];
  const corners =
    op === Op.Multiply
      ? [a.min * b.min, a.min * b.max, a.max * b.min, a.max * b.max]
      : op === Op.Add
        ? [a.min + b.min, a.max + b.max]
        : [a.min - b.max, a.max - b.min];
  const low = Math.min(...corners) + 0;
  const high = Math.max(...corners) + 0;
  const mayOverflow = low < -MAX_SAFE || high > MAX_SAFE;
  if (mayOverflow && e.at.seen & Type.Big) return longArithmetic(e, op, long(e, left), long(e, right));
  const expression = `${left.low}${SYMBOLS[op]}${right.low}`;
  if (op === Op.Multiply && low >= MIN_INT32 && high <= MAX_INT32)
    return whole(`${e.use('imul')}(${left.low},${right.low})`, ranged(low, high));
  // V8 makes this check for nothing while it, too, has seen only small integers.
  if ((op === Op.Multiply || mayOverflow) && (e.at.seen & Type.Any) === Type.Int32) {
    const product = e.compute(expression);
    e.guard(`(${product}|0)!==${product}`);
    return whole(`${product}|0`, ranged(Math.max(low, MIN_INT32), Math.min(high, MAX_INT32)));
  }
  // A product may be -0, which adding 0 mends.
  const result = e.compute(op === Op.Multiply && (a.min < 0 || b.min < 0) ? `${expression}+0` : expression);
  if (high > MAX_SAFE) e.guard(`${result}>${MAX_SAFE}`);
  if (low < -MAX_SAFE) e.guard(`${result}<${-MAX_SAFE}`);
  return whole(result, ranged(low, high));
}

/** The power of two that a number is known to be, as an exponent, or -1. */
export function exponentOf({ fact }: Held): number {
  const exponent = Math.round(Math.log2(fact.min));
  return fact.isConstant && 2 ** exponent === fact.min ? exponent : -1;
}

/** `//` and `%` on halves, for a positive divisor. */
function onHalves(e: Emitter, op: Op, left: Held, right: Held): Held {
  const helper = e.use(op === Op.Modulo ? 'longModulo' : 'longDivide');
  const low = e.compute(`${helper}(${[left.high, left.low, right.high, right.low].join()})`);
  return halvesOf(low, e.compute(`${e.use('highHalf')}()`));
}

/** `//` and `%`, for a positive divisor. */
function quotientOrRemainder(e: Emitter, op: Op, left: Held, right: Held): Held {
  const { low: x, high } = left;
  const y = right.low;
  if (right.fact.min <= 0) e.guard(`${y}<=0`);
  const exponent = exponentOf(right);
  const isLong = left.fact.form === Form.Long;
  if (op === Op.FloorDivide) {
    if (isLong) return onHalves(e, op, left, long(e, right));
    const least = Math.max(right.fact.min, 1);
    const fact = ranged(Math.min(Math.floor(left.fact.min / least), 0), Math.max(Math.floor(left.fact.max / least), 0));
    if (isInt32(left) && exponent >= 0 && exponent < 31) return whole(`${x}>>${exponent}`, fact);
    if (within(left, 0, MAX_INT32)) return whole(`${x}/${y}|0`, fact);
    return whole(`${e.use('floor')}(${x}/${y})${fact.types === Type.Int32 ? '|0' : ''}`, fact);
  }
  const fact = ranged(0, Math.max(right.fact.max - 1, 0));
  const small = fact.types === Type.Int32 ? '|0' : '';
  if (exponent >= 0 && exponent <= 32) return whole(exponent === 32 ? `${x}>>>0` : `${x}&${fact.max}`, fact);
  if (isLong && exponent > 32) return halvesOf(e.compute(x), e.compute(`${high}&${2 ** (exponent - 32) - 1}`));
  if (isLong) {
    const remainder = onHalves(e, op, left, long(e, right));
    return whole(small === '' ? double(remainder) : remainder.low, fact);
  }
  if (!isInt32(left) || fact.max > MAX_UINT32) return whole(`${e.use('safeModulo')}(${x},${y})${small}`, fact);
  if (left.fact.min >= 0) return whole(`${x}%${y}`, fact);
  const remainder = e.compute(`${x}%${y}|0`);
  return whole(`${remainder}<0?${remainder}+${y}:${remainder}`, fact);
}

/** `//` and `%`, for a divisor that may need more than 53 bits. */
function byWideDivisor(e: Emitter, op: Op, left: Held, right: Held): Held {
  e.guard(`${right.high}<0||(${right.high}|${right.low})===0`);
  return onHalves(e, op, left, right);
}

/** Keeps an integer in halves only where more than 53 bits have been seen. */
function tightened(e: Emitter, number: Held, seen: number): Held {
  return number.fact.form === Form.Long && (seen & Type.Big) === 0 ? safeInteger(e, number, seen) : number;
}

function onNumbers(e: Emitter, op: Op, left: Held, right: Held, leftSeen: number, rightSeen: number): Held {
  const forms = [left.fact.form, right.fact.form];
  if (op === Op.Divide || op === Op.Power || forms.includes(Form.Float))
    return whole(onFloats(e, op, left, right), FLOAT);
  if (!e.vm.version.numbers.hasIntegers) {
    if (forms.includes(Form.Mixed) || e.at.seen & Type.Float) return onWholeFloats(e, op, left, right);
    refuseNegativeZero(e, op, left, right);
    // The multiple of the divisor that `%` subtracts is rounded past 2^53.
    if (op === Op.Modulo && !(isInt32(left) && isInt32(right)))
      e.guard(`${e.use('abs')}(${double(left)})+${e.use('abs')}(${double(right)})>${MAX_SAFE}`);
  }
  if (forms.includes(Form.Mixed)) {
    const fit = (number: Held): Held => (number.fact.form === Form.Long ? safeInteger(e, number, Type.Safe) : number);
    return onMixed(e, op, fit(left), fit(right));
  }
  if (op === Op.Modulo || op === Op.FloorDivide) {
    if (rightSeen & Type.Big) return byWideDivisor(e, op, long(e, left), long(e, right));
    const keepsLowBits = op === Op.Modulo && exponentOf(right) >= 0 && exponentOf(right) <= 32;
    const dividend = keepsLowBits || leftSeen & Type.Big ? left : safeInteger(e, left, leftSeen);
    return quotientOrRemainder(e, op, dividend, safeInteger(e, right, rightSeen));
  }
  const kind = op === Op.Negate ? Op.Subtract : op;
  if (forms.includes(Form.Long) && (leftSeen | rightSeen | e.at.seen) & Type.Big)
    return longArithmetic(e, kind, long(e, left), long(e, right));
  return sumOrProduct(e, kind, tightened(e, left, leftSeen), tightened(e, right, rightSeen));
}

export function emitArithmetic(e: Emitter): void {
  const { op, a, seen } = e.at;
  const isUnary = op === Op.Negate || op === Op.BitNot;
  const addsZero = (e.at.flags & Flag.AddsZero) !== 0;
  const first = e.b;
  const second = isUnary ? first : e.c;
  const firstSeen = (seen >> B_SHIFT) & Type.Any;
  const secondSeen = isUnary ? firstSeen : seen >> C_SHIFT;
  const divides = op === Op.Modulo || op === Op.FloorDivide;
  const hugeDivisor = divides && secondSeen & Type.Big && !only((firstSeen | secondSeen) & Type.Any, Type.Integer);
  if (!isNumeric(e, first, firstSeen) || !isNumeric(e, second, secondSeen) || hugeDivisor) {
    const args = [e.value(first), e.value(second)];
    const general = addsZero
      ? `${e.use('subtractZero')}(vm,${args[0]})`
      : `${e.use('arithmetic')}(vm,${operatorOf(op)},${args.join()})`;
    const event = OPERATIONS[op].event as string;
    if (firstSeen & Type.Table) return defineOutcome(e, viaHandler(e, first, e.at.met, event, args, general));
    const isPlain = `${only(first.fact.types, Type.Number) ? '' : `typeof ${args[0]}==="number"&&`}vm.typeMetatables.number===undefined`;
    return defineOutcome(e, viaHandler(e, second, e.at.met, event, args, general, isPlain));
  }
  const left = isUnary ? ZERO : numeric(e, first, firstSeen);
  const right = numeric(e, second, secondSeen);
  const operate = isBitwise(operatorOf(op)) ? bitwise : onNumbers;
  e.assign(a, operate(e, addsZero ? Op.Add : op, left, right, isUnary ? Type.Int32 : firstSeen, secondSeen));
}
