import {
  ChunkError,
  chunkVersion,
  compile,
  CompileError,
  prepareSourceFile,
  undump,
  type LuaVersion,
  type Proto,
} from '@perilune/vm/bytecode';
import { Failure } from './failure';
import { readInput } from './system';

export interface Input {
  /** Absent for standard input. */
  readonly file: string | undefined;
  readonly chunkName: string;
  readonly kind: 'text' | 'binary';
  readonly bytes: string;
}

export function openInput(file: string | undefined): Input {
  const content = prepareSourceFile(readInput(file));
  if (content.kind === 'unreadable') throw new Failure(`${file ?? 'stdin'}: ${content.problem}`, file);
  return { file, chunkName: file === undefined ? '=stdin' : `@${file}`, ...content };
}

/** The version of the first binary input. */
export function versionOfInputs(inputs: readonly Input[]): LuaVersion | undefined {
  return inputs.map(({ bytes }) => chunkVersion(bytes)).find((version) => version !== undefined);
}

export function loadInput({ file, chunkName, kind, bytes }: Input, version: LuaVersion): Proto {
  try {
    return kind === 'text' ? compile(bytes, chunkName, version) : undump(bytes, chunkName, version);
  } catch (error) {
    if (error instanceof CompileError) throw new Failure(error.message, file, error.line);
    throw error instanceof ChunkError ? new Failure(error.message, file) : error;
  }
}

/** One chunk that runs the given ones in turn, each with its environment. */
export function combine(chunks: readonly Proto[], version: LuaVersion): Proto {
  if (chunks.length === 1) return chunks[0];
  const protos = chunks.map((chunk) => {
    const [environment, ...others] = chunk.upvalues;
    if (others.length > 0) throw new Failure('cannot combine a dumped function that has several upvalues');
    return environment === undefined ? chunk : { ...chunk, upvalues: [{ ...environment, inStack: false, index: 0 }] };
  });
  const call = version < '5.4' ? '(function()end)();' : '(function()end)();\n';
  const main = { ...compile(call.repeat(chunks.length), '=(luac)', version), protos };
  return version === '5.1' ? { ...withoutLines(main), isVararg: false, maxStackSize: 1 } : main;
}

/** Before 5.4, the reference leaves the lines of its made-up source out of a combined chunk. */
export function withoutLines(main: Proto): Proto {
  return { ...main, lines: new Int32Array(0) };
}
