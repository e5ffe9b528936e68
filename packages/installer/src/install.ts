/**
 * `perilune install`. LuaRocks decides what to install and builds it, in a process of our `lua`. This process does
 * for it what it would ask of curl, unzip and their like, and answers for the project: package.json, the launchers,
 * and a tree that changes wholly or not at all.
 */
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { DEFAULT_VERSION, LUA_VERSIONS } from '@perilune/vm/bytecode';
import type { LuaVersion } from '@perilune/vm/bytecode';
import { Downloader, isUrl } from './download';
import { runLuaRocks } from './driver';
import { Failure } from './failure';
import { writeLaunchers } from './launchers';
import { findInstalledLuaRocks, obtainRelease } from './luarocks';
import { Progress } from './progress';
import { Project } from './project';
import { changeWhollyOrNot } from './transaction';
import { recordOf, wishOfArgument, wishOfRecord } from './wishes';

export interface InstallOptions {
  /** The path of the script that is the `lua` command. */
  readonly lua: string;
  readonly signal: AbortSignal;
  readonly rocks: readonly string[];
  readonly version: LuaVersion | undefined;
  readonly server: string | undefined;
  readonly wantsPinned: boolean;
  readonly luarocksUrl: string | undefined;
  readonly isVerbose: boolean;
}

function chooseVersion(option: LuaVersion | undefined, project: Project): LuaVersion {
  const { PERILUNE_STD } = process.env;
  const given = option ?? (PERILUNE_STD || project.version || DEFAULT_VERSION);
  const version = LUA_VERSIONS.find((known) => known === given);
  if (version !== undefined) return version;
  const setting = PERILUNE_STD ? 'PERILUNE_STD' : `"perilune.std" in ${project.manifestPath}`;
  throw new Failure(`${setting} is '${given}', but must be one of ${LUA_VERSIONS.join(', ')}`);
}

function locateServer(server: string): string {
  if (isUrl(server)) return server.replace(/\/+$/, '');
  if (existsSync(server)) return resolve(server);
  throw new Failure(`the rocks server '${server}' is neither an http or https URL nor a folder`);
}

export async function install(options: InstallOptions): Promise<void> {
  const { lua, signal } = options;
  const project = new Project(process.cwd());
  const version = chooseVersion(options.version, project);
  const server = options.server && locateServer(options.server);
  const named = options.rocks.map(wishOfArgument);
  const recorded = Object.entries(project.rocks).map(([name, record]) => wishOfRecord(name, record, project.folder));
  if (named.length + recorded.length === 0) {
    throw new Failure(`${project.manifestPath} records no rocks. Name some, as in 'perilune install busted'`);
  }

  const progress = new Progress(options.isVerbose);
  const downloader = new Downloader(progress, signal);
  const scratch = mkdtempSync(join(tmpdir(), 'perilune-install-'));
  try {
    const luarocks =
      (options.wantsPinned ? undefined : findInstalledLuaRocks(version)) ??
      (await obtainRelease(options.luarocksUrl, downloader, scratch));
    const { tree } = project;
    await changeWhollyOrNot(tree, async () => {
      const job = { lua, luarocks, version, tree, scratch, server, named, recorded };
      const { rocks, commands } = await runLuaRocks(job, downloader, progress, signal);
      signal.throwIfAborted();
      const launched = writeLaunchers(project, commands, version, lua, progress);
      const records = rocks.flatMap((rock, position) =>
        rock.isBundled ? [] : [[rock.name, recordOf(named[position], rock.version, project.folder)] as const],
      );
      if (records.length > 0) project.record(version, Object.fromEntries(records));
      const ending = launched.length > 0 ? ` Run with npx: ${launched.join(', ')}` : '';
      process.stdout.write(`lua_modules is up to date for Lua ${version}.${ending}\n`);
    });
  } finally {
    progress.clear();
    await downloader.close();
    rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  }
}
