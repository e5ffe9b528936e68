/** `string.pack`, `string.packsize` and `string.unpack`, with the sizes of a 64-bit little-endian machine. */
import { checkDouble, checkInteger, checkString, optionalIndex } from '../../runtime/calls/arguments';
import { reserveString } from '../../runtime/calls/natives';
import { argumentError, libraryError } from '../../runtime/errors/faults';
import type { Outcome } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import { workOfBytes } from '../../values/meter';
import { float, integer, TWO_TO_32 } from '../../values/value';
import type { LuaInteger, LuaValue } from '../../values/value';
import { reserveResults, storedResults } from '../results';
import { TextBuilder } from '../text-builder';
import { LARGEST_SIZE } from './basic';
import { CompilationCache } from './cache';
import { FieldKind, paddingBefore, parseLayout } from './layout';
import type { LayoutField } from './layout';
import { absolutePosition, startOffset } from './positions';

const INTEGER_SIZE = 8;
const TOO_SHORT = 'data string too short';

/** Holds a number on its way to or from bytes, the least significant first. */
const scratch = new DataView(new ArrayBuffer(16));

function bytesOfScratch({ size, littleEndian }: LayoutField): string {
  let text = '';
  let index = 0;
  for (; index + 4 <= size; index += 4) {
    const word = scratch.getInt32(littleEndian ? index : size - 4 - index, littleEndian);
    text += String.fromCharCode(word & 255, (word >> 8) & 255, (word >> 16) & 255, word >>> 24);
  }
  for (; index < size; index++) text += String.fromCharCode(scratch.getUint8(littleEndian ? index : size - 1 - index));
  return text;
}

function fillScratch({ size, littleEndian }: LayoutField, data: string, offset: number): void {
  for (let index = 0; index < size; index++) {
    scratch.setUint8(littleEndian ? index : size - 1 - index, data.charCodeAt(offset + index));
  }
}

/** How many values an integer of fewer than eight bytes can have. */
function rangeOf(size: number): number {
  return size < 4 ? 1 << (size * 8) : TWO_TO_32 * (1 << ((size - 4) * 8));
}

function fits(value: LuaInteger, { kind, size }: LayoutField): boolean {
  if (size >= INTEGER_SIZE) return true;
  const range = rangeOf(size);
  return kind === FieldKind.Signed ? value >= -range / 2 && value < range / 2 : value >= 0 && value < range;
}

function encodeInteger(field: LayoutField, value: LuaInteger): string {
  if (typeof value === 'bigint') {
    scratch.setBigInt64(0, value, true);
  } else {
    scratch.setInt32(0, value, true);
    scratch.setInt32(4, Math.floor(value / TWO_TO_32), true);
  }
  if (field.size > INTEGER_SIZE) scratch.setBigInt64(8, field.kind === FieldKind.Signed && value < 0 ? -1n : 0n);
  return bytesOfScratch(field);
}

/** An integer of up to four bytes. */
function decodeShort({ kind, size, littleEndian }: LayoutField, data: string, offset: number): number {
  let word = 0;
  for (let index = 0; index < size; index++)
    word = (word << 8) | data.charCodeAt(offset + (littleEndian ? size - 1 - index : index));
  const unused = 32 - size * 8;
  return kind === FieldKind.Signed ? (word << unused) >> unused : word >>> 0;
}

function decodeInteger(field: LayoutField, data: string, offset: number): LuaInteger {
  const { size } = field;
  if (size <= 4) return decodeShort(field, data, offset);
  fillScratch(field, data, offset);
  const negative = field.kind === FieldKind.Signed && scratch.getInt8(Math.min(size, INTEGER_SIZE) - 1) < 0;
  const extension = negative ? 255 : 0;
  for (let index = size; index < INTEGER_SIZE; index++) scratch.setUint8(index, extension);
  for (let index = INTEGER_SIZE; index < size; index++) {
    if (scratch.getUint8(index) !== extension) throw libraryError(`${size}-byte integer does not fit into Lua Integer`);
  }
  const high = scratch.getInt32(4, true);
  const low = scratch.getInt32(0, true);
  if (high === low >> 31) return low;
  const value = high * TWO_TO_32 + (low >>> 0);
  return Number.isSafeInteger(value) ? value : integer(scratch.getBigInt64(0, true));
}

function encodeText(vm: Machine, field: LayoutField, text: string, position: number): string {
  if (field.kind === FieldKind.EndedText) {
    vm.beforeScanning(text);
    if (text.includes('\0')) throw argumentError(position, 'string contains zeros');
    return `${text}\0`;
  }
  if (field.kind === FieldKind.CountedText) {
    if (!fits(text.length, field)) throw argumentError(position, 'string length does not fit in given size');
    return encodeInteger(field, text.length) + text;
  }
  if (text.length > field.size) throw argumentError(position, 'string longer than given size');
  reserveString(vm, field.size);
  return text.padEnd(field.size, '\0');
}

