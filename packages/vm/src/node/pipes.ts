/**
 * `io.popen`. Node's own pipes are sockets that need the event loop, so the channel is a named pipe, which loses its
 * name as soon as both ends are open. Where there is no `mkfifo`, as on Windows, or no worker thread, a temporary
 * file stands in, and the command runs before the first read or after the last write.
 */
import { closeSync, constants, openSync, rmSync, unlinkSync } from 'node:fs';
import type { ExitStatus, HostFile } from '../host/host';
import { builtin } from './builtins';
import { prepareChildren, startChild } from './children';
import type { WaitForChild } from './children';
import { Descriptor } from './descriptor';
import { createTemporary, temporaryPath } from './files';
import { IS_WINDOWS } from './platform';
import { runShell, shellLaunch } from './shell';
import type { StandardDescriptors } from './shell';
import type { SystemCalls } from './system-calls';

interface Channel {
  readonly reader: number;
  readonly writer: number;
}

/** Opens both ends of what is at a path, and removes the name. */
function openEnds(path: string, anchor: number): Channel {
  let reader: number | undefined;
  try {
    reader = openSync(path, constants.O_RDONLY);
    return { reader, writer: openSync(path, constants.O_WRONLY) };
  } catch (error) {
    if (reader !== undefined) closeSync(reader);
    throw error;
  } finally {
    closeSync(anchor);
    unlinkSync(path);
  }
}

/** To start `mkfifo` takes as long as most commands do. So a program that keeps asking gets pipes in batches. */
const LARGEST_BATCH = 8;
const sparePipes: Channel[] = [];
let pipesTaken = 0;

function takePipe(): Channel | undefined {
  if (sparePipes.length === 0) createPipes(Math.min(1 + (pipesTaken >> 1), LARGEST_BATCH));
  pipesTaken++;
  return sparePipes.pop();
}

function createPipes(count: number): void {
  const paths = Array.from({ length: count }, temporaryPath);
  const env = { PATH: `/usr/bin:/bin:${process.env.PATH}` };
  const { status, error } = builtin('child_process').spawnSync('mkfifo', ['-m', '600', ...paths], {
    stdio: 'ignore',
    env,
  });
  if ((error as NodeJS.ErrnoException | undefined)?.code === 'EMFILE') throw error;
  try {
    // Opening one end waits for the other, unless something already has both.
    if (status === 0) for (const path of paths) sparePipes.push(openEnds(path, openSync(path, constants.O_RDWR)));
  } catch (failure) {
    for (const path of paths) rmSync(path, { force: true });
    if (sparePipes.length === 0) throw failure;
  }
}

/** Opens a pipe anew through one of its descriptors, where the system allows it. */
function reopen(descriptor: number, access: number): number | undefined {
  try {
    return openSync(`/proc/self/fd/${descriptor}`, access | constants.O_NONBLOCK);
  } catch {
    return undefined;
  }
}

/** On Linux, a child that opens `/dev/stdin` after we have closed our end waits for a writer. So one drops by. */
function finishWriting(writer: number, close: () => void, wait: WaitForChild): ExitStatus {
  const handle = reopen(writer, constants.O_RDONLY);
  try {
    close();
    return wait(() => {
      const visitor = handle === undefined ? undefined : reopen(handle, constants.O_WRONLY);
      if (visitor !== undefined) closeSync(visitor);
    });
  } finally {
    if (handle !== undefined) closeSync(handle);
  }
}

const childStreams = ({ reader, writer }: Channel, mode: 'r' | 'w'): StandardDescriptors =>
  mode === 'r' ? [0, writer, 2] : [reader, 1, 2];

function streamThrough(calls: SystemCalls, pipe: Channel, command: string, mode: 'r' | 'w'): HostFile {
  const [ours, theirs] = mode === 'r' ? [pipe.reader, pipe.writer] : [pipe.writer, pipe.reader];
  try {
    const wait = startChild(calls, shellLaunch(command, childStreams(pipe, mode)));
    return new Descriptor(calls, ours, mode, (close) => {
      if (mode === 'w') return finishWriting(ours, close, wait);
      close();
      return wait();
    });
  } catch (error) {
    closeSync(ours);
    throw error;
  } finally {
    closeSync(theirs);
  }
}

function passThroughFile(calls: SystemCalls, command: string, mode: 'r' | 'w'): HostFile {
  const { path, descriptor } = createTemporary(calls);
  const channel = calls.run(() => openEnds(path, descriptor));
  function run(): ExitStatus {
    try {
      return runShell(calls, command, childStreams(channel, mode));
    } finally {
      closeSync(mode === 'r' ? channel.writer : channel.reader);
    }
  }
  const status = mode === 'r' ? run() : undefined;
  return new Descriptor(calls, mode === 'r' ? channel.reader : channel.writer, mode, (close) => {
    close();
    return status ?? run();
  });
}

export function openPipe(calls: SystemCalls, command: string, mode: 'r' | 'w'): HostFile {
  const pipe = !IS_WINDOWS && prepareChildren() ? calls.run(takePipe) : undefined;
  return pipe === undefined ? passThroughFile(calls, command, mode) : streamThrough(calls, pipe, command, mode);
}
