import assert from 'node:assert/strict';
import { join } from 'node:path';
import { run, temporaryFolder } from '../../../test/support';

/** Where a version's headers are. Debian has none for 5.5, so PERILUNE_TEST_HEADERS_5_5 names them. */
export function headersOf(version: string): string {
  return process.env[`PERILUNE_TEST_HEADERS_${version.replace('.', '_')}`] ?? `/usr/include/lua${version}`;
}

/** Compiles a module, and gives the folder that it is in. */
export async function buildModule(
  source: string,
  name: string,
  version: string,
  ...options: string[]
): Promise<string> {
  const cwd = temporaryFolder();
  const { status, stderr } = await run(
    ['cc', '-shared', '-fPIC', `-I${headersOf(version)}`],
    ['-o', `${name}.so`, source, ...options],
    { cwd },
  );
  assert.equal(status, 0, stderr);
  return cwd;
}

export const inTests = (...path: string[]) => join(__dirname, ...path);
