/** Which files coverage is about. Files go by their path from the folder where the command started. */
import { existsSync, readdirSync } from 'node:fs';
import type { Dirent } from 'node:fs';
import { posix, resolve } from 'node:path';
import { fromBytes } from '@perilune/vm/node';
import { DEPENDENCY_FOLDERS, projectPath, relativePath } from './sources';

const WILDCARDS: Readonly<Record<string, string>> = { '**/': '(?:.*/)?', '**': '.*', '*': '[^/]*', '?': '[^/]' };

/** A glob that names a folder takes in all that is under it. One without a slash matches at any depth. */
class Glob {
  /** The path that every match is under. */
  readonly base: string;
  private readonly pattern: RegExp;

  constructor(
    folder: string,
    readonly text: string,
  ) {
    const floats = /^(?!\.\.?$)[^/\\]+$/.test(text);
    const glob = floats ? `**/${text}` : relativePath(folder, text) || '**';
    const source = glob.replace(/\*\*\/?|[*?]|[.+^${}()|[\]\\]/g, (token) => WILDCARDS[token] ?? `\\${token}`);
    this.pattern = new RegExp(`^${source}(?:/|$)`);
    this.base = glob.replace(/[^/]*[*?].*/, '') || '.';
  }

  /** Other people's code is matched only by a glob that leads into it. */
  matches(file: string, folder: string): boolean {
    const isOwn = projectPath(resolve(folder, this.base), resolve(folder, file)) !== undefined;
    return isOwn && this.pattern.test(file);
  }
}

export class Selection {
  private readonly includes: Glob[];
  private readonly excludes: Glob[];
  /** The files that chunks have come from, selected or not. */
  private readonly loaded = new Set<string>();

  constructor(
    readonly folder: string,
    includes: readonly string[],
    excludes: readonly string[],
  ) {
    this.includes = includes.map((text) => new Glob(folder, text));
    this.excludes = excludes.map((text) => new Glob(folder, text));
  }

  /** The file that a chunk comes from, if that is selected. */
  fileOfChunk(chunkName: string): string | undefined {
    if (!chunkName.startsWith('@')) return undefined;
    const file = relativePath(this.folder, fromBytes(chunkName.slice(1)));
    this.loaded.add(file);
    return this.has(file) ? file : undefined;
  }

  /** The Lua files that were asked for by name, whether or not they have been loaded. */
  includedFiles(): string[] {
    return this.includes.flatMap(({ base }) => this.luaFilesAt(base)).filter((file) => this.has(file));
  }

  /** The globs that match no file that was loaded and no Lua file on disk. They are likely to be misspelt. */
  idleGlobs(kind: 'includes' | 'excludes'): string[] {
    const matchesAny = (glob: Glob, files: string[]): boolean => files.some((file) => glob.matches(file, this.folder));
    return this[kind]
      .filter((glob) => !matchesAny(glob, [...this.loaded]) && !matchesAny(glob, this.luaFilesAt(glob.base)))
      .map(({ text }) => text);
  }

  private has(file: string): boolean {
    const { folder, includes, excludes } = this;
    const matches = (glob: Glob): boolean => glob.matches(file, folder);
    const isIncluded =
      includes.length > 0 ? includes.some(matches) : projectPath(folder, resolve(folder, file)) !== undefined;
    return isIncluded && !excludes.some(matches);
  }

  private luaFilesAt(path: string): string[] {
    let entries: Dirent[];
    try {
      entries = readdirSync(resolve(this.folder, path), { withFileTypes: true });
    } catch {
      return path.endsWith('.lua') && existsSync(resolve(this.folder, path)) ? [path] : [];
    }
    return entries.flatMap((entry) => {
      const inner = posix.join(path, entry.name);
      if (!entry.isDirectory()) return inner.endsWith('.lua') ? [inner] : [];
      return entry.name.startsWith('.') || DEPENDENCY_FOLDERS.includes(entry.name) ? [] : this.luaFilesAt(inner);
    });
  }
}
