import { floatToInteger } from '../../numbers/arithmetic';
import { Constants } from '../generator/constants';
import type { Mark } from '../tree/expressions';
import { wrappedInteger } from '../tree/literals';

export class Constants54 extends Constants {
  /**
   * The reference remembers a whole float under the next float up, to tell it from the integer. That key is then shared
   * with another number, and each can make the other be listed twice.
   */
  override float(value: number, mark: Mark): number {
    if (floatToInteger(value) === undefined) return super.float(value, mark);
    const key = value === 0 ? Number.EPSILON : value + value * Number.EPSILON;
    const integer = floatToInteger(key);
    if (integer === undefined) return this.find(value, this.slots.floats, key, mark);
    return this.find(value, this.slots.others, wrappedInteger(integer).value, mark);
  }
}
