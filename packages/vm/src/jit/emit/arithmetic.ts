/**
 * Arithmetic on unboxed numbers. Integers are plain numbers while their bounds or a guard keep them safe, and
 * pairs of halves where feedback has seen more than 53 bits.
 */
import { eventOf, Op } from '../../code/instruction';
import { B_SHIFT, C_SHIFT, only, Type } from '../../code/types';
import { isBitwise } from '../../runtime/operators/arithmetic';
import { MAX_SAFE } from '../../values/value';
import type { Emitter } from '../emitter';
import { constant, FLOAT, Form, LONG, MAX_INT32, MAX_UINT32, MIN_INT32, MIXED, ranged } from '../facts';
import {
  defineNumber,
  defineOutcome,
  double,
  integerOf,
  isInt32,
  isNumeric,
  long,
  numeric,
  safeInteger,
  within,
} from '../unboxing';
import type { Numeric } from '../unboxing';
import { bitwise, longArithmetic } from './bits';
import { viaHandler } from './lookup';

const SYMBOLS: Partial<Record<Op, string>> = {
  [Op.Add]: '+',
  [Op.Subtract]: '-',
  [Op.Multiply]: '*',
  [Op.Divide]: '/',
};
const ZERO = integerOf('0', constant(0));

function onFloats(e: Emitter, op: Op, left: Numeric, right: Numeric): string {
  const x = double(left);
  const y = double(right);
  if (op === Op.Negate) return `-${y}`;
  if (op === Op.Modulo) return `${e.use('floatModulo')}(${x},${y})`;
  if (op === Op.FloorDivide) return `${e.use('floor')}(${x}/${y})`;
  if (op === Op.Power) return y === '2' ? `${x}*${x}` : `${e.use('floatPower')}(${x},${y})`;
  return `${x}${SYMBOLS[op]}${y}`;
}

/** At least one operand is an integer or a float, and only its flag says which. */
function onMixed(e: Emitter, op: Op, left: Numeric, right: Numeric): Numeric {
  const flags = [left, right].filter(({ fact }) => fact.form === Form.Mixed).map(({ high }) => high);
  const isFloat = e.compute(flags.join('||'));
  const floating = onFloats(e, op, left, right);
  if (op === Op.Modulo || op === Op.FloorDivide) e.guard(`${right.low}===0&&!${isFloat}`);
  const integral = op === Op.Modulo ? `${e.use('safeModulo')}(${left.low},${right.low})` : `${floating}+0`;
  const result = e.compute(op === Op.Add || op === Op.Subtract ? floating : `${isFloat}?${floating}:${integral}`);
  if (op <= Op.Multiply) e.guard(`!${isFloat}&&${e.use('abs')}(${result})>${MAX_SAFE}`);
  return { fact: MIXED, low: result, high: isFloat };
}

function sumOrProduct(e: Emitter, op: Op, left: Numeric, right: Numeric): Numeric {
  const [a, b] = [left.fact, right.fact];
  const corners =
    op === Op.Multiply
      ? [a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high]
      : op === Op.Add
        ? [a.low + b.low, a.high + b.high]
        : [a.low - b.high, a.high - b.low];
  const low = Math.min(...corners) + 0;
  const high = Math.max(...corners) + 0;
  const mayOverflow = low < -MAX_SAFE || high > MAX_SAFE;
  if (mayOverflow && e.at.seen & Type.Big) return longArithmetic(e, op, long(e, left), long(e, right));
  const expression = `${left.low}${SYMBOLS[op]}${right.low}`;
  if (op === Op.Multiply && low >= MIN_INT32 && high <= MAX_INT32)
    return integerOf(`${e.use('imul')}(${left.low},${right.low})`, ranged(low, high));
  // V8 makes this check for nothing while it, too, has seen only small integers.
  if ((op === Op.Multiply || mayOverflow) && (e.at.seen & Type.Any) === Type.Int32) {
    const product = e.compute(expression);
    e.guard(`(${product}|0)!==${product}`);
    return integerOf(`${product}|0`, ranged(Math.max(low, MIN_INT32), Math.min(high, MAX_INT32)));
  }
  // A product may be -0, which adding 0 mends.
  const result = e.compute(op === Op.Multiply && (a.low < 0 || b.low < 0) ? `${expression}+0` : expression);
  if (high > MAX_SAFE) e.guard(`${result}>${MAX_SAFE}`);
  if (low < -MAX_SAFE) e.guard(`${result}<${-MAX_SAFE}`);
  return integerOf(result, ranged(low, high));
}

