/** What a cache keeps for the VM, between states and between runs. */
import type { LuaVersion, Proto } from '../../bytecode/proto';
import type { Code } from './functions';

export interface ChunkStore {
  /** What this very source was compiled to, under any name. */
  find(source: string, chunkName: string, version: LuaVersion): StoredChunk | undefined;
  keep(source: string, chunkName: string, proto: Proto): StoredChunk;
}

export interface StoredChunk {
  readonly proto: Proto;
  /** Absent for a chunk that is not worth keeping. */
  readonly archive: Archive | undefined;
}

/** The generated code of one chunk. A function is named by the numbers of the children that lead to it. */
export interface Archive {
  read(path: string): ArchivedFunction | undefined;
  /** @param describe called when the archive is next read or saved, so that it has the latest */
  write(path: string, describe: () => ArchivedFunction | undefined): void;
  /** Compiles JavaScript in a way that lets the engine's work be kept. */
  compile(source: string): Script;
}

export interface ArchivedFunction {
  /** Byte strings that only the JIT reads. */
  readonly texts: readonly string[];
  readonly scripts: readonly Script[];
}

/** An expression for a function. */
export interface Script {
  evaluate(): (...references: unknown[]) => Code;
}
