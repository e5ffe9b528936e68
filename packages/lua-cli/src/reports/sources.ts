/** What reports need of source files: their place in the project, their lines, and the names of their functions. */
import { readFileSync, statSync } from 'node:fs';
import { isAbsolute, relative, resolve, sep } from 'node:path';

/** Where package managers put other people's code. */
export const DEPENDENCY_FOLDERS = ['lua_modules', 'node_modules', '.luarocks', '.lua'];

const FUNCTION_NAME =
  /\bfunction\s+([A-Za-z_][\w.:]*)|(?:([A-Za-z_][\w.]*)|\[["']([\w.-]+)["']\])\s*=\s*function\b|\bfunction\b/g;

/** A path from a folder, with forward slashes. */
export function relativePath(folder: string, path: string): string {
  return relative(folder, resolve(path)).replaceAll(sep, '/');
}

/** A file's path from the project's folder, unless it is outside or belongs to a dependency. */
export function projectPath(folder: string, path: string): string | undefined {
  const file = relativePath(folder, path);
  const isForeign = file.split('/').some((part) => part === '..' || DEPENDENCY_FOLDERS.includes(part));
  return isForeign || isAbsolute(file) ? undefined : file;
}

/** The bytes of a regular file. A chunk's name may be anything, so there may be none. */
export function readSource(path: string): string | undefined {
  try {
    return statSync(path).isFile() ? readFileSync(path, 'latin1') : undefined;
  } catch {
    return undefined;
  }
}

/** Lines as Lua counts them. The first is at index 0. */
export function splitLines(source: string): string[] {
  return source.split(/\r\n|\n\r|\r|\n/);
}

/** The names of the functions that start on a line, in order, with nothing for an anonymous one. */
export function functionNames(line = ''): (string | undefined)[] {
  return [...line.slice(0, 1000).matchAll(FUNCTION_NAME)].map((match) => match[1] ?? match[2] ?? match[3]);
}
