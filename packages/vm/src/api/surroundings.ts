/** The Host that a state's options describe: its streams and files. */
import type { Host, HostFile } from '../host/host';
import { createMinimalHost, streamFile } from '../host/minimal';
import { orSystemError } from '../host/system-error';
import { bytesOfString } from '../host/text';
import type { Machine } from '../runtime/state/machine';
import { streamsOf } from '../stdlib/io/streams';
import type { Streams } from '../stdlib/io/streams';
import { memoryFile, withFiles } from './files';
import { confineHost } from './sandbox';
import type { LuaOptions } from './types';

/** A file that passes text on. A character that is split between two writes arrives whole. */
function textFile(receive: (text: string) => void): HostFile {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  return streamFile({
    write(bytes) {
      decoder ??= new TextDecoder('utf-8', { ignoreBOM: true });
      const text = decoder.decode(bytesOfString(bytes), { stream: true });
      if (text !== '') receive(text);
    },
  });
}

/** Turns a stream of text into the whole lines that a console takes. */
class Lines {
  private unfinished = '';

  constructor(private readonly method: 'log' | 'error') {}

  readonly write = (text: string): void => {
    const end = text.lastIndexOf('\n');
    if (end >= 0) console[this.method](this.unfinished + text.slice(0, end));
    this.unfinished = end >= 0 ? text.slice(end + 1) : this.unfinished + text;
  };

  flush(): void {
    if (this.unfinished !== '') this.write('\n');
  }
}

export class Surroundings {
  readonly host: Host;
  private readonly streams: Streams;
  private readonly consoles = [new Lines('log'), new Lines('error')];
  private readonly openFiles = new Set<HostFile>();

  constructor(vm: Machine, options: LuaOptions) {
    const { sandbox, files, stdin } = options;
    const [stdout, stderr] = [options.stdout, options.stderr].map(
      (receive, index) => receive ?? (options.host === undefined ? this.consoles[index].write : undefined),
    );
    let host = options.host === undefined ? createMinimalHost() : this.tracking(options.host);
    if (sandbox) host = confineHost(host, sandbox === true ? undefined : sandbox);
    if (files !== undefined) host = withFiles(vm, host, files);
    this.host = {
      ...host,
      stdin: stdin === undefined ? host.stdin : memoryFile(stdin),
      stdout: stdout === undefined ? host.stdout : textFile(stdout),
      stderr: stderr === undefined ? host.stderr : textFile(stderr),
    };
    this.streams = streamsOf(vm, this.host);
    if (stdout !== undefined) this.streams.stdout.setBuffering('no');
  }

  /** Sends on what has been written to the standard streams. */
  flush(): void {
    this.streams.stdout.drain();
    this.consoles[0].flush();
    this.consoles[1].flush();
  }

  /** Closes the files whose finalizers a script has removed or outlasted. */
  close(): void {
    this.streams.flushAll();
    this.flush();
    for (const file of this.openFiles) orSystemError(() => file.close());
  }

  private tracking(host: Host): Host {
    const open: Host['open'] = (path, mode) => {
      const file = host.open(path, mode);
      const tracked: HostFile = {
        descriptor: file.descriptor,
        hasTextMode: file.hasTextMode,
        read: (count) => file.read(count),
        write: (bytes) => file.write(bytes),
        seek: (whence, offset) => file.seek(whence, offset),
        isTerminal: () => file.isTerminal(),
        close: () => (this.openFiles.delete(tracked) ? file.close() : undefined),
      };
      this.openFiles.add(tracked);
      return tracked;
    };
    return { ...host, open };
  }
}
