import { zoneFromDate } from './date-zone';
import type { Host, HostFile } from './host';
import { SystemError } from './system-error';
import type { ErrorCode } from './system-error';

function failWith(code: ErrorCode): () => never {
  return () => {
    throw new SystemError(code);
  };
}

/** A file that cannot seek, made of the operations given. */
export function streamFile(operations: Partial<HostFile>): HostFile {
  return {
    read: failWith('EBADF'),
    write: failWith('EBADF'),
    seek: failWith('ESPIPE'),
    isTerminal: () => false,
    close: () => undefined,
    ...operations,
  };
}

/** Where a minimal host's standard streams lead. Without one, input is empty and output is dropped. */
export interface StandardStreams {
  /** The next bytes of input, at most `count`, or none at its end. */
  stdin?: (count: number) => string;
  stdout?: (bytes: string) => void;
  stderr?: (bytes: string) => void;
}

/** A host that runs wherever JavaScript does. It has no files, processes or environment. */
export function createMinimalHost({ stdin, stdout, stderr }: StandardStreams = {}): Host {
  const started = Date.now();
  return {
    stdin: streamFile({ read: stdin ?? (() => '') }),
    stdout: streamFile({ write: stdout ?? (() => {}) }),
    stderr: streamFile({ write: stderr ?? (() => {}) }),
    separator: '/',
    open: failWith('EACCES'),
    isReadable: () => false,
    remove: failWith('EACCES'),
    rename: failWith('EACCES'),
    temporaryName: failWith('EACCES'),
    temporaryFile: failWith('EACCES'),
    hasShell: false,
    execute: failWith('EACCES'),
    spawn: failWith('EACCES'),
    environment: () => undefined,
    time: () => Date.now() / 1000,
    clock: () => (Date.now() - started) / 1000,
    zoneAt: zoneFromDate,
    sleep: failWith('ENOSYS'),
    exit: () => {},
    loadNativeModule: failWith('EACCES'),
  };
}
