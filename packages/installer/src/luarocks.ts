/** Finds a LuaRocks to run. Each function gives the folder that holds its modules, `luarocks/cmd.lua` and the rest. */
import { createHash } from 'node:crypto';
import { existsSync, mkdtempSync, readFileSync, realpathSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { LUA_VERSIONS } from '@perilune/vm/bytecode';
import type { LuaVersion } from '@perilune/vm/bytecode';
import { Cache, userCacheFolder } from '@perilune/vm/cache';
import { untar } from './archives';
import { isUrl, withoutCredentials } from './download';
import type { Downloader } from './download';
import { Failure } from './failure';

interface Release {
  readonly url: string;
  readonly sha256: string;
}

export const PINNED_RELEASE: Release = {
  url: 'https://luarocks.org/releases/luarocks-3.13.0.tar.gz',
  sha256: '245bf6ec560c042cb8948e3d661189292587c5949104677f1eecddc54dbe7e37',
};

/** The driver is tested with both ends of this range of 3.x. A later release may have changed what it replaces. */
const OLDEST_MINOR = 8;
const NEWEST_MINOR = 13;
const OLDEST_MINOR_FOR_LUA_55 = 13;

const settingsIn = (folder: string): string => join(folder, 'luarocks/core/cfg.lua');

function isUsable(folder: string, version: LuaVersion): boolean {
  if (!existsSync(settingsIn(folder))) return false;
  const minor = Number(/program_version = "3\.(\d+)/.exec(readFileSync(settingsIn(folder), 'utf8'))?.[1]);
  return minor >= (version === '5.5' ? OLDEST_MINOR_FOR_LUA_55 : OLDEST_MINOR) && minor <= NEWEST_MINOR;
}

/** The one on PATH, unless it is a single executable, which has no modules to run, or a release that will not do. */
export function findInstalledLuaRocks(version: LuaVersion): string | undefined {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => (folder === '' ? [] : [join(folder, 'luarocks'), join(folder, 'luarocks.lua')]))
    .filter((command) => existsSync(command))
    .map((command) => dirname(realpathSync(command)))
    .flatMap((bin) => [...LUA_VERSIONS.map((name) => join(bin, '../share/lua', name)), join(bin, 'lua')])
    .find((folder) => isUsable(folder, version));
}

function releaseAt(address: string): Release {
  const [, url = '', sha256 = PINNED_RELEASE.sha256] = /^([^#]*)(?:#sha256=([\da-f]{64}))?$/i.exec(address) ?? [];
  if (isUrl(url)) return { url, sha256: sha256.toLowerCase() };
  throw new Failure(`LuaRocks cannot come from '${withoutCredentials(address)}': give a URL, or URL#sha256=HASH`);
}

async function downloadChecked({ url, sha256 }: Release, downloader: Downloader): Promise<Buffer> {
  const archive = await downloader.download([url]);
  const found = createHash('sha256').update(archive).digest('hex');
  if (found === sha256) return archive;
  throw new Failure(`${withoutCredentials(url)} is not the pinned LuaRocks: its SHA-256 is ${found}, not ${sha256}`);
}

/** The pinned release, or the one that the address names. It is downloaded once, if there is a cache to keep it in. */
export async function obtainRelease(
  address: string | undefined,
  downloader: Downloader,
  scratch: string,
): Promise<string> {
  const release = address === undefined ? PINNED_RELEASE : releaseAt(address);
  const cache = userCacheFolder();
  // A folder that others can write to does not count as writable.
  const parent = cache !== undefined && new Cache(cache, '').isWritable() ? cache : scratch;
  const folder = join(parent, `luarocks-${release.sha256}`);
  if (existsSync(settingsIn(folder))) return folder;

  const archive = join(scratch, 'luarocks.tar.gz');
  writeFileSync(archive, await downloadChecked(release, downloader));
  const draft = mkdtempSync(`${folder}.`);
  try {
    untar(archive, draft, { strip: 2, filter: (path) => /^[^/]+\/src\/.*\.lua$/.test(path) });
    if (!existsSync(settingsIn(draft))) throw new Failure(`${withoutCredentials(release.url)} holds no LuaRocks`);
    // Another install may have got there in the meantime.
    if (existsSync(settingsIn(folder))) return folder;
    rmSync(folder, { recursive: true, force: true });
    renameSync(draft, folder);
    return folder;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}
