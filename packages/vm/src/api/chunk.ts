import { display, encode } from '../host/text';
import { apply } from '../runtime/calls/calls';
import { isBinaryChunk, loadChunk } from '../runtime/control/loading';
import { shortName } from '../runtime/errors/levels';
import { OUT_OF_MEMORY } from '../runtime/errors/messages';
import type { LuaClosure, Outcome } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import type { LuaValue } from '../values/value';
import { createError } from './error';

/** A plain name is a file's. One that starts with `=` or `@` is a chunk name as Lua has them. */
function chunkNameOf(name: string | undefined, bytes: string): string {
  if (name === undefined) return isBinaryChunk(bytes) ? '=?' : bytes;
  return encode(/^[=@]/.test(name) ? name : `@${name}`);
}

/** A chunk from the host. It is loaded inside a call from the host, so that the call's limits bound the compiler. */
export class Chunk {
  private readonly name: string;
  private problem: string | undefined = undefined;

  constructor(
    private readonly vm: Machine,
    private readonly bytes: string,
    name: string | undefined,
    private readonly mode: string,
    private readonly environment: LuaValue,
  ) {
    this.name = chunkNameOf(name, bytes);
  }

  /** Gives nothing if it cannot be loaded. */
  load(): LuaClosure | undefined {
    const loaded = loadChunk(this.vm, this.bytes, this.name, this.mode, this.environment);
    return typeof loaded === 'string' ? void (this.problem = loaded) : loaded;
  }

  call(args: readonly LuaValue[]): Outcome {
    const closure = this.load();
    return closure && apply(this.vm, closure, args);
  }

  /** Passes on the results of the call that was to load the chunk, or throws the reason why it could not. */
  checked<Results>(results: Results): Results {
    const { problem } = this;
    if (problem === undefined) return results;
    const usual = shortName(this.vm, this.name);
    // The compiler of 5.1 leaves more of a long name than its runtime does.
    const source = problem.startsWith(`${usual}:`) ? usual : (/^(.*?):\d+: /.exec(problem)?.[1] ?? usual);
    const line = problem.startsWith(`${source}:`) ? parseInt(problem.slice(source.length + 1)) || undefined : undefined;
    const kind = problem === OUT_OF_MEMORY ? 'memory' : 'syntax';
    throw createError(display(problem), { kind, chunk: display(source), line });
  }
}
