import type { LuaValue } from '@perilune/vm/native';
import { readFloat, readInteger } from '../shared/binary';
import { Input } from '../shared/input';
import type { Format } from './format';

const LARGEST_INTEGER = 9223372036854775807n;

/** `struct.unpack` */
export class Unpacker extends Input {
  /** Reads the fields of a format into the results. */
  unpack(format: Format): void {
    while (format.advance()) {
      this.offset += format.paddingAt(this.offset);
      const start = this.take(format.size);
      if (format.kind === 'unknown') throw format.refusal();
      if (format.kind === 'padding' || format.kind === 'setting') continue;
      this.account(0);
      this.addResult(this.field(format, start), 'too many results');
    }
  }

  private field(format: Format, start: number): LuaValue {
    const { lua, data } = this;
    if (format.kind === 'float') return lua.float(readFloat(data, start, format));
    if (format.kind === 'fixed') return this.textAt(start, format.size);
    if (format.kind === 'counted') return this.countedText();
    if (format.kind === 'ended') return this.endedText();
    const number = readInteger(data, start, format, format.kind === 'signed');
    if (typeof number === 'number') return number;
    return number > LARGEST_INTEGER ? lua.float(Number(number)) : lua.integer(number);
  }

  /** Its length is the result before it, which it replaces. */
  private countedText(): string {
    const count = this.lua.toNumber(this.results.pop());
    if (count === undefined) throw this.lua.error("format 'c0' needs a previous size");
    const length = Math.trunc(this.lua.toDouble(count));
    return this.textAt(this.take(length), length);
  }

  private endedText(): string {
    const end = this.data.indexOf('\0', this.offset);
    const length = (end < 0 ? this.data.length : end) - this.offset;
    this.lua.spend(length >> 4);
    if (end < 0) throw this.lua.error('unfinished string in data');
    return this.textAt(this.take(length + 1), length);
  }

  /** Passes over some bytes, and gives the offset of the first. */
  private take(count: number): number {
    const start = this.offset;
    const isInside = start >= 0 && count >= 0 && start + count <= this.data.length;
    if (!isInside) throw this.lua.argumentError(2, 'data string too short');
    this.offset += count;
    return start;
  }
}
