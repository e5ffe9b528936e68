import type { Host, HostFile } from '@perilune/vm/internal';

/** Writing nothing takes the same path as writing something. */
function muted(file: HostFile): HostFile {
  return Object.assign(Object.create(file) as HostFile, { write: () => file.write('') });
}

/** A run of the command that leaves no trace: its output is dropped, and the process goes on after it. */
export class Rehearsal {
  /** Set once the run has ended. */
  status: number | undefined = undefined;

  mute(host: Host): Host {
    return { ...host, stdout: muted(host.stdout), stderr: muted(host.stderr) };
  }

  /** Leaves the run by throwing. */
  end(status: number): never {
    this.status = status;
    throw this;
  }
}
