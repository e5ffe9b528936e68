/** Parses the format of `string.pack` into fields. A flaw is the last field, and is raised when it is reached. */
import { argumentError, libraryError } from '../../runtime/errors/faults';
import type { Fault } from '../../runtime/errors/faults';
import { accountForParts } from '../../values/meter';
import { LARGEST_SIZE } from './basic';

export const enum FieldKind {
  Signed,
  Unsigned,
  Float,
  /** `c` */ FixedText,
  /** `s` */ CountedText,
  /** `z` */ EndedText,
  /** `x`, and with no size `X` and the options that only change settings */ Padding,
}

export interface LayoutField {
  readonly kind: FieldKind;
  /** For counted text, the size of the count. */
  readonly size: number;
  /** A power of two. */
  readonly alignment: number;
  readonly littleEndian: boolean;
  readonly flaw: (() => Fault) | undefined;
}

type Option = readonly [kind: FieldKind, size: number];

const NOTHING: Option = [FieldKind.Padding, 0];
const FIELD_BYTES = 32;
const WIDEST_INTEGER = 16;
const NATIVE_ALIGNMENT = 8;

const FIXED_OPTIONS: Readonly<Record<string, Option | undefined>> = {
  b: [FieldKind.Signed, 1],
  B: [FieldKind.Unsigned, 1],
  h: [FieldKind.Signed, 2],
  H: [FieldKind.Unsigned, 2],
  l: [FieldKind.Signed, 8],
  L: [FieldKind.Unsigned, 8],
  j: [FieldKind.Signed, 8],
  J: [FieldKind.Unsigned, 8],
  T: [FieldKind.Unsigned, 8],
  f: [FieldKind.Float, 4],
  d: [FieldKind.Float, 8],
  n: [FieldKind.Float, 8],
  z: [FieldKind.EndedText, 0],
  x: [FieldKind.Padding, 1],
  X: NOTHING,
  ' ': NOTHING,
};

class LayoutParser {
  private offset = 0;
  private littleEndian = true;
  private widestAlignment = 1;
  private flaw: (() => Fault) | undefined = undefined;

  constructor(
    private readonly source: string,
    private readonly show: (character: string) => string,
  ) {}

  parse(): LayoutField[] {
    const fields: LayoutField[] = [];
    while (this.offset < this.source.length && this.flaw === undefined) {
      const alignsOnly = this.source[this.offset] === 'X';
      const [kind, size] = this.option();
      const natural = alignsOnly ? this.sizeOfNextOption() : kind === FieldKind.FixedText ? 1 : size;
      const alignment = Math.max(Math.min(natural, this.widestAlignment), 1);
      if ((alignment & (alignment - 1)) !== 0) {
        this.flaw ??= () => argumentError(1, 'format asks for alignment not power of 2');
      }
      fields.push({ kind, size, alignment, littleEndian: this.littleEndian, flaw: this.flaw });
      accountForParts(fields.length, FIELD_BYTES);
    }
    return fields;
  }

  private sizeOfNextOption(): number {
    const [kind, size] = this.offset < this.source.length ? this.option() : NOTHING;
    if (kind === FieldKind.FixedText || size === 0) {
      this.flaw ??= () => argumentError(1, "invalid next option for option 'X'");
    }
    return size;
  }

  private option(): Option {
    const letter = this.source[this.offset++];
    switch (letter) {
      case 'i':
        return [FieldKind.Signed, this.integerSize(4)];
      case 'I':
        return [FieldKind.Unsigned, this.integerSize(4)];
      case 's':
        return [FieldKind.CountedText, this.integerSize(8)];
      case 'c':
        return [FieldKind.FixedText, this.number() ?? this.fail("missing size for format option 'c'", 0)];
      case '!':
        this.widestAlignment = this.integerSize(NATIVE_ALIGNMENT);
        return NOTHING;
      case '<':
      case '=':
      case '>':
        this.littleEndian = letter !== '>';
        return NOTHING;
      default:
        return FIXED_OPTIONS[letter] ?? this.fail(`invalid format option '${this.show(letter)}'`, NOTHING);
    }
  }

  /** Reads as many digits as are sure to fit. */
  private number(): number | undefined {
    let value: number | undefined;
    while ((value ?? 0) * 10 + 9 <= LARGEST_SIZE) {
      const digit = this.source.charCodeAt(this.offset) - 48;
      if (!(digit >= 0 && digit <= 9)) break;
      value = (value ?? 0) * 10 + digit;
      this.offset++;
    }
    return value;
  }

  private integerSize(fallback: number): number {
    const size = this.number() ?? fallback;
    if (size >= 1 && size <= WIDEST_INTEGER) return size;
    return this.fail(`integral size (${size}) out of limits [1,${WIDEST_INTEGER}]`, 1);
  }

  private fail<Result>(message: string, placeholder: Result): Result {
    this.flaw ??= () => libraryError(message);
    return placeholder;
  }
}

/** A format ends at a zero byte. `show` writes a character for a message. */
export function parseLayout(source: string, show: (character: string) => string): LayoutField[] {
  return new LayoutParser(source.split('\0', 1)[0], show).parse();
}

/** How many bytes of padding go before a field at `offset`. Raises the field's flaw. */
export function paddingBefore(field: LayoutField, offset: number): number {
  if (field.flaw !== undefined) throw field.flaw();
  return -offset & (field.alignment - 1);
}