function encode(vm: Machine, field: LayoutField, args: readonly LuaValue[], position: number): string {
  const { kind } = field;
  const isText = kind === FieldKind.FixedText || kind === FieldKind.CountedText || kind === FieldKind.EndedText;
  if (position > args.length) throw argumentError(position, `${isText ? 'string' : 'number'} expected, got nil`);
  const value = args[position - 1];
  if (isText) return encodeText(vm, field, checkString(value, position), position);
  if (kind === FieldKind.Float) {
    if (field.size === 4) scratch.setFloat32(0, checkDouble(value, position), true);
    else scratch.setFloat64(0, checkDouble(value, position), true);
    return bytesOfScratch(field);
  }
  const number = checkInteger(value, position);
  if (fits(number, field)) return encodeInteger(field, number);
  throw argumentError(position, kind === FieldKind.Signed ? 'integer overflow' : 'unsigned overflow');
}

export class Packer {
  private readonly layouts = new CompilationCache((source) => parseLayout(source, this.vm.version.string.showOption));

  constructor(private readonly vm: Machine) {}

  pack(args: readonly LuaValue[]): Outcome {
    const output = new TextBuilder(this.vm);
    let length = 0;
    let position = 1;
    for (const field of this.fieldsOf(args[0])) {
      const padding = paddingBefore(field, length) + (field.kind === FieldKind.Padding ? field.size : 0);
      if (padding > 0) output.add('\0'.repeat(padding));
      length += padding;
      if (field.kind === FieldKind.Padding) continue;
      const bytes = encode(this.vm, field, args, ++position);
      output.add(bytes);
      length += bytes.length;
    }
    return output.outcome();
  }

  size(format: LuaValue): Outcome {
    let length = 0;
    for (const field of this.fieldsOf(format)) {
      length += paddingBefore(field, length) + field.size;
      if (field.kind === FieldKind.CountedText || field.kind === FieldKind.EndedText) {
        throw argumentError(1, 'variable-length format');
      }
      if (length > LARGEST_SIZE) throw argumentError(1, 'format result too large');
    }
    return length;
  }

  unpack(format: LuaValue, packed: LuaValue, start: LuaValue): Outcome {
    const { vm } = this;
    const { results } = vm;
    const fields = this.fieldsOf(format);
    const data = checkString(packed, 2);
    const position = optionalIndex(start, 3, 1);
    let offset = vm.version.string.unpackClampsStart
      ? startOffset(position, data.length)
      : absolutePosition(position, data.length) - 1;
    if (offset < 0 || offset > data.length) throw argumentError(3, 'initial position out of string');
    let count = 0;
    for (const field of fields) {
      const from = offset + paddingBefore(field, offset);
      offset = from + field.size;
      if (offset > data.length) throw argumentError(2, TOO_SHORT);
      reserveResults(count + 2, 'too many results');
      switch (field.kind) {
        case FieldKind.Signed:
        case FieldKind.Unsigned:
          results[count++] = decodeInteger(field, data, from);
          break;
        case FieldKind.Float:
          fillScratch(field, data, from);
          results[count++] = float(field.size === 4 ? scratch.getFloat32(0, true) : scratch.getFloat64(0, true));
          break;
        case FieldKind.FixedText:
          results[count++] = vm.heap.substring(data, from, offset);
          break;
        case FieldKind.CountedText: {
          const length = Number(decodeInteger(field, data, from));
          if (length < 0 || length > data.length - offset) throw argumentError(2, TOO_SHORT);
          results[count++] = vm.heap.substring(data, offset, (offset += length));
          break;
        }
        case FieldKind.EndedText:
          offset = this.endOfText(data, from) + 1;
          results[count++] = vm.heap.substring(data, from, offset - 1);
          break;
        case FieldKind.Padding:
      }
    }
    results[count++] = offset + 1;
    return storedResults(vm, count);
  }

  private fieldsOf(format: LuaValue): LayoutField[] {
    const fields = this.layouts.get(checkString(format, 1));
    this.vm.spend(fields.length);
    return fields;
  }

  private endOfText(data: string, offset: number): number {
    const end = data.indexOf('\0', offset);
    this.vm.spend(workOfBytes((end < 0 ? data.length : end) - offset));
    if (end >= 0) return end;
    if (this.vm.version.string.unpackWantsTerminator) throw argumentError(2, "unfinished string for format 'z'");
    return data.length;
  }
}
