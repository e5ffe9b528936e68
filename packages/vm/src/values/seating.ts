/**
 * Decides where the integer keys of a hash part stand, so that `next` meets them in the reference's order.
 *
 * There is a fixed number of places, a power of two. Each key has a *home* among them, and a right to it: a key that
 * finds a stranger in its home sends the stranger to a spare place. If the occupant is at home too, the newcomer takes
 * the spare place, and is found by way of the occupant. Spare places are handed out from the last downward, once each.
 */
import type { TableRules } from './table-rules';
import type { LuaValue } from './value';

const NOBODY = -1;

export class Seating {
  /** By place: the place of the next key that is found by way of it. */
  private readonly followers: number[];
  /** No place from here on is spare. */
  private spareBelow: number;
  private readonly divisor: number;

  /** Fills the empty `keys` and `values` with `size` vacant places. */
  constructor(
    private readonly keys: LuaValue[],
    private readonly values: LuaValue[],
    size: number,
    private readonly rules: TableRules,
  ) {
    this.followers = new Array<number>(size);
    for (let place = 0; place < size; place++) {
      keys.push(undefined);
      values.push(undefined);
      this.followers[place] = NOBODY;
    }
    this.spareBelow = size;
    this.divisor = rules.homeDivisor === 'size' ? size : (size - 1) | 1;
  }

  /** The place of a key, or -1. */
  find(key: number): number {
    const { keys, followers } = this;
    let place = this.homeOf(key);
    for (; place !== NOBODY; place = followers[place]) {
      const other = keys[place];
      if (typeof other === 'number' && other === key) break;
    }
    return place;
  }

  /** Seats a key that is not there, unless that takes a spare place and none is left. */
  seat(key: number, value: LuaValue): boolean {
    const { keys, values, followers } = this;
    let place = this.homeOf(key);
    if (values[place] !== undefined) {
      const spare = this.takeSpare();
      if (spare === NOBODY) return false;
      followers[spare] = followers[place];
      if (this.homeOf(keys[place] as number) === place) place = followers[place] = spare;
      else this.moveStranger(place, spare);
    }
    keys[place] = key;
    values[place] = value;
    return true;
  }

  /** Keys count as unsigned 64-bit numbers. */
  private homeOf(key: number): number {
    const { divisor, rules } = this;
    if (rules.hashOfWhole !== undefined) return (rules.hashOfWhole(key) % divisor) | 0;
    if (key >= 0) return key < divisor ? key | 0 : (key % divisor) | 0;
    return (((2 ** 64 % divisor) + divisor - (-key % divisor)) % divisor) | 0;
  }

  private takeSpare(): number {
    while (this.spareBelow > 0) if (this.keys[--this.spareBelow] === undefined) return this.spareBelow;
    return NOBODY;
  }

  private moveStranger(from: number, to: number): void {
    const { keys, values, followers } = this;
    let leader = this.homeOf(keys[from] as number);
    while (followers[leader] !== from) leader = followers[leader];
    followers[leader] = to;
    followers[from] = NOBODY;
    keys[to] = keys[from];
    values[to] = values[from];
  }
}
