/** Loads chunks from the host's files. */
import { prepareSourceFile } from '../compiler/source-file';
import type { Host } from '../host/host';
import { orSystemError, SystemError } from '../host/system-error';
import { loadChunk } from '../runtime/control/loading';
import type { Task } from '../runtime/state/frames';
import type { LuaClosure } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import type { LuaValue } from '../values/value';
import { streamsOf } from './io/streams';
import { withDescriptors } from './system';

/** A file's contents as they are, or the message that says why they cannot be had. */
export type FileContents = { readonly bytes: string } | { readonly problem: string };

/** Reads a file, or standard input if there is no path. */
export function* readFile(vm: Machine, host: Host, path: string | undefined): Task<FileContents> {
  const streams = streamsOf(vm, host);
  const stream =
    path === undefined ? streams.stdin : yield* withDescriptors(vm, () => streams.open(host.open(path, 'r'), 'r'));
  if (stream instanceof SystemError) return { problem: `cannot open ${path}: ${stream.message}` };
  // It may be a binary chunk, and the lexer takes any line break.
  const { isText } = stream;
  stream.setText(false);
  try {
    const bytes = orSystemError(() => stream.read(Infinity));
    return typeof bytes === 'string' ? { bytes } : { problem: `cannot read ${path ?? 'stdin'}: ${bytes.message}` };
  } finally {
    if (path === undefined) stream.setText(isText);
    else orSystemError(() => stream.close());
  }
}

/** Loads what `readFile` gave for a path, or gives the message that says why it cannot. */
export function loadContents(
  vm: Machine,
  contents: FileContents,
  path: string | undefined,
  mode: string,
  environment: LuaValue,
): LuaClosure | string {
  if ('problem' in contents) return contents.problem;
  const source = prepareSourceFile(contents.bytes);
  if (source.kind === 'unreadable') return `${path ?? 'stdin'}: ${source.problem}`;
  return loadChunk(vm, source.bytes, path === undefined ? '=stdin' : `@${path}`, mode, environment);
}

/** Loads a file of either kind with the globals as its environment, or gives the message that says why it cannot. */
export function* loadFile(vm: Machine, host: Host, path: string | undefined): Task<LuaClosure | string> {
  return loadContents(vm, yield* readFile(vm, host, path), path, 'bt', vm.environment);
}
