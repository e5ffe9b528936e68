/** `--std=all`, or a list: the same command line under each version in turn, in a process of its own. */
import type { LuaVersion } from '@perilune/vm/bytecode';
import type { Host } from '@perilune/vm/internal';
import { builtin, fromBytes } from '@perilune/vm/node';
import { Failure } from './failure';
import { writeMessage } from './messages';
import type { Options } from './options';
import { ownCommand } from './program-name';

/** Gives the status of the first run that fails, or 0. */
export function runUnderEach(
  versions: readonly LuaVersion[],
  args: readonly string[],
  options: Options,
  host: Host,
  program: string,
): number {
  const [node, ...leading] = ownCommand();
  const failures: [LuaVersion, number][] = [];
  for (const version of versions) {
    writeMessage(host.stdout, `== Lua ${version} ==\n`);
    const words = [...args.slice(0, options.end), `--std=${version}`, ...args.slice(options.end)].map(fromBytes);
    const { status, signal, error } = builtin('child_process').spawnSync(node, [...leading, ...words], {
      stdio: 'inherit',
    });
    if (error !== undefined) throw new Failure(`cannot start Lua ${version}: ${error.message}`);
    if (status !== 0) failures.push([version, status ?? 1]);
    if (signal === 'SIGINT') break;
  }
  if (failures.length === 0) return 0;
  writeMessage(host.stderr, `${program}: failed under ${failures.map(([version]) => version).join(', ')}\n`);
  return failures[0][1];
}