/** The power of two that a number is known to be, as an exponent, or -1. */
export function exponentOf({ fact }: Numeric): number {
  const exponent = Math.round(Math.log2(fact.low));
  return fact.isConstant && 2 ** exponent === fact.low ? exponent : -1;
}

/** `//` and `%`, for a positive divisor. */
function quotientOrRemainder(e: Emitter, op: Op, left: Numeric, right: Numeric): Numeric {
  const { low: x, high } = left;
  const y = right.low;
  if (right.fact.low <= 0) e.guard(`${y}<=0`);
  const exponent = exponentOf(right);
  const isLong = left.fact.form === Form.Long;
  if (op === Op.FloorDivide) {
    if (isLong)
      return {
        fact: LONG,
        low: e.compute(`${e.use('longDivide')}(${high},${x},${y})`),
        high: e.compute(`${e.use('highHalf')}()`),
      };
    const least = Math.max(right.fact.low, 1);
    const fact = ranged(
      Math.min(Math.floor(left.fact.low / least), 0),
      Math.max(Math.floor(left.fact.high / least), 0),
    );
    if (isInt32(left) && exponent >= 0 && exponent < 31) return integerOf(`${x}>>${exponent}`, fact);
    if (within(left, 0, MAX_INT32)) return integerOf(`${x}/${y}|0`, fact);
    return integerOf(`${e.use('floor')}(${x}/${y})${fact.types === Type.Int32 ? '|0' : ''}`, fact);
  }
  const fact = ranged(0, Math.max(right.fact.high - 1, 0));
  const small = fact.types === Type.Int32 ? '|0' : '';
  if (exponent >= 0 && exponent <= 32) return integerOf(exponent === 32 ? `${x}>>>0` : `${x}&${fact.high}`, fact);
  if (isLong) return integerOf(`${e.use('longModulo')}(${high},${x},${y})${small}`, fact);
  if (!isInt32(left) || fact.high > MAX_UINT32) return integerOf(`${e.use('safeModulo')}(${x},${y})${small}`, fact);
  if (left.fact.low >= 0) return integerOf(`${x}%${y}`, fact);
  const remainder = e.compute(`${x}%${y}|0`);
  return integerOf(`${remainder}<0?${remainder}+${y}:${remainder}`, fact);
}

/** Keeps an integer in halves only where more than 53 bits have been seen. */
function tightened(e: Emitter, number: Numeric, seen: number): Numeric {
  return number.fact.form === Form.Long && (seen & Type.Big) === 0 ? safeInteger(e, number, seen) : number;
}

function onNumbers(e: Emitter, op: Op, left: Numeric, right: Numeric, leftSeen: number, rightSeen: number): Numeric {
  const forms = [left.fact.form, right.fact.form];
  if (op === Op.Divide || op === Op.Power || forms.includes(Form.Float))
    return { fact: FLOAT, low: onFloats(e, op, left, right), high: '' };
  if (forms.includes(Form.Mixed)) {
    const fit = (number: Numeric): Numeric =>
      number.fact.form === Form.Long ? safeInteger(e, number, Type.Safe) : number;
    return onMixed(e, op, fit(left), fit(right));
  }
  if (op === Op.Modulo || op === Op.FloorDivide) {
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
  const isUnary = op >= Op.Negate;
  const first = e.b;
  const second = isUnary ? first : e.c;
  const firstSeen = (seen >> B_SHIFT) & Type.Any;
  const secondSeen = isUnary ? firstSeen : seen >> C_SHIFT;
  const divides = op === Op.Modulo || op === Op.FloorDivide;
  const hugeDivisor = divides && secondSeen & Type.Big;
  if (!isNumeric(e, first, firstSeen) || !isNumeric(e, second, secondSeen) || hugeDivisor) {
    const args = [e.value(first), e.value(second)];
    const general = `${e.use('arithmetic')}(vm,${op},${args.join()})`;
    const event = eventOf(op) as string;
    if (firstSeen & Type.Table) return defineOutcome(e, viaHandler(e, first, e.at.site, event, args, general));
    const isPlain = `${only(first.fact.types, Type.Number) ? '' : `typeof ${args[0]}==="number"&&`}vm.typeMetatables.number===undefined`;
    return defineOutcome(e, viaHandler(e, second, e.at.site, event, args, general, isPlain));
  }
  const left = isUnary ? ZERO : numeric(e, first, firstSeen);
  const right = numeric(e, second, secondSeen);
  const operate = isBitwise(op) ? bitwise : onNumbers;
  defineNumber(e, a, operate(e, op, left, right, isUnary ? Type.Int32 : firstSeen, secondSeen));
}
