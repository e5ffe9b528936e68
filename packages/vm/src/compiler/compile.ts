/**
 * Source to bytecode: the very instructions, constants and debug information that the reference gives.
 *
 *     lexer ─ tokens ─▶ parser ─ syntax tree ─▶ generator ─▶ Proto
 *                         ▲▼                        ▲▼
 *                      resolver              a version's `Format`
 *
 * The parser hands each name, label and operator to the resolver as it builds the node, so a tree is complete and
 * folded when the generator gets it. It gets one statement of the main function at a time, and the fields of a large
 * constructor one at a time (`parser/tables.ts`), so the tree of a data file never exists as a whole.
 *
 * The first error in the source is the one reported. An error of the lexer, parser or resolver only halts the lexer,
 * and the parser closes the tree as if the source ended there. The generator then has its chance to find an earlier one.
 */
import { PerVersion } from '../bytecode/per-version';
import type { LuaVersion, Proto } from '../bytecode/proto';
import { CompileError } from './compile-error';
import type { Dialect } from './dialect';
import { generateChunk } from './generator/generator';
import { forgetLastMatch } from './lexer/characters';
import { Source, type ProgressListener } from './lexer/source';
import { lua53 } from './lua53/dialect';
import { lua54 } from './lua54/dialect';
import { parseChunk } from './parser/parser';
import { UpvaluesOutOfOrder } from './parser/tables';

export { CompileError };

export const COMPILER_DIALECTS = new PerVersion<Dialect>({ '5.3': lua53, '5.4': lua54 });

/**
 * Compiles a chunk, or throws a `CompileError`. The source and the chunk name are byte strings.
 * @param onProgress is called about every 64 KB with the bytes consumed so far. What it throws passes through.
 */
export function compile(source: string, chunkName: string, version: LuaVersion, onProgress?: ProgressListener): Proto {
  const { syntax, format } = COMPILER_DIALECTS.get(version);
  let input = new Source(source, chunkName, syntax, onProgress);
  for (;;) {
    try {
      return generateChunk(parseChunk(input), input, format);
    } catch (error) {
      if (!(error instanceof UpvaluesOutOfOrder)) throw explained(error, input);
      const { consumed } = input;
      input = Object.assign(new Source(source, chunkName, syntax, onProgress), { consumed, isCautious: true });
    } finally {
      if (input.consumed > 0) forgetLastMatch();
    }
  }
}

/** The engine has limits of its own: its stack, when the caller left little of it, and the sizes of maps and arrays. */
function explained(error: unknown, input: Source): unknown {
  if (input.isInListener || !(error instanceof RangeError)) return error;
  const message = error.message.includes('stack') ? 'C stack overflow' : 'not enough memory';
  return new CompileError(message, input.lines.lineAt(input.consumed));
}
