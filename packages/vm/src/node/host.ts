import { renameSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Host } from '../host/host';
import { requireModule } from './builtins';
import { fromBytes, toBytes, toPath } from './bytes';
import { Descriptor } from './descriptor';
import { Environment } from './environment';
import { createEmptyTemporary, isReadable, openFile, openTemporary, remove } from './files';
import { inheritedDescriptors } from './inheritance';
import { owner } from './owner';
import { openPipe } from './pipes';
import { IS_WINDOWS } from './platform';
import { runShell } from './shell';
import { isSameString } from './string-identity';
import { SystemCalls } from './system-calls';
import { localZone } from './time-zone';

/**
 * A host with the process's own files, streams and environment. `os.exit` ends the run, not the process.
 * @param calls lets the caller cut waits short
 */
export function createNodeHost(calls = new SystemCalls()): Host {
  const started = process.cpuUsage();
  const environment = new Environment();
  return {
    stdin: new Descriptor(calls, 0, 'inherited'),
    stdout: new Descriptor(calls, 1, 'inherited'),
    stderr: new Descriptor(calls, 2, 'inherited'),
    separator: IS_WINDOWS ? '\\' : '/',
    open: (path, mode) => openFile(calls, path, mode),
    isReadable,
    remove: (path) => calls.run(() => remove(path)),
    rename: (from, to) => calls.run(() => renameSync(toPath(from), toPath(to))),
    temporaryName: () => toBytes(createEmptyTemporary(calls)),
    temporaryFile: () => openTemporary(calls),
    hasShell: true,
    execute: (command) => runShell(calls, command),
    spawn: (command, mode) => openPipe(calls, command, mode),
    environment: (name) => environment.get(name),
    forgetEnvironment: () => environment.forget(),
    time: () => Date.now() / 1000,
    clock() {
      const { user, system } = process.cpuUsage(started);
      return (user + system) / 1e6;
    },
    zoneAt: localZone(),
    isSameString,
    sleep: (seconds) => calls.sleep(seconds * 1000),
    exit: () => {},
    loadNativeModule(path) {
      // The module may write to standard output by means of its own.
      calls.settle();
      calls.gathersOutput = false;
      environment.share();
      // Once it has opened descriptors of its own, they could not be told from these.
      inheritedDescriptors();
      owner?.beforeBlocking();
      return requireModule(resolve(fromBytes(path)));
    },
  };
}
