/** The option `files`: read-only files in front of a host's own. */
import type { Host, HostFile } from '../host/host';
import { streamFile } from '../host/minimal';
import { SystemError } from '../host/system-error';
import { display, encode } from '../host/text';
import { waitFor } from '../runtime/calls/tasks';
import { libraryError } from '../runtime/errors/faults';
import type { Task } from '../runtime/state/frames';
import type { Machine } from '../runtime/state/machine';
import { NotYet } from '../stdlib/system';
import { isPromise } from './convert';
import type { Content, LuaOptions } from './types';

export function memoryFile(content: Content): HostFile {
  const bytes = encode(content);
  let position = 0;
  return streamFile({
    read(count) {
      const piece = bytes.slice(position, position + count);
      position += piece.length;
      return piece;
    },
    seek(whence, offset) {
      const target = offset + (whence === 'set' ? 0 : whence === 'cur' ? position : bytes.length);
      if (target < 0) throw new SystemError('EINVAL');
      return (position = target);
    },
  });
}

/** What a promise has brought. It serves the look that had to wait, and an opening that follows that at once. */
interface Arrival {
  readonly name: string;
  readonly content: unknown;
  isSeen: boolean;
}

export function withFiles(vm: Machine, host: Host, files: NonNullable<LuaOptions['files']>): Host {
  let arrival: Arrival | undefined;

  function* wait(name: string, promise: Promise<unknown>): Task<void> {
    if (!vm.hostCalls.canWait) throw libraryError(encode(`cannot wait for the file '${name}' in a synchronous call`));
    arrival = { name, content: yield* waitFor(vm, promise), isSeen: false };
    void Promise.resolve().then(() => (arrival = undefined));
  }

  function ask(name: string, isOpening: boolean): unknown {
    const last = arrival;
    if (last?.name === name && (isOpening || !last.isSeen)) {
      last.isSeen = true;
      if (isOpening) arrival = undefined;
      return last.content;
    }
    const answer = typeof files === 'function' ? files(name) : Object.hasOwn(files, name) ? files[name] : undefined;
    if (!isPromise(answer)) return answer;
    const promise = Promise.resolve(answer);
    // The run may be one that cannot wait.
    promise.catch(() => {});
    throw new NotYet(wait(name, promise));
  }

  function find(path: string, isOpening: boolean): Content | undefined {
    const name = display(path)
      .replaceAll(host.separator, '/')
      .replace(/^(\.\/)+/, '');
    const content = ask(name, isOpening) ?? undefined;
    if (content === undefined || typeof content === 'string' || ArrayBuffer.isView(content)) return content as Content;
    throw libraryError(encode(`the file '${name}' must be text or a Uint8Array`));
  }

  return {
    ...host,
    isReadable: (path) => find(path, false) !== undefined || host.isReadable(path),
    open(path, mode) {
      const content = find(path, true);
      if (content === undefined) return host.open(path, mode);
      if (mode !== 'r') throw new SystemError('EROFS');
      return memoryFile(content);
    },
  };
}
