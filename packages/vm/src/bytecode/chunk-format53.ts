import { ConstantTag, type ChunkFormat } from './chunk-format';

/** In place of a string's one-byte size: an eight-byte size follows. */
const WIDE_SIZE = 0xff;

function describeFailure(cause: string): string {
  if (cause === 'not a binary chunk') return 'not a precompiled chunk';
  if (cause === 'integer format mismatch') return 'endianness mismatch in precompiled chunk';
  return cause.endsWith(' chunk') ? cause.replace(/chunk$/, 'precompiled chunk') : `${cause} in precompiled chunk`;
}

export const FORMAT_53: ChunkFormat = {
  versionByte: 0x53,
  sizes: [
    ['int', 4],
    ['size_t', 8],
    ['Instruction', 4],
    ['lua_Integer', 8],
    ['lua_Number', 8],
  ],
  hasUpvalueKinds: false,
  integerTag: 19,
  floatTag: 3,
  describeFailure,
  writeInt: (writer, value) => writer.int32(value),
  readInt(reader) {
    const value = reader.int32();
    return value < 0 ? reader.fail('integer overflow') : value;
  },
  writeLines(writer, { lines }) {
    writer.int32(lines.length);
    writer.words(lines);
  },
  readLines(reader) {
    const lines = reader.words(reader.int32());
    return lines.some((line) => line < 0) ? reader.fail('bad line information') : { lines };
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
    return size === 0 ? undefined : reader.string(size - 1);
  },
  writeBoolean(writer, value) {
    writer.byte(ConstantTag.Boolean);
    writer.byte(Number(value));
  },
  readBoolean: (reader, tag) => (tag === ConstantTag.Boolean ? reader.byte() !== 0 : undefined),
};
