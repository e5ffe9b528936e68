/**
 * Source to bytecode, in one pass, instruction for instruction as the reference compiles it.
 *
 *     Lexer ─ tokens ─▶ Parser ─ expressions ─▶ Generator ─▶ Proto
 *                          └──── names, jumps ─▶ Scope ──┘
 *
 * The lexer and the grammar serve every version. A version adds a folder with its `Dialect` and its subclasses of
 * `Generator` and `Scope`.
 */
import type { LuaVersion, Proto } from '../bytecode/proto';
import { CompileError } from './compile-error';
import type { Dialect } from './dialect';
import { Lexer } from './lexer';
import { LUA_53 } from './lua53/dialect';
import { LUA_54 } from './lua54/dialect';
import { Parser } from './parser';

export { CompileError };

const DIALECTS: Record<LuaVersion, Dialect> = { '5.3': LUA_53, '5.4': LUA_54 };

/**
 * Compiles a chunk, or throws a `CompileError`. The source and the chunk name are byte strings.
 * @param onProgress is called about every 64 KB with the bytes consumed so far. What it throws passes through.
 */
export function compile(
  source: string,
  chunkName: string,
  version: LuaVersion,
  onProgress?: (sourceBytes: number) => void,
): Proto {
  const lexer = new Lexer(source, chunkName, DIALECTS[version]);
  let isReporting = false;
  lexer.onProgress = (sourceBytes) => {
    isReporting = true;
    onProgress?.(sourceBytes);
    isReporting = false;
  };
  try {
    return new Parser(lexer).chunk();
  } catch (error) {
    // The engine's own limits: its stack, when the caller left little of it, and the sizes of maps and arrays.
    if (isReporting || !(error instanceof RangeError)) throw error;
    throw new CompileError(error.message.includes('stack') ? 'C stack overflow' : 'not enough memory', lexer.line);
  }
}
