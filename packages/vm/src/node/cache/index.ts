/**
 * Work that is kept between runs. An entry is seen only by the build and the exact runtime that wrote it, and only if
 * it is whole. A cache never fails: whatever goes wrong, an entry is just absent.
 *
 * The command reads it at every start, so this loads no module that Node has not loaded already.
 */
import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fstatSync,
  mkdirSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import type { Stats } from 'node:fs';
import { resolve } from 'node:path';
import { packEntry, readEntry } from './entry';
import type { ReadAt } from './entry';
import { makeRoom } from './eviction';

const MOST_BYTES = 256 * 2 ** 20;
const WRITABLE_BY_OTHERS = 0o022;

function quietly<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function defaultFolder(): string | undefined {
  const { env, platform } = process;
  if (platform === 'win32') return env.LOCALAPPDATA && `${env.LOCALAPPDATA}\\perilune\\Cache`;
  if (env.XDG_CACHE_HOME?.startsWith('/')) return `${env.XDG_CACHE_HOME}/perilune`;
  return env.HOME && `${env.HOME}/${platform === 'darwin' ? 'Library/Caches' : '.cache'}/perilune`;
}

/** The folder that PERILUNE_CACHE names, or else the user's usual one. There is none if the variable is `off`. */
export function userCacheFolder(): string | undefined {
  return quietly(() => {
    const folder = process.env.PERILUNE_CACHE || defaultFolder();
    return folder && folder !== 'off' ? resolve(folder) : undefined;
  });
}

/**
 * Names a build of ours on this very runtime. V8's own check lets through the code of another Node release with the
 * same V8. The size of the executable tells apart the builds of one release, such as a distribution's.
 */
export function runtimeStamp(build: string): string | undefined {
  return quietly(() => {
    const { node, v8, bun, deno, electron } = process.versions;
    const runtime = [node, v8, bun, deno, electron, process.platform, process.arch, statSync(process.execPath).size];
    const flags = process.execArgv.filter((word) => word.startsWith('--'));
    return [build, ...runtime, ...flags, process.env.NODE_OPTIONS].join(' ');
  });
}

/** It only keeps the files of different stamps apart. Each holds its stamp in full. */
function shortHash(text: string): string {
  let hash = 0;
  for (let index = 0; index < text.length; index++) hash = (hash * 131 + text.charCodeAt(index)) >>> 0;
  return hash.toString(16).padStart(8, '0');
}

/** Windows has access lists in place of these bits, and the one of a user's own folder is private. */
function isPrivate({ uid, mode }: Stats): boolean {
  return process.platform === 'win32' || (uid === process.geteuid?.() && (mode & WRITABLE_BY_OTHERS) === 0);
}

export interface CacheOptions {
  /** The folder is part of the installed package. It is trusted as the code beside it is, and never trimmed. */
  readonly isInstalled?: boolean;
  readonly mostBytes?: number;
}

/** The entries of one stamp in a folder. Names are made of letters, digits, `-` and `_`. */
export class Cache {
  private readonly prefix: string;
  private isTrusted: boolean;

  constructor(
    private readonly folder: string,
    private readonly stamp: string,
    private readonly options: CacheOptions = {},
  ) {
    this.prefix = `${folder}/${shortHash(stamp)}-`;
    this.isTrusted = options.isInstalled === true;
  }

  private pathOf(name: string): string {
    return `${this.prefix}${name}.perilune`;
  }

  private labelOf(name: string): string {
    return `${this.stamp}\n${name}\n`;
  }

  private trustsFolder(): boolean {
    return (this.isTrusted ||= isPrivate(statSync(this.folder)));
  }

  /** The very bytes that were written under this name, or nothing. */
  read(name: string): Buffer | undefined {
    const path = this.pathOf(name);
    return quietly(() => {
      // Asking first saves an exception.
      if (!existsSync(path) || !this.trustsFolder()) return undefined;
      const descriptor = openSync(path, 'r');
      try {
        // Others may be able to replace the folder as a whole, so the open file is judged too.
        const stats = fstatSync(descriptor);
        if (!this.options.isInstalled && !isPrivate(stats)) return undefined;
        const read: ReadAt = (buffer, position) =>
          readSync(descriptor, buffer, 0, buffer.length, position) === buffer.length;
        return readEntry(this.labelOf(name), stats.size, read);
      } finally {
        closeSync(descriptor);
      }
    });
  }

  /** Makes the folder if need be. Ask before working on an entry that could not be kept. */
  isWritable(): boolean {
    const isReady = quietly(() => {
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      accessSync(this.folder, constants.W_OK);
      return this.trustsFolder();
    });
    return isReady === true;
  }

  /** Others see the old entry or the new one, never a part. */
  write(name: string, contents: Uint8Array): void {
    if (!this.isWritable()) return;
    const { isInstalled, mostBytes = MOST_BYTES } = this.options;
    const draft = `${this.pathOf(name)}.${Math.random().toString(36).slice(2)}`;
    try {
      const entry = packEntry(this.labelOf(name), contents);
      if (!isInstalled && !makeRoom(this.folder, entry.length, mostBytes)) return;
      writeFileSync(draft, entry, { flag: 'wx', mode: isInstalled ? 0o644 : 0o600 });
      renameSync(draft, this.pathOf(name));
    } catch {
      quietly(() => rmSync(draft, { force: true }));
    }
  }
}
