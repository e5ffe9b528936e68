// What the tests of the compiler, of chunks and of luac share.
import assert from 'node:assert/strict';
import { readdirSync, realpathSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { runSync } from '../../../../test/support';
import { compile, CompileError, Op54, type LuaVersion, type Proto } from '../../src/bytecode';

export const DEBIAN_LUA = '/usr/share/lua';

/** Every Lua file that Debian's packages have installed, once. */
export function debianFiles(): string[] {
  const names = readdirSync(DEBIAN_LUA, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.lua'));
  const paths = names.map((name) => join(DEBIAN_LUA, name)).filter((path) => existsSync(path));
  return [...new Set(paths.map((path) => realpathSync(path)))].sort();
}

/** PERILUNE_FUZZ multiplies the length of the random runs, and PERILUNE_SEED picks other cases. */
export const fuzzScale = Number(process.env.PERILUNE_FUZZ ?? 1);

export class Random {
  private state = Number(process.env.PERILUNE_SEED ?? 1);

  below(limit: number): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) % limit;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }
}

/** The function, or the error message. */
export function tryCompile(source: string, version: LuaVersion, chunkName = '=test'): Proto | string {
  try {
    return compile(source, chunkName, version);
  } catch (error) {
    if (error instanceof CompileError) return error.message;
    throw error;
  }
}

const COMPILE_EACH = `
  for size in io.lines() do
    local text = tonumber(size) > 0 and io.read(tonumber(size)) or ''
    local chunk, message = (loadstring or load)(text, '=test', 't')
    local answer = chunk and string.dump(chunk) or message
    io.write(#answer, '\\n', answer)
  end`;

/** What the reference makes of each source: a binary chunk, or an error message. */
export function referenceCompile(sources: readonly string[], version: LuaVersion): string[] {
  const input = sources.map((source) => `${source.length}\n${source}`).join('');
  const { stdout, stderr } = runSync([`lua${version}`], ['-e', COMPILE_EACH], { input });
  assert.equal(stderr, '');
  let position = 0;
  return sources.map(() => {
    const start = stdout.indexOf('\n', position) + 1;
    position = start + Number(stdout.slice(position, start));
    return stdout.slice(start, position);
  });
}

/** Whether the installed reference is a 5.4 that compiles a few things otherwise than 5.4.8 does. */
export function isOlderRelease(version: LuaVersion): boolean {
  return version === '5.4' && /^Lua 5\.4\.[0-7] /.test(runSync(['lua5.4'], ['-v']).stdout);
}

/**
 * Our function with what an older 5.4 has in the places where it is known to differ: a call on an earlier line, a
 * `CLOSE` from a higher register after a `break`, and a local whose range takes in the `CLOSE` that follows it.
 */
export function asOlderRelease(ours: Proto, older: Proto): Proto {
  const isAt = (pc: number, opcode: Op54) => (ours.code[pc] & 0x7f) === opcode && (older.code[pc] & 0x7f) === opcode;
  const isCall = (pc: number) => isAt(pc, Op54.Call) || isAt(pc, Op54.TailCall);
  const lines = ours.lines.map((line, pc) => (isCall(pc) ? Math.min(line, older.lines[pc]) : line));
  const endsLoop = (pc: number) => isAt(pc - 1, Op54.ForLoop) || isAt(pc - 1, Op54.TForLoop);
  return {
    ...ours,
    code: ours.code.map((word, pc) => (isAt(pc, Op54.Close) && endsLoop(pc) ? Math.max(word, older.code[pc]) : word)),
    lines,
    absoluteLinePcs: lines.every((line, pc) => line === ours.lines[pc]) ? ours.absoluteLinePcs : older.absoluteLinePcs,
    locals: ours.locals.map((local, i) =>
      isAt(local.endPc, Op54.Close) && older.locals[i]?.endPc === local.endPc + 1
        ? { ...local, endPc: local.endPc + 1 }
        : local,
    ),
    protos: ours.protos.map((nested, i) => asOlderRelease(nested, older.protos[i] ?? nested)),
  };
}
