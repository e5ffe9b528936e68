import { existsSync } from 'node:fs';
import { basename, delimiter, sep } from 'node:path';
import { builtin, toBytes } from '@perilune/vm/node';

function exists(path: string): boolean {
  try {
    return existsSync(path);
  } catch {
    // The runtime forbids the question.
    return false;
  }
}

/**
 * The name that messages start with, and by which a script can run the interpreter again. Node is told only a full
 * path, so the bare name is used if that is where PATH leads it. Windows runs the command through a shim of that name.
 */
export function programName(): string {
  const path = process.argv[1];
  const name = basename(path);
  if (process.platform === 'win32') return toBytes(name);
  const candidates = (process.env.PATH ?? '').split(delimiter).map((folder) => folder + sep + name);
  return toBytes(candidates.includes(path) && candidates.find(exists) === path ? name : path);
}

function isExecutable(): boolean {
  try {
    return builtin('sea').isSea();
  } catch {
    // This Node is older than the module.
    return false;
  }
}

/** The program and the arguments that start this command again. */
export function ownCommand(): string[] {
  return isExecutable() ? [process.execPath] : [process.execPath, ...process.execArgv, process.argv[1]];
}
