// Runs a real program under our `lua` and under the reference, and expects the same of both.
import assert from 'node:assert/strict';
import { cpSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Command, Outcome, RunOptions, Version, lua, run, temporaryFolder } from '../support';

/** Debian installs every pure Lua library here, and only some of them for later versions. */
export const libraries = '/usr/share/lua/5.1';
export const libraryPath = `${libraries}/?.lua;${libraries}/?/init.lua`;

export function copyOfFixture(name: string): string {
  const folder = temporaryFolder();
  cpSync(join(__dirname, 'fixtures', name), folder, { recursive: true });
  return folder;
}

/** The files under a folder, by relative path. */
export function filesIn(folder: string): Record<string, string> {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
  const files = names.filter((name) => statSync(join(folder, name)).isFile());
  return Object.fromEntries(files.map((name) => [name, readFileSync(join(folder, name), 'latin1')]));
}

export interface Comparison extends RunOptions {
  /** Takes out what differs from run to run. */
  steady?: (text: string) => string;
  /** A folder whose files are compared too. */
  output?: string;
  version?: Version;
}

/** Runs each command in its own copy of a fixture, and gives our outcome. */
export async function compare(
  fixture: string,
  args: string[],
  { steady = (text) => text, output, version = '5.4', ...options }: Comparison = {},
): Promise<Outcome & { files: Record<string, string> }> {
  async function runWith(command: Command) {
    const cwd = copyOfFixture(fixture);
    const outcome = await run(command, args, { ...options, cwd, env: { LUA_PATH: libraryPath, ...options.env } });
    const clean = (text: string) => steady(text.replaceAll(cwd, '.'));
    const files = Object.entries(output ? filesIn(join(cwd, output)) : {}).map(([name, text]) => [name, clean(text)]);
    return {
      ...outcome,
      stdout: clean(outcome.stdout),
      stderr: clean(outcome.stderr),
      files: Object.fromEntries(files),
    };
  }
  // By its full path, from which LuaRocks tells where Lua is installed.
  const [ours, reference] = await Promise.all([runWith(lua(version)), runWith([`/usr/bin/lua${version}`])]);
  assert.deepEqual(ours, reference);
  return ours;
}
