/** What the binary chunks of all versions have in common, and what each version must supply. */
import type { ChunkReader } from './chunk-reader';
import type { ChunkWriter } from './chunk-writer';
import type { Proto } from './proto';

export const CHUNK_SIGNATURE = '\x1bLua';
/** Bytes that a transfer in text mode would change. */
export const DAMAGE_PROBE = '\x19\x93\r\n\x1a\n';
/** Numbers that show the byte order and the format of floats. */
export const INTEGER_PROBE = 0x5678n;
export const FLOAT_PROBE = 370.5;

/** A chunk that cannot be loaded. The message has the reference's form, and is a byte string. */
export class ChunkError extends Error {
  override readonly name = 'ChunkError';
}

/** The encoding of one version. Chunks are little-endian, with 64-bit integers, floats and sizes. */
export interface ChunkFormat {
  readonly versionByte: number;
  /** The C types whose sizes the header states. */
  readonly sizes: readonly (readonly [type: string, bytes: number])[];
  readonly hasUpvalueKinds: boolean;
  /** Words a cause such as "truncated chunk" or "version mismatch" as this version does. */
  describeFailure(cause: string): string;

  /** A count, line number or instruction index. */
  writeInt(writer: ChunkWriter, value: number): void;
  readInt(reader: ChunkReader): number;
  writeString(writer: ChunkWriter, text: string | undefined): void;
  readString(reader: ChunkReader): string | undefined;
  writeBoolean(writer: ChunkWriter, value: boolean): void;
  /** Reads the rest of a constant if `tag` is that of a boolean. */
  readBoolean(reader: ChunkReader, tag: number): boolean | undefined;
  readonly integerTag: number;
  readonly floatTag: number;
  writeLines(writer: ChunkWriter, table: LineTable, lineDefined: number): void;
  readLines(reader: ChunkReader, lineDefined: number): LineTable;
}

export type LineTable = Pick<Proto, 'lines' | 'absoluteLinePcs'>;

/** The tags of constants that are the same in every version. */
export const enum ConstantTag {
  Nil = 0,
  Boolean = 1,
  ShortString = 4,
  LongString = 20,
}
