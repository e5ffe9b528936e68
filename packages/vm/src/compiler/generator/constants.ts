/**
 * The constants of one function. For each value, the whole chunk remembers only the slot that it last got, in whatever
 * function. So a value is listed again after a nested function has put it in another slot, as it is by the reference.
 */
import type { Constant } from '../../bytecode/proto';
import type { Source } from '../lexer/source';
import type { Mark, Word } from '../tree/expressions';
import { failTooMany } from './errors';
import { SlotMap, type SlotKey } from './slot-map';

/** The last slots of all but strings, which are words and keep their own. */
export class Slots {
  private floatSlots: SlotMap | undefined = undefined;
  private otherSlots: SlotMap | undefined = undefined;

  get floats(): SlotMap {
    return (this.floatSlots ??= new SlotMap());
  }

  get others(): SlotMap {
    return (this.otherSlots ??= new SlotMap());
  }
}

export class Constants {
  readonly values: Constant[] = [];

  constructor(
    private readonly source: Source,
    readonly slots: Slots,
    private readonly limit: number,
  ) {}

  string(word: Word, mark: Mark): number {
    const { slot, value } = word;
    return slot < this.values.length && this.values[slot] === value ? slot : (word.slot = this.add(value, mark));
  }

  integer(value: number | bigint, mark: Mark): number {
    return this.find(BigInt(value), this.slots.others, value, mark);
  }

  float(value: number, mark: Mark): number {
    return this.find(value, this.slots.floats, value, mark);
  }

  nilOrBoolean(value: boolean | undefined, mark: Mark): number {
    return this.find(value, this.slots.others, value, mark);
  }

  /** The slot of a value that is remembered in `slots` under `key`. */
  protected find(value: Constant, slots: SlotMap, key: SlotKey, mark: Mark): number {
    const known = slots.get(key);
    if (known !== undefined && known < this.values.length && this.values[known] === value) return known;
    const slot = this.add(value, mark);
    slots.set(key, slot);
    return slot;
  }

  protected add(value: Constant, mark: Mark): number {
    if (this.values.length === this.limit) failTooMany(this.source, 'constants', this.limit, mark);
    return this.values.push(value) - 1;
  }
}
