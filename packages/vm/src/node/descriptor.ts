/**
 * A file descriptor as a host file.
 *
 * Node has no `lseek`. A descriptor follows the system's own position, which pipes need and which children share,
 * until it first seeks elsewhere. From then on it keeps the position itself, and names it in each read and write.
 */
import { closeSync, fstatSync, readFileSync, readSync, writeSync } from 'node:fs';
import type { ExitStatus, HostFile, OpenMode, Whence } from '../host/host';
import { orSystemError, SystemError } from '../host/system-error';
import { builtin } from './builtins';
import type { SystemCalls } from './system-calls';

const SCRATCH_SIZE = 65536;
/** This many posts between two safe points make a flood, and the rest are gathered. */
const FLOOD = 200;
const MOST_HELD = 16384;

/** Holds bytes only during one read. */
let scratch: Buffer | undefined;

export class Descriptor implements HostFile {
  private position = 0;
  private keepsPosition = false;
  private readonly appends: boolean;
  /** Whether the position is wherever the file ends. */
  private isAtEnd: boolean;
  private terminal: boolean | undefined = undefined;
  private held = '';

  /** @param finish runs in place of closing the descriptor, which it is given the means to do */
  constructor(
    private readonly calls: SystemCalls,
    readonly descriptor: number,
    private readonly mode: OpenMode | 'inherited',
    private readonly finish?: (close: () => void) => ExitStatus | undefined,
  ) {
    this.appends = mode === 'a' || mode === 'a+';
    this.isAtEnd = mode === 'a';
  }

  read(count: number): string {
    // A signal that came just before a long wait would not wake it.
    if (this.mode === 'inherited' || this.finish !== undefined) this.calls.checkpoint();
    const buffer = (scratch ??= Buffer.allocUnsafeSlow(SCRATCH_SIZE));
    const length = this.calls.run(() => {
      try {
        const at = this.keepsPosition ? this.position : null;
        return readSync(this.descriptor, buffer, 0, Math.min(count, SCRATCH_SIZE), at);
      } catch (error) {
        // Windows reports the end of a pipe as an error.
        if ((error as NodeJS.ErrnoException).code === 'EOF') return 0;
        throw error;
      }
    });
    this.position += length;
    return buffer.toString('latin1', 0, length);
  }

  write(bytes: string): void {
    if (this.appends) {
      this.keepsPosition = false;
      this.isAtEnd = true;
    }
    for (let rest = bytes; rest !== '';) {
      const at = this.keepsPosition ? this.position : null;
      const length = this.calls.run(() => writeSync(this.descriptor, rest, at, 'latin1'));
      this.position += length;
      rest = rest.slice(length);
    }
  }

  post(bytes: string): void {
    const calls = this.calls;
    if (this.held !== '') {
      if ((this.held += bytes).length > MOST_HELD) calls.release?.();
    } else if (!calls.gathersOutput || ++calls.posts < FLOOD || this.isTerminal() || calls.release !== undefined) {
      orSystemError(() => this.write(bytes));
    } else {
      this.held = bytes;
      calls.release = () => {
        const held = this.held;
        this.held = '';
        calls.release = undefined;
        orSystemError(() => this.write(held));
      };
    }
  }

  /** Others may have moved a descriptor that we inherited. Linux tells where to. */
  private currentPosition(): number {
    if (this.mode !== 'inherited' || this.keepsPosition) return this.position;
    try {
      return Number(/\d+/.exec(readFileSync(`/proc/self/fdinfo/${this.descriptor}`, 'latin1'))?.[0] ?? this.position);
    } catch {
      return this.position;
    }
  }

  seek(whence: Whence, offset: number): number {
    const stats = this.calls.run(() => fstatSync(this.descriptor));
    if (stats.isFIFO() || stats.isSocket()) throw new SystemError('ESPIPE');
    if (stats.isCharacterDevice()) {
      if (this.isTerminal()) throw new SystemError('ESPIPE');
      return 0;
    }
    const current = this.isAtEnd ? stats.size : this.currentPosition();
    const target = offset + (whence === 'set' ? 0 : whence === 'cur' ? current : stats.size);
    if (target < 0 || target >= Number.MAX_SAFE_INTEGER) throw new SystemError('EINVAL');
    this.keepsPosition ||= target !== current;
    this.isAtEnd = false;
    return (this.position = target);
  }

  isTerminal(): boolean {
    if (this.terminal === undefined) {
      const stats = orSystemError(() => this.calls.run(() => fstatSync(this.descriptor)));
      const isDevice = !(stats instanceof SystemError) && stats.isCharacterDevice();
      this.terminal = isDevice && builtin('tty').isatty(this.descriptor);
    }
    return this.terminal;
  }

  close(): ExitStatus | undefined {
    const close = (): undefined => void this.calls.run(() => closeSync(this.descriptor));
    return this.finish === undefined ? close() : this.finish(close);
  }
}
