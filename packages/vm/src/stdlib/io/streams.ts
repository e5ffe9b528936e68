import type { ExitStatus, Host, HostFile, OpenMode } from '../../host/host';
import { reserveString } from '../../runtime/calls/natives';
import type { Machine } from '../../runtime/state/machine';
import { perState } from '../per-state';
import { chargeBytes, chargeCall } from '../system';
import { Stream } from './stream';
import type { Meter } from './stream';

/** One state's standard streams, and the others that may have something to flush. */
export class Streams {
  readonly stdin: Stream;
  readonly stdout: Stream;
  readonly stderr: Stream;
  private readonly writable = new Set<Stream>();
  private readonly meter: Meter;

  constructor(vm: Machine, host: Host) {
    this.meter = {
      reserve(length) {
        if (length === 0) return;
        reserveString(vm, length);
        vm.checkpoint();
      },
      transfer: (length) => chargeCall(vm, length),
      post: (length) => chargeBytes(vm, length),
    };
    this.stdin = this.open(host.stdin, 'r');
    this.stdout = this.open(host.stdout, 'w');
    this.stderr = new Stream(host.stderr, 'w', this.meter, 'no');
    this.writable.add(this.stderr);
    this.stdin.prompter = this.stdout;
  }

  open(file: HostFile, mode: OpenMode): Stream {
    const stream = new Stream(file, mode, this.meter);
    if (stream.isWritable) this.writable.add(stream);
    return stream;
  }

  close(stream: Stream): ExitStatus | undefined {
    this.writable.delete(stream);
    return stream.close();
  }

  isStandard(stream: Stream): boolean {
    return stream === this.stdin || stream === this.stdout || stream === this.stderr;
  }

  /** Flushes every stream, the newest first, as C does when it exits. */
  flushAll(): void {
    for (const stream of [...this.writable].reverse()) stream.drain();
  }
}

/** Whatever reads or writes a standard stream goes through these, so that bytes keep their order. */
export const streamsOf = perState((vm: Machine, host: Host) => new Streams(vm, host));
