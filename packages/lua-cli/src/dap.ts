/** Starts the debug adapter, and lends it the compiler. */
import { compile, CompileError, DEFAULT_VERSION, LUA_VERSIONS, prepareSourceFile } from '@perilune/vm/bytecode';
import type { LuaVersion } from '@perilune/vm/bytecode';
import { breakableLines } from '@perilune/vm/internal';
import { fromBytes } from '@perilune/vm/node';
import { Failure } from './failure';
import { ownCommand } from './program-name';

const GREATEST_PORT = 65535;

/** Without a version, the first is taken that can compile the file. */
function linesOf(source: Buffer, version: string | undefined): readonly number[] | string {
  const file = prepareSourceFile(source.toString('latin1'));
  if (file.kind !== 'text') return 'the file is not Lua source';
  let problem: string | undefined;
  for (const candidate of version === undefined ? [DEFAULT_VERSION, ...LUA_VERSIONS] : [version as LuaVersion]) {
    try {
      return [...breakableLines(compile(file.bytes, '=source', candidate))].sort((a, b) => a - b);
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      problem ??= fromBytes(error.message);
    }
  }
  return problem as string;
}

/** Ends when the client has gone. */
export async function runAdapter(option: string, announce: (address: string) => void): Promise<void> {
  const port = option === '' ? undefined : Number(option);
  if (!/^\d*$/.test(option) || (port ?? 0) > GREATEST_PORT)
    throw new Failure(`'--dap' is '${option}', but must be a port, from 0 to ${GREATEST_PORT}`);
  const { serve } = await import('./debug-adapter.js');
  await serve({ command: ownCommand(), versions: LUA_VERSIONS, linesOf }, port, announce).catch(
    (error: NodeJS.ErrnoException) => {
      throw new Failure(
        `cannot listen on port ${port}: ${error.code === 'EADDRINUSE' ? 'it is in use' : error.message}`,
      );
    },
  );
}
