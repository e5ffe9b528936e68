/**
 * What the binary chunks of all versions have in common, and what each version must supply. A chunk is a header and its
 * main function, and a function is a row of parts. The versions differ in their parts, and in the order of them.
 */
import type { ChunkReader } from './chunk-reader';
import type { ChunkWriter } from './chunk-writer';
import type { Proto } from './proto';

export const CHUNK_SIGNATURE = '\x1bLua';
/** Bytes that a transfer in text mode would change. */
export const DAMAGE_PROBE = '\x19\x93\r\n\x1a\n';

/** A chunk that cannot be loaded. The message has the reference's form, and is a byte string. */
export class ChunkError extends Error {
  override readonly name = 'ChunkError';
}

/** Bytes that every header has, and the cause of the failure if it has others. */
export type HeaderField = readonly [bytes: string, cause: string];

/** A stretch of a function's bytes, in both directions. `outer` is the enclosing function, as far as it has been read. */
export interface Part {
  write(writer: ChunkWriter, proto: Proto, outer: Proto | undefined): void;
  read(reader: ChunkReader, proto: Proto, outer: Proto | undefined): void;
}

/** The encoding of one version. Chunks are little-endian, with 64-bit integers, floats and sizes. */
export interface ChunkFormat {
  readonly versionByte: number;
  /** What follows the version. */
  readonly header: readonly HeaderField[];
  /** Whether a chunk that is shorter than a header is truncated, whatever else is wrong with it. */
  readonly needsWholeHeader?: boolean;
  readonly parts: readonly Part[];
  /** Words a cause such as "truncated chunk" or "version mismatch" as this version does. */
  describeFailure(cause: string): string;

  /** A count, line number or instruction index. */
  writeInt(writer: ChunkWriter, value: number): void;
  readInt(reader: ChunkReader): number;
  writeString(writer: ChunkWriter, text: string | undefined): void;
  readString(reader: ChunkReader): string | undefined;
}
