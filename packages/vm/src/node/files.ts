/** The file system. */
import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fstatSync,
  lstatSync,
  openSync,
  rmdirSync,
  statSync,
  unlinkSync,
} from 'node:fs';
import type { HostFile, OpenMode } from '../host/host';
import { orSystemError, SystemError } from '../host/system-error';
import { builtin } from './builtins';
import { toPath } from './bytes';
import { Descriptor } from './descriptor';
import { owner } from './owner';
import { IS_WINDOWS } from './platform';
import type { SystemCalls } from './system-calls';

const NAME_LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789';
const NAME_LENGTH = 6;
const OWNER_ONLY = 0o600;

function isAllowed(path: string | Buffer, access: number): boolean {
  try {
    accessSync(path, access);
    return true;
  } catch {
    return false;
  }
}

/** The user's choice, unless that is missing or read-only, as it may be in a container. */
function temporaryFolder(): string {
  const chosen = builtin('os').tmpdir();
  return [chosen, '/tmp', '/dev/shm'].find((folder) => isAllowed(folder, constants.W_OK)) ?? chosen;
}

/** A path in the folder for temporary files that is unlikely to be taken. */
export function temporaryPath(): string {
  const letters = Array.from(
    { length: NAME_LENGTH },
    () => NAME_LETTERS[Math.floor(Math.random() * NAME_LETTERS.length)],
  );
  return `${temporaryFolder()}${IS_WINDOWS ? '\\' : '/'}lua_${letters.join('')}`;
}

/** Creates a file that did not exist. Its path is text, not bytes. */
export function createTemporary(calls: SystemCalls): { path: string; descriptor: number } {
  for (;;) {
    const path = temporaryPath();
    const descriptor = orSystemError(() => calls.run(() => openSync(path, 'wx+', OWNER_ONLY)));
    if (!(descriptor instanceof SystemError)) return { path, descriptor };
    if (descriptor.code !== 'EEXIST') throw descriptor;
  }
}

export function createEmptyTemporary(calls: SystemCalls): string {
  const { path, descriptor } = createTemporary(calls);
  calls.run(() => closeSync(descriptor));
  return path;
}

export function openTemporary(calls: SystemCalls): HostFile {
  const { path, descriptor } = createTemporary(calls);
  // Node opens files so that they can be removed while in use, on Windows too.
  calls.run(() => unlinkSync(path));
  return new Descriptor(calls, descriptor, 'w+');
}

export function isReadable(path: string): boolean {
  try {
    // Most candidates of a search do not exist, and asking this way saves an exception for each.
    return existsSync(toPath(path)) && isAllowed(toPath(path), constants.R_OK);
  } catch {
    // The runtime forbids the question.
    return false;
  }
}

let tellsMissingApart: boolean | undefined;

/** Some releases of Node give no entry also for a path that leads through a file, which is another error. */
function noEntryMeansMissing(): boolean {
  try {
    statSync('/dev/null/file', { throwIfNoEntry: false });
    return false;
  } catch (thrown) {
    return (thrown as NodeJS.ErrnoException).code === 'ENOTDIR';
  }
}

/** Opening a named pipe waits for another program, and failing to open a file takes Node several times as long as this. */
function survey(path: string | Buffer): 'pipe' | 'missing' | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats !== undefined) return stats.isFIFO() ? 'pipe' : undefined;
    tellsMissingApart ??= !IS_WINDOWS && noEntryMeansMissing();
    return tellsMissingApart ? 'missing' : undefined;
  } catch {
    return undefined;
  }
}

/** Programs probe for files, and the trace that Node gives each failure takes longer than the call. */
function openWithoutTrace(path: string | Buffer, mode: OpenMode): number {
  if (owner === undefined) return openSync(path, mode);
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    return openSync(path, mode);
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

export function openFile(calls: SystemCalls, name: string, mode: OpenMode): HostFile {
  const path = toPath(name);
  const found = owner && survey(path);
  if (found === 'pipe') owner?.beforeBlocking();
  if (found === 'missing' && mode[0] === 'r') throw new SystemError('ENOENT');
  const descriptor = calls.run(() => openWithoutTrace(path, mode));
  // C on Windows cannot open a folder.
  if (IS_WINDOWS && calls.run(() => fstatSync(descriptor)).isDirectory()) {
    closeSync(descriptor);
    throw new SystemError('EACCES');
  }
  return new Descriptor(calls, descriptor, mode);
}

export function remove(path: string): void {
  if (lstatSync(toPath(path)).isDirectory()) rmdirSync(toPath(path));
  else unlinkSync(toPath(path));
}
