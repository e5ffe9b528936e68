/** What a sandbox takes away, for the embedding API and the command alike. */
import type { Host } from '../host/host';
import { createMinimalHost } from '../host/minimal';
import { SystemError } from '../host/system-error';
import type { LibraryName } from '../runtime/state/library-rules';
import type { Machine } from '../runtime/state/machine';

/** `write` is about a file's contents, and `unlink` about its name: removing it, or renaming from or to it. */
export type FileAccess = 'read' | 'write' | 'unlink';

/** Says which of the host's files a sandboxed script may use. */
export interface FilePolicy {
  /** @param path as the script gave it, with one byte in each character */
  allows(path: string, access: FileAccess): boolean;
}

/** A host with the standard streams and clocks of another, the files that a policy allows, and nothing else. */
export function confineHost(host: Host, policy?: FilePolicy): Host {
  const allows = (path: string, access: FileAccess): boolean => policy?.allows(path, access) ?? false;
  function permitted(path: string, access: FileAccess): string {
    if (!allows(path, access)) throw new SystemError('EACCES');
    return path;
  }
  // What is not named here is refused, including whatever hosts may gain later.
  const { stdin, stdout, stderr, separator, time, clock, zoneAt } = host;
  return {
    ...createMinimalHost(),
    ...{ stdin, stdout, stderr, separator, time, clock, zoneAt },
    open: (path, mode) => host.open(permitted(path, mode === 'r' ? 'read' : 'write'), mode),
    isReadable: (path) => allows(path, 'read') && host.isReadable(path),
    remove: (path) => host.remove(permitted(path, 'unlink')),
    rename: (from, to) => host.rename(permitted(from, 'unlink'), permitted(to, 'unlink')),
  };
}

export function confineLibraries(names: readonly LibraryName[]): LibraryName[] {
  return names.filter((name) => name !== 'debug');
}

export function refuseBinaryChunks(vm: Machine): void {
  vm.restrictions.loadsBinaryChunks = false;
}
