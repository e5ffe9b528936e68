/** The `perilune` command. */
import { LUA_VERSIONS } from '@perilune/vm/bytecode';
import type { Argv } from 'yargs';
import yargs from 'yargs/yargs';
import { Failure, messageOf } from './failure';
import { install } from './install';
import { PINNED_RELEASE } from './luarocks';

/** The package's version, which the bundler fills in. */
declare const RELEASE: string;

const INTERRUPTED = 130;

const INSTALL_OPTIONS = {
  std: {
    type: 'string',
    requiresArg: true,
    choices: LUA_VERSIONS,
    describe: 'The version of Lua',
    defaultDescription: 'PERILUNE_STD, package.json, or 5.4',
  },
  server: {
    type: 'string',
    requiresArg: true,
    describe: 'The one rocks server to use: a URL or a folder',
    defaultDescription: "PERILUNE_ROCKS_SERVER, or LuaRocks's own",
  },
  pinned: { type: 'boolean', describe: 'Use the pinned LuaRocks even if another is installed' },
  'luarocks-url': {
    type: 'string',
    requiresArg: true,
    describe: 'Where to download LuaRocks: a mirror, or another release as URL#sha256=HASH',
    defaultDescription: `PERILUNE_LUAROCKS_URL, or ${PINNED_RELEASE.url}`,
  },
  verbose: { type: 'boolean', describe: 'Show all that LuaRocks says' },
} as const;

/** Lets a signal end the work in good order. The same signal again ends the process at once. */
function signalOfInterruption(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM']) process.once(name, () => controller.abort(new Failure('interrupted')));
  return controller.signal;
}

function createParser(lua: string, signal: AbortSignal): Argv {
  const { env } = process;
  return yargs(process.argv.slice(2))
    .scriptName('perilune')
    .locale('en')
    .version(RELEASE)
    .alias('help', 'h')
    .parserConfiguration({ 'parse-positional-numbers': false })
    .command(
      ['install [rocks..]', 'i'],
      'Install rocks into lua_modules, and record them in package.json',
      (parser) =>
        parser
          .positional('rocks', {
            type: 'string',
            array: true,
            describe: 'NAME, NAME@VERSION, or the path or URL of a rock or rockspec',
            defaultDescription: 'those in package.json',
          })
          .options(INSTALL_OPTIONS)
          .check((given) => {
            const repeated = Object.keys(INSTALL_OPTIONS).find((name) => Array.isArray(given[name]));
            return repeated === undefined || `--${repeated} is given more than once`;
          })
          .example('$0 install busted luacheck', 'Then run npx busted')
          .example('$0 install --std=5.1 "penlight@>=1.13, <2"', 'A range of versions, for Lua 5.1'),
      ({ rocks = [], std, server, pinned = false, luarocksUrl, verbose = false }) =>
        install({
          lua,
          signal,
          rocks,
          version: std,
          server: server ?? (env.PERILUNE_ROCKS_SERVER || undefined),
          wantsPinned: pinned,
          luarocksUrl: luarocksUrl ?? (env.PERILUNE_LUAROCKS_URL || undefined),
          isVerbose: verbose,
        }),
    )
    .demandCommand(1, 'name a command, such as install')
    .strict()
    .wrap(Math.min(process.stdout.columns || Infinity, 120))
    .fail((message, error) => {
      throw message ? new Failure(`${message}\nRun 'perilune --help' for the commands and their options.`) : error;
    });
}

/** @param lua the path of the script that is the `lua` command */
export async function main(lua: string): Promise<void> {
  // What the libraries have to say of their own state is nothing that a user can act on.
  process.removeAllListeners('warning');
  // A reader that has gone is no reason to leave a tree half made.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  const signal = signalOfInterruption();
  try {
    await createParser(lua, signal).parseAsync();
  } catch (reason) {
    process.stderr.write(`perilune: ${messageOf(signal.aborted ? signal.reason : reason)}\n`);
    process.exitCode = signal.aborted ? INTERRUPTED : 1;
  }
}
