import type { ChunkFormat, Part } from './chunk-format';
import {
  CLOSURE_SIZE,
  CODE,
  constants,
  ConstantTag,
  FRAME,
  headerWithSizes,
  INHERITED_SOURCE,
  LINE_RANGE,
  LOCALS,
  NESTED_FUNCTIONS,
  plainIntegers,
  UPVALUE_NAMES,
  upvalues,
} from './chunk-parts';

/** In place of a string's one-byte size: an eight-byte size follows. */
const WIDE_SIZE = 0xff;

function describeFailure(cause: string): string {
  if (cause === 'not a binary chunk') return 'not a precompiled chunk';
  if (cause === 'integer format mismatch') return 'endianness mismatch in precompiled chunk';
  return cause.endsWith(' chunk') ? cause.replace(/chunk$/, 'precompiled chunk') : `${cause} in precompiled chunk`;
}

/** A word for each instruction. */
export const LINE_WORDS: Part = {
  write(writer, { lines }) {
    writer.int32(writer.strips ? 0 : lines.length);
    if (!writer.strips) writer.words(lines);
  },
  read(reader, proto) {
    proto.lines = reader.words(reader.int32());
    if (proto.lines.some((line) => line < 0)) reader.fail('bad line information');
  },
};

export function format53(): ChunkFormat {
  return {
    versionByte: 0x53,
    header: headerWithSizes({ int: 4, size_t: 8, Instruction: 4, lua_Integer: 8, lua_Number: 8 }),
    parts: [
      CLOSURE_SIZE,
      INHERITED_SOURCE,
      LINE_RANGE,
      FRAME,
      CODE,
      constants({ floatTag: 3, longStringTag: ConstantTag.LongString, integers: plainIntegers(19) }),
      upvalues(false),
      NESTED_FUNCTIONS,
      LINE_WORDS,
      LOCALS,
      UPVALUE_NAMES,
    ],
    describeFailure,
    writeInt: (writer, value) => writer.int32(value),
    readInt(reader) {
      const value = reader.int32();
      return value < 0 ? reader.fail('integer overflow') : value;
    },
    writeString(writer, text) {
      const size = text === undefined ? 0 : text.length + 1;
      writer.byte(Math.min(size, WIDE_SIZE));
      if (size >= WIDE_SIZE) writer.int64(BigInt(size));
      writer.bytes(text ?? '');
    },
    readString(reader) {
      const first = reader.byte();
      const size = first === WIDE_SIZE ? Number(reader.int64()) : first;
      return size === 0 ? undefined : reader.lastingBytes(size - 1);
    },
  };
}
