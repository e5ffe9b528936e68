/** A chunk of 5.5 has each string only once, and its words are aligned, so that the reference can run it in place. */
import { DAMAGE_PROBE, type ChunkFormat, type HeaderField, type Part } from './chunk-format';
import { OWN_SOURCE } from './chunk-format52';
import { format54, INTEGER_TAG_54, lineDifferences, MAX_INT, TAGS_54 } from './chunk-format54';
import { CLOSURE_SIZE, constants, LINE_RANGE, LOCALS, NESTED_FUNCTIONS, UPVALUE_NAMES, upvalues } from './chunk-parts';
import type { ChunkReader } from './chunk-reader';
import type { ChunkWriter } from './chunk-writer';
import { VarargLocal } from './proto';

const WORD_SIZE = 4;

const enum VarargFlag {
  Hidden = 1,
  Table = 2,
}

/** The size of a C type, and a value of it. */
function probe(type: string, value: string): HeaderField[] {
  return [
    [String.fromCharCode(value.length), `${type} size mismatch`],
    [value, `${type} format mismatch`],
  ];
}

/** Seven bits to a byte, the highest first; all but the last byte have their top bit set. */
function writeInt(writer: ChunkWriter, value: number): void {
  for (let shift = 28; shift > 0; shift -= 7) if (value >>> shift !== 0) writer.byte((value >>> shift) | 0x80);
  writer.byte(value & 0x7f);
}

function readInt(reader: ChunkReader): number {
  for (let value = 0; ;) {
    const byte = reader.byte();
    value = value * 128 + (byte & 0x7f);
    if (value > MAX_INT) reader.fail('integer overflow');
    if (byte < 0x80) return value;
  }
}

/** As a count, with the sign moved to the lowest bit. */
function writeInteger(writer: ChunkWriter, value: bigint): void {
  const bits = value < 0n ? ~(value << 1n) : value << 1n;
  for (let shift = 63n; shift > 0n; shift -= 7n)
    if (bits >> shift !== 0n) writer.byte(Number((bits >> shift) & 0x7fn) | 0x80);
  writer.byte(Number(bits & 0x7fn));
}

function readInteger(reader: ChunkReader): bigint {
  for (let bits = 0n; ;) {
    const byte = reader.byte();
    bits = (bits << 7n) | BigInt(byte & 0x7f);
    if (bits >> 64n !== 0n) reader.fail('integer overflow');
    if (byte < 0x80) return bits & 1n ? ~(bits >> 1n) : bits >> 1n;
  }
}

function padding(position: number): number {
  return -position & (WORD_SIZE - 1);
}

function writeAligned(writer: ChunkWriter, word: number): void {
  writer.bytes('\0'.repeat(padding(writer.length)));
  writer.int32(word);
}

function readAligned(reader: ChunkReader): number {
  reader.bytes(padding(reader.position));
  return reader.int32();
}

const FRAME: Part = {
  write(writer, proto) {
    writer.byte(proto.parameterCount);
    writer.byte(!proto.isVararg ? 0 : proto.varargLocal === VarargLocal.Table ? VarargFlag.Table : VarargFlag.Hidden);
    writer.byte(proto.maxStackSize);
  },
  read(reader, proto) {
    proto.parameterCount = reader.byte();
    const flags = reader.byte();
    proto.isVararg = (flags & (VarargFlag.Hidden | VarargFlag.Table)) !== 0;
    if (proto.isVararg) proto.varargLocal = flags & VarargFlag.Table ? VarargLocal.Table : VarargLocal.Nil;
    proto.maxStackSize = reader.byte();
  },
};

const CODE: Part = {
  write(writer, { code }) {
    writer.int(code.length);
    writer.bytes('\0'.repeat(padding(writer.length)));
    writer.words(code);
  },
  read(reader, proto) {
    const count = reader.int();
    reader.bytes(padding(reader.position));
    proto.code = reader.words(count);
  },
};

/** A size of 0 is followed by the number of an earlier string, or by 0 for none. */
function writeString(writer: ChunkWriter, text: string | undefined): void {
  const { stringNumbers } = writer;
  if (text === undefined || stringNumbers.has(text)) {
    writeInt(writer, 0);
    return writeInt(writer, text === undefined ? 0 : stringNumbers.get(text)!);
  }
  stringNumbers.set(text, stringNumbers.size + 1);
  writeInt(writer, text.length + 1);
  writer.bytes(`${text}\0`);
}

function readString(reader: ChunkReader): string | undefined {
  const size = readInt(reader);
  if (size === 0) {
    const number = readInt(reader);
    return number === 0 ? undefined : (reader.strings[number - 1] ?? reader.fail('invalid string index'));
  }
  const text = reader.lastingBytes(size - 1);
  reader.byte();
  reader.strings.push(text);
  return text;
}

export function format55(): ChunkFormat {
  return {
    ...format54(),
    versionByte: 0x55,
    header: [
      ['\0', 'format mismatch'],
      [DAMAGE_PROBE, 'corrupted chunk'],
      ...probe('int', '\x88\xa9\xff\xff'),
      ...probe('instruction', '\x78\x56\x34\x12'),
      ...probe('Lua integer', '\x88\xa9\xff\xff\xff\xff\xff\xff'),
      ...probe('Lua number', '\0\0\0\0\0\x28\x77\xc0'),
    ],
    parts: [
      CLOSURE_SIZE,
      LINE_RANGE,
      FRAME,
      CODE,
      constants({ ...TAGS_54, integers: { tag: INTEGER_TAG_54, write: writeInteger, read: readInteger } }),
      upvalues(true),
      NESTED_FUNCTIONS,
      OWN_SOURCE,
      lineDifferences(writeAligned, readAligned),
      LOCALS,
      UPVALUE_NAMES,
    ],
    writeInt,
    readInt,
    writeString,
    readString,
  };
}
