/** Files and standard streams. Names and contents are byte strings: one character for each byte. */
import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  lstatSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { builtin, fromBytes, toBytes, toPath } from '@perilune/vm/node';
import { Failure } from './failure';

const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;
/** The status of a process that the broken-pipe signal has ended, as shells report it. */
const BROKEN_PIPE_STATUS = 141;
const BLOCK_SIZE = 1 << 16;
const WINDOWS_DEVICE = '\\\\.\\';

/** Where the C library's words differ from Node's. */
const REASONS: Record<string, string> = {
  EIO: 'Input/output error',
  EISDIR: 'Is a directory',
  ELOOP: 'Too many levels of symbolic links',
  ENAMETOOLONG: 'File name too long',
  ERR_ACCESS_DENIED: 'Permission denied',
  ERR_STRING_TOO_LONG: 'File too large',
};

export const toBuffer = (bytes: string): Buffer => Buffer.from(bytes, 'latin1');

/** Runs `action`, and words its system error as "cannot `what`: reason". */
function attempt<Result>(what: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    const { code = '', errno = 0, message } = error as NodeJS.ErrnoException;
    const reason = REASONS[code] ?? getSystemErrorMap().get(errno)?.[1] ?? toBytes(message);
    throw new Failure(`cannot ${what}: ${reason[0].toUpperCase()}${reason.slice(1)}`);
  }
}

/** Does one read or write, waiting for a descriptor that does not block by itself. */
function transfer(action: () => number): number {
  for (;;) {
    try {
      return action();
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EOF') return 0;
      if (code === 'EPIPE') process.exit(BROKEN_PIPE_STATUS);
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

function readAll(descriptor: number): string {
  const block = Buffer.allocUnsafe(BLOCK_SIZE);
  let bytes = '';
  for (let count; (count = transfer(() => readSync(descriptor, block))) > 0;) {
    bytes += block.toString('latin1', 0, count);
  }
  return bytes;
}

/** A file's path as GitHub wants it: from the top of the repository, wherever the step runs. */
export function inWorkspace(file: string | undefined): string | undefined {
  const workspace = process.env.GITHUB_WORKSPACE;
  if (file === undefined || !workspace) return file;
  return toBytes(relative(workspace, resolve(fromBytes(file))).replaceAll(sep, '/'));
}

/** The contents of a file, or of standard input. */
export function readInput(name: string | undefined): string {
  if (name === undefined) return attempt('read stdin', () => readAll(STDIN));
  const descriptor = attempt(`open ${name}`, () => openSync(toPath(name), 'r'));
  try {
    return attempt(`read ${name}`, () => readAll(descriptor));
  } finally {
    closeSync(descriptor);
  }
}

export function write(descriptor: number, bytes: string, name = 'stdout'): void {
  const buffer = toBuffer(bytes);
  // A Windows console would take the bytes in its code page. Node's streams take UTF-8.
  const isConsole = process.platform === 'win32' && descriptor <= STDERR && builtin('tty').isatty(descriptor);
  if (isConsole) return void (descriptor === STDOUT ? process.stdout : process.stderr).write(buffer);
  attempt(`write ${name}`, () => {
    for (let done = 0; done < buffer.length;) done += transfer(() => writeSync(descriptor, buffer, done));
  });
}

/** Writes many small pieces to standard output in few steps. */
export function print(pieces: Iterable<string>): void {
  let waiting = '';
  for (const piece of pieces) {
    waiting += piece;
    if (waiting.length < BLOCK_SIZE) continue;
    write(STDOUT, waiting);
    waiting = '';
  }
  write(STDOUT, waiting);
}

/** A new file beside an output file, which takes its place once it is complete. */
interface Replacement {
  descriptor: number;
  path: Buffer;
  target: Buffer;
  /** The permissions of the file that is there. */
  mode: number | undefined;
}

/** Fails quietly for a device, a pipe or a closed folder: writing in place then works, or finds the cause. */
function beginReplacement(name: string): Replacement | undefined {
  try {
    if (toPath(name).includes(WINDOWS_DEVICE)) return undefined;
    let target = toBuffer(name);
    const existing = lstatSync(target, { throwIfNoEntry: false }) && statSync(target);
    if (existing !== undefined) {
      if (!existing.isFile() || name.startsWith('/dev/')) return undefined;
      accessSync(target, constants.W_OK);
      target = realpathSync.native(target, 'buffer');
    }
    const path = Buffer.concat([target, toBuffer(`.${process.pid}.tmp`)]);
    const descriptor = openSync(path, 'wx');
    return { descriptor, path, target, mode: existing?.mode };
  } catch {
    return undefined;
  }
}

/** Writes a file so that a failure, such as a full disk, leaves what it held before. */
export function writeOutput(name: string, bytes: string): void {
  const replacement = beginReplacement(name);
  const descriptor = replacement?.descriptor ?? attempt(`open ${name}`, () => openSync(toPath(name), 'w'));
  try {
    write(descriptor, bytes, name);
    attempt(`close ${name}`, () => {
      if (replacement?.mode !== undefined) fchmodSync(descriptor, replacement.mode);
      closeSync(descriptor);
      if (replacement !== undefined) renameSync(replacement.path, replacement.target);
    });
  } catch (error) {
    if (replacement !== undefined) rmSync(replacement.path, { force: true });
    throw error;
  }
}
