import { ConstantTag, type ChunkFormat, type LineTable } from './chunk-format';
import type { ChunkReader } from './chunk-reader';
import type { ChunkWriter } from './chunk-writer';

const TRUE_TAG = 17;
const MAX_INT = 0x7fffffff;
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

/** One byte for each instruction, the difference from the line before; then the pairs of the absolute lines. */
function writeLines(writer: ChunkWriter, { lines, absoluteLinePcs }: LineTable, lineDefined: number): void {
  const forced = new Set(absoluteLinePcs);
  const absolute: number[] = [];
  let previous = lineDefined;
  let lastAbsolute = 0;
  writeInt(writer, lines.length);
  for (let pc = 0; pc < lines.length; pc++) {
    const difference = lines[pc] - previous;
    const isAbsolute =
      Math.abs(difference) >= LINE_STEP_LIMIT || pc - lastAbsolute >= ABSOLUTE_INTERVAL || forced.has(pc);
    if (isAbsolute) absolute.push((lastAbsolute = pc));
    writer.byte(isAbsolute ? ABSOLUTE : difference);
    previous = lines[pc];
  }
  writeInt(writer, absolute.length);
  for (const pc of absolute) {
    writeInt(writer, pc);
    writeInt(writer, lines[pc]);
  }
}

function readLines(reader: ChunkReader, lineDefined: number): LineTable {
  const differences = reader.bytes(readInt(reader));
  const lines = new Int32Array(differences.length);
  const absoluteCount = readInt(reader);
  const absoluteLinePcs: number[] = [];
  let line = lineDefined;
  for (let pc = 0; pc < lines.length; pc++) {
    const difference = (differences.charCodeAt(pc) << 24) >> 24;
    if (difference !== ABSOLUTE) line += difference;
    else line = absoluteLinePcs.push(pc) <= absoluteCount && readInt(reader) === pc ? readInt(reader) : -1;
    if (line < 0 || line > MAX_INT) reader.fail('bad line information');
    lines[pc] = line;
  }
  if (absoluteCount !== absoluteLinePcs.length) reader.fail('bad line information');
  return { lines, absoluteLinePcs };
}

export const FORMAT_54: ChunkFormat = {
  versionByte: 0x54,
  sizes: [
    ['Instruction', 4],
    ['lua_Integer', 8],
    ['lua_Number', 8],
  ],
  hasUpvalueKinds: true,
  integerTag: 3,
  floatTag: 19,
  describeFailure: (cause) => `bad binary format (${cause})`,
  writeInt,
  readInt,
  writeLines,
  readLines,
  writeString(writer, text) {
    writeInt(writer, text === undefined ? 0 : text.length + 1);
    writer.bytes(text ?? '');
  },
  readString(reader) {
    const size = readInt(reader);
    return size === 0 ? undefined : reader.string(size - 1);
  },
  writeBoolean: (writer, value) => writer.byte(value ? TRUE_TAG : ConstantTag.Boolean),
  readBoolean: (_reader, tag) => (tag === TRUE_TAG ? true : tag === ConstantTag.Boolean ? false : undefined),
};
