import type { Source } from '../lexer/source';
import type { Mark, Word } from '../tree/expressions';
import { Constants, Slots } from './constants';

/** The constants of a version in which each function remembers its own, whatever the functions inside it list. */
export class OwnConstants extends Constants {
  private readonly strings = new Map<string, number>();

  constructor(source: Source, _shared: Slots, limit: number) {
    super(source, new Slots(), limit);
  }

  override string({ value }: Word, mark: Mark): number {
    return this.underText(value, value, mark);
  }

  /** The slot of a value that is remembered under a string. */
  protected underText(value: string | number, key: string, mark: Mark): number {
    const known = this.strings.get(key);
    if (known !== undefined && this.values[known] === value) return known;
    const slot = this.add(value, mark);
    this.strings.set(key, slot);
    return slot;
  }
}
