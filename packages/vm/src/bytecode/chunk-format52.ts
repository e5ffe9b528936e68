import { DAMAGE_PROBE, type ChunkFormat, type Part } from './chunk-format';
import { format53, LINE_WORDS } from './chunk-format53';
import {
  CODE,
  constants,
  ConstantTag,
  FRAME,
  LINE_RANGE,
  LOCALS,
  NESTED_FUNCTIONS,
  UPVALUE_NAMES,
  upvalues,
} from './chunk-parts';

/** Little-endian; the sizes of an int, a size, an instruction and a number; numbers are not integers. */
export const MACHINE_52 = '\x01\x04\x08\x04\x08\0';

/** Every function states the name of its source. */
export const OWN_SOURCE: Part = {
  write: (writer, { source }) => writer.string(writer.strips ? undefined : source),
  read: (reader, proto) => (proto.source = reader.string()),
};

export function constants52(): Part {
  return constants({ floatTag: 3, longStringTag: ConstantTag.ShortString });
}

export function format52(): ChunkFormat {
  return {
    ...format53(),
    versionByte: 0x52,
    header: [
      ['\0', 'version mismatch'],
      [MACHINE_52, 'incompatible chunk'],
      [DAMAGE_PROBE, 'corrupted chunk'],
    ],
    needsWholeHeader: true,
    parts: [
      LINE_RANGE,
      FRAME,
      CODE,
      constants52(),
      NESTED_FUNCTIONS,
      upvalues(false),
      OWN_SOURCE,
      LINE_WORDS,
      LOCALS,
      UPVALUE_NAMES,
    ],
    writeString(writer, text) {
      writer.int64(BigInt(text === undefined ? 0 : text.length + 1));
      if (text !== undefined) writer.bytes(`${text}\0`);
    },
    readString(reader) {
      const size = Number(reader.int64());
      if (size === 0) return undefined;
      const text = reader.lastingBytes(size - 1);
      reader.byte();
      return text;
    },
  };
}
