/** Folders that a sandboxed script may use. Paths are judged by where they really lead, as byte strings. */
import { lstatSync, realpathSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import type { FilePolicy } from '../api/sandbox';
import { deviceNamed, toBytes, toPath } from './bytes';

export interface Grants {
  /** Folders, or single files, that may be read. */
  read?: readonly (string | Uint8Array)[];
  /** Those that may be read and changed. */
  write?: readonly (string | Uint8Array)[];
}

/** Node's own `realpathSync` drops `link/..` unread, where the system follows the link first. */
const realPath = (path: string): string => realpathSync.native(toPath(path), 'latin1');

/** Whether nothing has this name, not even a link that leads nowhere. */
function isVacant(path: string): boolean {
  return lstatSync(toPath(path), { throwIfNoEntry: false }) === undefined;
}

/** Where a name itself is, or would be if it were made. A link in the last place is not followed. */
function locationOfName(path: string): string {
  const name = basename(path);
  if (name === '' || name === '.' || name === '..') return realPath(path);
  return join(locationOfContents(dirname(path)), name);
}

/** Where opening a path would lead. Throws if that cannot be told. */
function locationOfContents(path: string): string {
  return isVacant(path) ? locationOfName(path) : realPath(path);
}

const isBelow = (path: string, folder: string): boolean =>
  path.startsWith(folder.endsWith(sep) ? folder : folder + sep);

function resolveGrant(folder: string | Uint8Array): string {
  const path = typeof folder === 'string' ? toBytes(folder) : Buffer.from(folder).toString('latin1');
  try {
    return realPath(path);
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    const reason = code === 'ENOENT' ? 'it does not exist' : code;
    throw new Error(`cannot grant '${Buffer.from(path, 'latin1').toString()}': ${reason}`, { cause });
  }
}

/** The policy for a sandbox that may use these folders. They must exist, and are resolved at once. */
export function grantFolders({ read = [], write = [] }: Grants): FilePolicy {
  const writable = write.map(resolveGrant);
  const readable = [...read.map(resolveGrant), ...writable];
  return {
    allows(path, access) {
      if (deviceNamed(path) !== undefined) return false;
      try {
        const location = access === 'unlink' ? locationOfName(path) : locationOfContents(path);
        // A granted folder itself cannot be removed or replaced.
        const covers = (granted: string): boolean =>
          isBelow(location, granted) || (location === granted && access !== 'unlink');
        return (access === 'read' ? readable : writable).some(covers);
      } catch {
        return false;
      }
    },
  };
}
