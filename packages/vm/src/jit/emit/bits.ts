/** Bitwise operators, and arithmetic on integers that are held as two int32 halves. */
import { Op } from '../../code/instruction';
import { Type } from '../../code/types';
import { MAX_SAFE, TWO_TO_32 } from '../../values/value';
import type { Emitter } from '../emitter';
import { constant, Form, MAX_INT32, MAX_UINT32, MIN_INT32, ranged } from '../facts';
import { halvesOf, whole } from '../held';
import type { Held } from '../held';
import { double, isInt32, long, safeInteger, within } from '../unboxing';

const SYMBOLS: Partial<Record<Op, string>> = { [Op.BitAnd]: '&', [Op.BitOr]: '|', [Op.BitXor]: '^' };

function pair(e: Emitter, low: string, high: string): Held {
  return halvesOf(e.compute(low), e.compute(high));
}

/** `+`, `-` or `*`, wrapping around. */
export function longArithmetic(e: Emitter, op: Op, a: Held, b: Held): Held {
  if (op === Op.Multiply) {
    const imul = e.use('imul');
    const low = e.compute(`${imul}(${a.low},${b.low})`);
    // The double product is off by at most 2^11, far less than one unit of the high half.
    const carry = `((${a.low}>>>0)*(${b.low}>>>0)-(${low}>>>0))/${TWO_TO_32}+0.5|0`;
    return halvesOf(low, e.compute(`(${carry})+${imul}(${a.high},${b.low})+${imul}(${a.low},${b.high})|0`));
  }
  const sign = op === Op.Add ? '+' : '-';
  const low = e.compute(`${a.low}${sign}${b.low}|0`);
  const carry =
    op === Op.Add ? `${a.low}&${b.low}|(${a.low}|${b.low})&~${low}` : `~${a.low}&${b.low}|~(${a.low}^${b.low})&${low}`;
  return halvesOf(low, e.compute(`${a.high}${sign}${b.high}${sign}((${carry})>>>31)|0`));
}

function logical(e: Emitter, op: Op, left: Held, right: Held): Held {
  const expression = `${left.low}${SYMBOLS[op]}${right.low}`;
  const unsigned = [left, right].filter((number) => within(number, 0, MAX_UINT32)).map(({ fact }) => fact.max);
  if (unsigned.length === 2 || (unsigned.length === 1 && op === Op.BitAnd)) {
    const high = op === Op.BitAnd ? Math.min(...unsigned) : 2 ** (32 - Math.clz32(Math.max(...unsigned))) - 1;
    return whole(high <= MAX_INT32 ? expression : `(${expression})>>>0`, ranged(0, high));
  }
  if (isInt32(left) && isInt32(right)) return whole(expression, ranged(MIN_INT32, MAX_INT32));
  const a = long(e, left);
  const b = long(e, right);
  return pair(e, `${a.low}${SYMBOLS[op]}${b.low}`, `${a.high}${SYMBOLS[op]}${b.high}`);
}

function shiftByConstant(e: Emitter, value: Held, leftward: number): Held {
  const count = Math.abs(leftward);
  if (count >= 64) return whole('0', constant(0));
  if (count === 0) return { ...value, high: value.fact.form === Form.Long ? e.compute(value.high) : '' };
  const scale = 2 ** count;
  const { fact } = value;
  if (leftward > 0) {
    const bounds = ranged(fact.min * scale, fact.max * scale);
    if (count < 32 && within(value, MIN_INT32 / scale, MAX_INT32 / scale))
      return whole(`${value.low}<<${count}`, bounds);
    const { low, high } = long(e, value);
    return count < 32
      ? pair(e, `${low}<<${count}`, `${high}<<${count}|${low}>>>${32 - count}`)
      : pair(e, '0', `${low}<<${count - 32}`);
  }
  if (count < 32 && within(value, 0, MAX_UINT32))
    return whole(`${value.low}>>>${count}`, ranged(0, Math.floor(fact.max / scale)));
  const { low, high } = long(e, value);
  if (count >= 32) return whole(`${high}>>>${count - 32}`, ranged(0, 2 ** (64 - count) - 1));
  const shifted = pair(e, `${low}>>>${count}|${high}<<${32 - count}`, `${high}>>>${count}`);
  // What is used as a float or an index next is better off as a plain number.
  return count >= 11 && (e.at.seen & Type.Any) === Type.Wide ? whole(double(shifted), ranged(0, MAX_SAFE)) : shifted;
}

function shift(e: Emitter, op: Op, value: Held, amount: Held): Held {
  const direction = op === Op.ShiftLeft ? 1 : -1;
  if (amount.fact.isConstant) return shiftByConstant(e, value, direction * amount.fact.min);
  const count = amount.low;
  if (!within(amount, 0, 63)) e.guard(`${count}<0||${count}>63`);
  if (op === Op.ShiftRight && within(value, 0, MAX_UINT32)) {
    return whole(`${count}<32?${value.low}>>>${count}:0`, ranged(0, value.fact.max));
  }
  const { low, high } = long(e, value);
  const near = `${count}<32`;
  if (op === Op.ShiftLeft) {
    return pair(e, `${near}?${low}<<${count}:0`, `${near}?${high}<<${count}|${low}>>>1>>>31-${count}:${low}<<${count}`);
  }
  return pair(
    e,
    `${near}?${low}>>>${count}|${high}<<1<<31-${count}:${high}>>>${count}|0`,
    `${near}?${high}>>>${count}|0:0`,
  );
}

/** An operand as an integer. One whose bounds are loose is checked to be 32 bits, if it always has been. */
function integral(e: Emitter, number: Held, seen: number): Held {
  if (number.fact.form === Form.Long || within(number, 0, MAX_UINT32)) return number;
  return safeInteger(e, number, seen);
}

/** A bitwise operator. The unary one has its operand on the right. */
export function bitwise(e: Emitter, op: Op, left: Held, right: Held, leftSeen: number, rightSeen: number): Held {
  if (op === Op.BitNot) return logical(e, Op.BitXor, whole('(-1)', constant(-1)), integral(e, right, rightSeen));
  if (op === Op.ShiftLeft || op === Op.ShiftRight)
    return shift(e, op, integral(e, left, leftSeen), safeInteger(e, right, rightSeen));
  // A mask takes only the low bits of its other operand, whatever that is.
  const isMasked = op === Op.BitAnd && (within(left, 0, MAX_UINT32) || within(right, 0, MAX_UINT32));
  return logical(
    e,
    op,
    integral(e, left, isMasked ? Type.Safe : leftSeen),
    integral(e, right, isMasked ? Type.Safe : rightSeen),
  );
}
