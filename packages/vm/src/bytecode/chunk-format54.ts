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
  type ConstantEncoding,
} from './chunk-parts';
import type { ChunkReader } from './chunk-reader';
import type { ChunkWriter } from './chunk-writer';

export const MAX_INT = 0x7fffffff;
/** Lines this far apart cannot be written as a difference. */
export const LINE_STEP_LIMIT = 128;
/** In place of a difference between lines: the line is in the table of absolute ones. */
const ABSOLUTE = -128;
/** An absolute line comes at least once in this many instructions. */
const ABSOLUTE_INTERVAL = 128;

/** Seven bits to a byte, the highest first; the last byte has its top bit set. */
function writeInt(writer: ChunkWriter, value: number): void {
  for (let shift = 28; shift > 0; shift -= 7) if (value >>> shift !== 0) writer.byte((value >>> shift) & 0x7f);
  writer.byte((value & 0x7f) | 0x80);
}

function readInt(reader: ChunkReader): number {
  for (let value = 0; ;) {
    const byte = reader.byte();
    value = value * 128 + (byte & 0x7f);
    if (value > MAX_INT) reader.fail('integer overflow');
    if (byte >= 0x80) return value;
  }
}

/**
 * One byte for each instruction, the difference from the line before; then the pairs of the absolute lines.
 * @param writePairNumber writes an instruction's index or its line
 */
export function lineDifferences(
  writePairNumber: ChunkFormat['writeInt'],
  readPairNumber: ChunkFormat['readInt'],
): Part {
  return {
    write(writer, proto) {
      const lines = writer.strips ? [] : proto.lines;
      const forced = proto.absoluteLinePcs?.length ? new Set(proto.absoluteLinePcs) : undefined;
      const absolute: number[] = [];
      let previous = proto.lineDefined;
      let lastAbsolute = 0;
      writer.int(lines.length);
      for (let pc = 0; pc < lines.length; pc++) {
        const difference = lines[pc] - previous;
        const isAbsolute =
          Math.abs(difference) >= LINE_STEP_LIMIT || pc - lastAbsolute >= ABSOLUTE_INTERVAL || forced?.has(pc);
        if (isAbsolute) absolute.push((lastAbsolute = pc));
        writer.byte(isAbsolute ? ABSOLUTE : difference);
        previous = lines[pc];
      }
      writer.list(absolute, (pc) => {
        writePairNumber(writer, pc);
        writePairNumber(writer, lines[pc]);
      });
    },
    read(reader, proto) {
      const differences = reader.bytes(reader.int());
      const lines = (proto.lines = new Int32Array(differences.length));
      const absoluteCount = reader.int();
      const absolute: number[] = (proto.absoluteLinePcs = []);
      let line = proto.lineDefined;
      for (let pc = 0; pc < lines.length; pc++) {
        const difference = (differences.charCodeAt(pc) << 24) >> 24;
        if (difference !== ABSOLUTE) line += difference;
        else line = absolute.push(pc) <= absoluteCount && readPairNumber(reader) === pc ? readPairNumber(reader) : -1;
        if (line < 0 || line > MAX_INT) reader.fail('bad line information');
        lines[pc] = line;
      }
      if (absoluteCount !== absolute.length) reader.fail('bad line information');
    },
  };
}

export const TAGS_54: ConstantEncoding = { floatTag: 19, longStringTag: ConstantTag.LongString, trueTag: 17 };
export const INTEGER_TAG_54 = 3;

export function format54(): ChunkFormat {
  return {
    versionByte: 0x54,
    header: headerWithSizes({ Instruction: 4, lua_Integer: 8, lua_Number: 8 }),
    parts: [
      CLOSURE_SIZE,
      INHERITED_SOURCE,
      LINE_RANGE,
      FRAME,
      CODE,
      constants({ ...TAGS_54, integers: plainIntegers(INTEGER_TAG_54) }),
      upvalues(true),
      NESTED_FUNCTIONS,
      lineDifferences(writeInt, readInt),
      LOCALS,
      UPVALUE_NAMES,
    ],
    describeFailure: (cause) => `bad binary format (${cause})`,
    writeInt,
    readInt,
    writeString(writer, text) {
      writeInt(writer, text === undefined ? 0 : text.length + 1);
      writer.bytes(text ?? '');
    },
    readString(reader) {
      const size = readInt(reader);
      return size === 0 ? undefined : reader.lastingBytes(size - 1);
    },
  };
}
