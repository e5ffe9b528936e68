/** Reads a format one option at a time, with the sizes of a 64-bit little-endian machine. */
import type { NativeApi } from '@perilune/vm/native';
import type { Layout } from '../shared/binary';

/** `fixed` is `c` with a length, `counted` is `c0`, and `ended` is `s`. A `setting` stands for no bytes. */
export type Kind = 'signed' | 'unsigned' | 'float' | 'fixed' | 'counted' | 'ended' | 'padding' | 'setting' | 'unknown';

const NATIVE_ALIGNMENT = 8;
const WIDEST_INTEGER = 32;
const LARGEST_NUMBER = 2147483647;

const PLAIN_OPTIONS = new Map<string, readonly [kind: Kind, size: number]>([
  ['b', ['signed', 1]],
  ['B', ['unsigned', 1]],
  ['h', ['signed', 2]],
  ['H', ['unsigned', 2]],
  ['l', ['signed', 8]],
  ['L', ['unsigned', 8]],
  ['T', ['unsigned', 8]],
  ['f', ['float', 4]],
  ['d', ['float', 8]],
  ['s', ['ended', 0]],
  ['x', ['padding', 1]],
  [' ', ['setting', 0]],
]);

/** Its fields describe the option that was read last. */
export class Format implements Layout {
  letter = '';
  kind: Kind = 'setting';
  size = 0;
  littleEndian = true;
  private widestAlignment = 1;
  private position = 0;

  constructor(
    private readonly lua: NativeApi,
    private readonly source: string,
  ) {}

  /** Goes on to the next option, if there is one. As in C, a zero byte ends the format. */
  advance(): boolean {
    const letter = (this.letter = this.source.charAt(this.position++));
    if (letter === '' || letter === '\0') return false;
    this.lua.spend(1);
    this.kind = 'setting';
    this.size = 0;
    if (letter === 'i' || letter === 'I') {
      this.kind = letter === 'i' ? 'signed' : 'unsigned';
      this.size = this.integerSize();
    } else if (letter === 'c') {
      this.size = this.number(1);
      this.kind = this.size === 0 ? 'counted' : 'fixed';
    } else if (letter === '<' || letter === '>') this.littleEndian = letter === '<';
    else if (letter === '!') this.widestAlignment = this.alignment();
    else [this.kind, this.size] = PLAIN_OPTIONS.get(letter) ?? ['unknown', 0];
    return true;
  }

  /** How many bytes go before the option at an offset. A size that is no power of two is used as a mask all the same. */
  paddingAt(offset: number): number {
    if (this.size === 0 || this.kind === 'fixed') return 0;
    const unit = Math.min(this.size, this.widestAlignment);
    return (unit - (offset & (unit - 1))) & (unit - 1);
  }

  /** Something to throw for an unknown option. */
  refusal(): unknown {
    return this.lua.argumentError(1, `invalid format option '${this.letter}'`);
  }

  private integerSize(): number {
    const size = this.number(4);
    if (size > WIDEST_INTEGER) throw this.lua.error(`integral size ${size} is larger than limit of ${WIDEST_INTEGER}`);
    return size;
  }

  private alignment(): number {
    const bytes = this.number(NATIVE_ALIGNMENT);
    if (bytes === 0 || (bytes & (bytes - 1)) !== 0) throw this.lua.error(`alignment ${bytes} is not a power of 2`);
    return bytes;
  }

  private number(fallback: number): number {
    const start = this.position;
    let value = 0;
    for (let digit; (digit = this.source.charCodeAt(this.position) - 48) >= 0 && digit <= 9; this.position++) {
      value = value * 10 + digit;
      if (value > LARGEST_NUMBER) throw this.lua.error('integral size overflow');
    }
    this.lua.spend((this.position - start) >> 2);
    return this.position === start ? fallback : value;
  }
}
