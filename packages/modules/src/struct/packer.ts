import type { LuaValue } from '@perilune/vm/native';
import { writeFloat, writeInteger } from '../shared/binary';
import { Output } from '../shared/output';
import { Format } from './format';

const TWO_TO_63 = 9223372036854775808;

/** A double cut to a whole number of 64 bits, with what x86-64 makes of one that has none. */
function truncated(value: number): number {
  if (value >= TWO_TO_63 * 2) return 0;
  return value >= -TWO_TO_63 ? Math.trunc(value) : -TWO_TO_63;
}

/** `struct.pack`. An integer that is too wide for its field loses its high bytes. */
export class Packer extends Output {
  pack(args: readonly LuaValue[]): string {
    const format = new Format(this.lua, this.lua.checkString(args[0], 1));
    return this.build(() => {
      for (let position = 2; format.advance();) {
        if (format.kind === 'unknown') throw format.refusal();
        for (let count = format.paddingAt(this.length); count > 0; count--) this.put(0);
        if (format.kind === 'padding') this.put(0);
        else if (format.kind !== 'setting') this.field(format, args, position++);
      }
    });
  }

  private field(format: Format, args: readonly LuaValue[], position: number): void {
    const { lua } = this;
    const { kind, size } = format;
    const isText = kind === 'fixed' || kind === 'counted' || kind === 'ended';
    if (position > args.length) throw lua.argumentError(position, `${isText ? 'string' : 'number'} expected, got nil`);
    const value = args[position - 1];
    if (kind === 'float') return writeFloat(this, lua.checkDouble(value, position), format);
    if (!isText) return writeInteger(this, this.integer(value, position), format);
    const text = lua.checkString(value, position);
    // The original blames the argument after the string.
    if (text.length < size) throw lua.argumentError(position + 1, 'string too short');
    this.write(kind === 'fixed' ? text.slice(0, size) : text);
    if (kind === 'ended') this.put(0);
  }

  private integer(value: LuaValue, position: number): number | bigint {
    const exact = this.lua.hasIntegers ? this.lua.toInteger(value) : undefined;
    return exact ?? truncated(this.lua.checkDouble(value, position));
  }
}
