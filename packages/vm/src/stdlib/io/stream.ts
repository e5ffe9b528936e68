/**
 * A host file behind a buffer, like C's `FILE`. Bytes reach the host when they would in C: in whole blocks, by
 * lines on a terminal, and on a flush. At most one of `input` and `output` holds anything.
 *
 * Methods throw a SystemError when the host fails.
 */
import type { ExitStatus, HostFile, OpenMode, Whence } from '../../host/host';
import { orSystemError, SystemError } from '../../host/system-error';
import { TextReader, toFileText } from './text-mode';

export type Buffering = 'no' | 'full' | 'line';

/** What holds a stream to its state's limits on time and memory. */
export interface Meter {
  /** Told the length of a string as it is read. It may throw to stop it from growing. */
  reserve(length: number): void;
  /** Told of each read and write of the host's file. */
  transfer(length: number): void;
  /** Told of bytes that the host may join with others. */
  post(length: number): void;
}

export const BLOCK_SIZE = 4096;
/** Reads start at a block, and grow to this while a file is read straight through. */
const LARGEST_READ = 65536;
const NOT_WRITING = -1;
export const END_OF_FILE = -1;

export class Stream {
  isClosed = false;
  /** A stream whose unfinished line is shown before this one waits for a terminal. */
  prompter: Stream | undefined = undefined;
  private input = '';
  private cursor = 0;
  private readSize = BLOCK_SIZE;
  private output = '';
  /** How long `output` may grow with nothing else to do. */
  private room = NOT_WRITING;
  /** Present in text mode. `input` is then its last block. */
  private text: TextReader | undefined = undefined;
  readonly isReadable: boolean;
  readonly isWritable: boolean;

  /** @param buffering if left out, it is chosen at the first write */
  constructor(
    readonly file: HostFile,
    mode: OpenMode,
    private readonly meter: Meter,
    private buffering?: Buffering,
  ) {
    this.isReadable = mode !== 'w' && mode !== 'a';
    this.isWritable = mode !== 'r';
    if (file.hasTextMode) this.text = new TextReader(file, '');
  }

  get isText(): boolean {
    return this.text !== undefined;
  }

  /** Chooses between text and binary mode, if the file has both. */
  setText(isText: boolean): void {
    if (!this.file.hasTextMode || isText === this.isText) return;
    this.drain();
    const unread = this.unread();
    this.text = isText ? new TextReader(this.file, unread) : undefined;
    this.input = isText ? '' : unread;
    this.cursor = 0;
  }

  /** The bytes of the file that have been read ahead. */
  private unread(): string {
    return this.text === undefined ? this.input.slice(this.cursor) : this.text.rest(this.cursor);
  }

  private send(bytes: string): void {
    this.meter.transfer(bytes.length);
    this.file.write(this.text === undefined ? bytes : toFileText(bytes));
  }

  write(bytes: string): void {
    if (this.output.length + bytes.length <= this.room) this.output += bytes;
    else this.spill(bytes);
  }

  private spill(bytes: string): void {
    if (bytes === '') return;
    if (!this.isWritable) throw new SystemError('EBADF');
    if (this.unread() !== '') orSystemError(() => this.seek('cur', 0));
    this.buffering ??= this.file.isTerminal() ? 'line' : 'full';
    this.room = this.buffering === 'full' ? BLOCK_SIZE : NOT_WRITING;
    const all = this.output + bytes;
    let kept = all.length > BLOCK_SIZE ? all.length % BLOCK_SIZE : all.length;
    if (this.buffering === 'no') kept = 0;
    else if (this.buffering === 'line' && bytes.includes('\n')) kept = bytes.length - bytes.lastIndexOf('\n') - 1;
    const sent = all.length - kept;
    this.output = '';
    if (sent > 0) this.send(all.slice(0, sent));
    this.output = all.slice(sent);
  }

  /** Writes and flushes, heedless of failure, as `print` does. */
  post(bytes: string): void {
    const all = this.output + bytes;
    this.output = '';
    if (this.file.post === undefined) return void orSystemError(() => this.send(all));
    this.meter.post(all.length);
    this.file.post(this.text === undefined ? all : toFileText(all));
  }

  flush(): void {
    const output = this.output;
    this.output = '';
    if (output !== '') this.send(output);
  }

  /** Flushes, heedless of failure. */
  drain(): void {
    if (this.output !== '') orSystemError(() => this.flush());
  }

  setBuffering(buffering: Buffering): void {
    this.flush();
    this.buffering = buffering;
    this.room = NOT_WRITING;
  }

  /** Replaces the input, all of which has been taken. Gives false at the end of the file. */
  private fill(wanted: number, lengthSoFar: number): boolean {
    if (!this.isReadable) throw new SystemError('EBADF');
    this.flush();
    this.room = NOT_WRITING;
    this.input = '';
    this.cursor = 0;
    this.text?.dropBlock();
    this.meter.reserve(lengthSoFar);
    const prompter = this.prompter;
    if (prompter?.buffering === 'line' && (this.buffering === 'no' || this.file.isTerminal())) prompter.drain();
    const size = this.buffering === 'no' ? wanted : Math.max(wanted, this.readSize);
    this.input = (this.text ?? this.file).read(Math.min(size, LARGEST_READ));
    this.meter.transfer(this.input.length);
    this.readSize = Math.min(this.readSize * 2, LARGEST_READ);
    return this.input !== '';
  }

  /** The next byte, which stays unread, or END_OF_FILE. */
  peek(): number {
    return this.cursor < this.input.length || this.fill(1, 0) ? this.input.charCodeAt(this.cursor) : END_OF_FILE;
  }

  /** Takes the byte that `peek` has just given. */
  skip(): void {
    this.cursor++;
  }

  /** The next line, or nothing at the end of the file. */
  readLine(keepsBreak: boolean): string | undefined {
    let line = '';
    do {
      const { input, cursor } = this;
      const end = input.indexOf('\n', cursor);
      if (end >= 0) {
        this.cursor = end + 1;
        return line + input.slice(cursor, keepsBreak ? end + 1 : end);
      }
      line += input.slice(cursor);
    } while (this.fill(1, line.length));
    return line === '' ? undefined : line;
  }

  /** The next `count` bytes, or as many as are left. */
  read(count: number): string {
    let bytes = '';
    do {
      const { input, cursor } = this;
      this.cursor = Math.min(cursor + count - bytes.length, input.length);
      bytes += input.slice(cursor, this.cursor);
    } while (bytes.length < count && this.fill(count - bytes.length, bytes.length));
    return bytes;
  }

  seek(whence: Whence, offset: number): number {
    this.flush();
    const unread = this.unread().length;
    const position = this.file.seek(whence, whence === 'cur' ? offset - unread : offset);
    this.input = '';
    this.cursor = 0;
    this.text &&= new TextReader(this.file, '');
    this.readSize = BLOCK_SIZE;
    return position;
  }

  /** The host file is closed even if the last write fails. */
  close(): ExitStatus | undefined {
    this.isClosed = true;
    this.input = '';
    this.cursor = 0;
    let status: ExitStatus | undefined;
    try {
      this.flush();
    } finally {
      status = this.file.close();
    }
    return status;
  }
}
