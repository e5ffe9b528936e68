/**
 * A file descriptor as a host file.
 *
 * Node has no `lseek`. A descriptor follows the system's own position, which pipes need and which children share,
 * until it first seeks elsewhere. From then on it keeps the position itself, and names it in each read and write.
 */
import { closeSync, constants, fstatSync, readFileSync, readSync, writeSync } from 'node:fs';
import type { WriteStream } from 'node:tty';
import type { ExitStatus, HostFile, OpenMode, Whence } from '../host/host';
import { orSystemError, SystemError } from '../host/system-error';
import { builtin } from './builtins';
import { scriptDescriptors } from './inheritance';
import { owner } from './owner';
import { IS_WINDOWS } from './platform';
import type { SystemCalls } from './system-calls';
import { WindowsInput } from './windows-input';

const SCRATCH_SIZE = 65536;
/** This many posts between two safe points make a flood, and the rest are gathered. */
const FLOOD = 200;
const MOST_HELD = 16384;
/** A pipe takes this much without its reader. */
const PIPE_CAPACITY = 16384;
/** The types of file that Node has no constants for on Windows. */
const PIPE = 0o010000;
const SOCKET = 0o140000;

/** Holds bytes only during one read. */
let scratch: Buffer | undefined;

export class Descriptor implements HostFile {
  readonly hasTextMode = IS_WINDOWS;
  private position = 0;
  private keepsPosition = false;
  private readonly appends: boolean;
  /** Whether the position is wherever the file ends. */
  private isAtEnd: boolean;
  private terminal: boolean | undefined = undefined;
  private type: number | undefined = undefined;
  private held = '';
  private windowsInput: WindowsInput | undefined = undefined;
  private windowsConsole: WriteStream | undefined = undefined;

  /** @param finish runs in place of closing the descriptor, which it is given the means to do */
  constructor(
    private readonly calls: SystemCalls,
    readonly descriptor: number,
    private readonly mode: OpenMode | 'inherited',
    private readonly finish?: (close: () => void) => ExitStatus | undefined,
  ) {
    this.appends = mode === 'a' || mode === 'a+';
    this.isAtEnd = mode === 'a';
    if (mode !== 'inherited') scriptDescriptors.add(descriptor);
  }

  /** The bits of its mode that say what it is. On Windows, Node's `isFIFO` knows no pipe. */
  private fileType(): number {
    if (this.type !== undefined) return this.type;
    const stats = orSystemError(() => this.calls.run(() => fstatSync(this.descriptor)));
    return (this.type = stats instanceof SystemError ? 0 : stats.mode & constants.S_IFMT);
  }

  private isPipe(): boolean {
    return this.finish !== undefined || this.fileType() === PIPE || this.fileType() === SOCKET;
  }

  private readOnWindows(count: number): string | undefined {
    if (!this.isTerminal() && !(this.calls.deadline < Infinity && this.isPipe())) return undefined;
    return (this.windowsInput ??= new WindowsInput(this.calls, this.isTerminal())).read(count);
  }

  /** A console would take the bytes in its code page. Node's stream takes UTF-8, and writes it at once. */
  private writeToConsole(bytes: string): void {
    this.windowsConsole ??= new (builtin('tty').WriteStream)(this.descriptor).on('error', () => {});
    this.windowsConsole.write(Buffer.from(bytes, 'latin1'));
  }

  private writeSome(bytes: string): number {
    // Deno heeds a position only for a buffer.
    if (this.keepsPosition)
      return writeSync(this.descriptor, Buffer.from(bytes, 'latin1'), 0, bytes.length, this.position);
    return writeSync(this.descriptor, bytes, null, 'latin1');
  }

  read(count: number): string {
    // A signal that came just before a long wait would not wake it.
    if (this.mode === 'inherited' || this.finish !== undefined) this.calls.checkpoint();
    const received = IS_WINDOWS && this.descriptor === 0 ? this.readOnWindows(count) : undefined;
    if (received !== undefined) return received;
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
    if (IS_WINDOWS && this.mode === 'inherited' && this.isTerminal()) return this.writeToConsole(bytes);
    if (owner !== undefined && this.position + bytes.length > PIPE_CAPACITY && this.isPipe()) owner.beforeBlocking();
    if (this.appends) {
      this.keepsPosition = false;
      this.isAtEnd = true;
    }
    for (let rest = bytes; rest !== '';) {
      const length = this.calls.run(() => this.writeSome(rest));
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
    const needsSize = whence === 'end' || this.isAtEnd || this.fileType() !== constants.S_IFREG;
    if (!needsSize) this.calls.release?.();
    const size = needsSize ? this.calls.run(() => fstatSync(this.descriptor)).size : 0;
    if (this.isPipe() || this.isTerminal()) throw new SystemError('ESPIPE');
    if (this.fileType() === constants.S_IFCHR) return 0;
    const current = this.isAtEnd ? size : this.currentPosition();
    const target = offset + (whence === 'set' ? 0 : whence === 'cur' ? current : size);
    if (target < 0 || target >= Number.MAX_SAFE_INTEGER) throw new SystemError('EINVAL');
    this.keepsPosition ||= target !== current;
    this.isAtEnd = false;
    return (this.position = target);
  }

  isTerminal(): boolean {
    return (this.terminal ??= this.fileType() === constants.S_IFCHR && builtin('tty').isatty(this.descriptor));
  }

  close(): ExitStatus | undefined {
    scriptDescriptors.delete(this.descriptor);
    const close = (): undefined => void this.calls.run(() => closeSync(this.descriptor));
    return this.finish === undefined ? close() : this.finish(close);
  }
}
