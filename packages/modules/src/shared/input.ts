import type { LuaValue, NativeApi } from '@perilune/vm/native';

/** What values count toward the memory limit, apart from their text. */
export const TABLE_BYTES = 56;
export const VALUE_BYTES = 16;
/** The values to read between looks at the limits. */
const VALUES_PER_LOOK = 1 << 10;
/** The most values that a function returns: a stack, less what its callers are sure to take. */
const MOST_RESULTS = 999_990;

/** Takes values out of a binary string. All that it makes stays alive, so it knows when that is too much. */
export class Input {
  readonly results: LuaValue[] = [];
  private values = 0;
  private bytes = 0;

  constructor(
    protected readonly lua: NativeApi,
    protected readonly data: string,
    public offset: number,
  ) {}

  /** Pays for one more value, which weighs this much more than the least. */
  protected account(bytes: number): void {
    this.bytes += VALUE_BYTES + bytes;
    this.lua.spend(1);
    if (++this.values % VALUES_PER_LOOK === 0) this.lua.reserve(this.bytes);
  }

  protected textAt(start: number, length: number): string {
    const { lua, data } = this;
    this.bytes += length;
    return lua.countString(lua.detach(data.substring(start, start + length), data.length));
  }

  protected addResult(value: LuaValue, excess: string): void {
    if (this.results.push(value) >= MOST_RESULTS) throw this.lua.error(`stack overflow (${excess})`);
  }
}
