/** All numbers are floats, and zeros and NaNs are folded like the rest. */
import { hasSignBit } from '../../numbers/float-bits';
import { onFloats, Operator } from '../../numbers/operators';
import { OwnConstants } from '../generator/own-constants';
import type { Folding } from '../resolver/folding';
import type { Mark } from '../tree/expressions';
import { floatLiteral } from '../tree/literals';

export const FLOAT_FOLDING: Folding = {
  unary: (operator, { value }) => (operator === 'negate' ? floatLiteral(-Number(value)) : undefined),
  arithmetic(operator, left, right) {
    const a = Number(left.value);
    const b = Number(right.value);
    if (b === 0 && (operator === Operator.Divide || operator === Operator.Modulo)) return undefined;
    return floatLiteral(operator === Operator.Modulo ? a - Math.floor(a / b) * b : onFloats(operator, a, b));
  },
};

/** Zero and minus zero share a slot, which has the one that came first. */
export class FloatConstants extends OwnConstants {
  override integer(value: number | bigint, mark: Mark): number {
    return this.float(Number(value), mark);
  }

  override float(value: number, mark: Mark): number {
    return this.find(value, this.slots.floats, value === 0 ? 0 : value, mark);
  }
}

/** A zero is remembered under the string of its bytes, which tells the two apart. A NaN is listed each time. */
export class Constants52 extends FloatConstants {
  override float(value: number, mark: Mark): number {
    if (Number.isNaN(value)) return this.add(value, mark);
    if (value !== 0) return super.float(value, mark);
    return this.underText(value, `\0\0\0\0\0\0\0${hasSignBit(value) ? '\x80' : '\0'}`, mark);
  }
}
