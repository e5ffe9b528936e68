/**
 * Everything that Lua's libraries need from outside the VM. Names, commands and contents are byte strings. Every
 * call is synchronous, and reports a failure by throwing a SystemError.
 *
 * A host is a plain object whose functions do not use `this`, so a narrower one is `{ ...host, open: guardedOpen }`.
 */
export interface Host {
  readonly stdin: HostFile;
  readonly stdout: HostFile;
  readonly stderr: HostFile;
  /** What separates the folders of a path. */
  readonly separator: '/' | '\\';

  open(path: string, mode: OpenMode): HostFile;
  /** Whether opening a file to read it would succeed. */
  isReadable(path: string): boolean;
  /** Removes a file or an empty folder. */
  remove(path: string): void;
  rename(from: string, to: string): void;
  /** Creates an empty file under a new name. */
  temporaryName(): string;
  /** A new file, open for update, that is gone once it is closed. */
  temporaryFile(): HostFile;

  /** Whether `execute` and `spawn` can work. */
  readonly hasShell: boolean;
  /** Runs a shell command to its end. */
  execute(command: string): ExitStatus;
  /** Starts a shell command, and gives its output to read or its input to write. */
  spawn(command: string, mode: 'r' | 'w'): HostFile;

  environment(name: string): string | undefined;
  /** Seconds since 1970. */
  time(): number;
  /** Seconds of processor time. */
  clock(): number;
  /** The local time zone at a moment, given in seconds since 1970. */
  zoneAt(time: number): Zone;
  /** Blocks for a while, in a way that whatever can stop a script can cut short. */
  sleep(seconds: number): void;

  /** Serves `os.exit`, after files are flushed. If it returns, the run ends with a Halt whose data is an `Exit`. */
  exit(status: number): void;
  /** The exports of a JavaScript file. What it throws need not be a SystemError. */
  loadNativeModule(path: string): unknown;
  /** @internal To be called after a change to the environment. */
  readonly forgetEnvironment?: () => void;
  /** Whether two equal strings are one object in memory, so that `%p` can tell long ones apart. */
  readonly isSameString?: (a: string, b: string) => boolean;
}

/** As for C's `fopen`, but for `b`: a host moves bytes as they are, and text mode is the io library's work. */
export type OpenMode = 'r' | 'w' | 'a' | 'r+' | 'w+' | 'a+';
export type Whence = 'set' | 'cur' | 'end';

/** An open file or pipe. It needs no buffer: the io library has one. */
export interface HostFile {
  /** The operating system's number for it, if it has one. */
  readonly descriptor?: number;
  /** Whether its lines end in CR LF unless it is opened as binary, as on Windows. */
  readonly hasTextMode?: boolean;
  /** At least one byte and at most `count`, or none at the end of the file. */
  read(count: number): string;
  /** Writes all of the bytes. */
  write(bytes: string): void;
  /** A write whose failure nobody asks about, so that the host may join it with the next. */
  post?(bytes: string): void;
  /** Gives the new position. */
  seek(whence: Whence, offset: number): number;
  isTerminal(): boolean;
  /** Closing a pipe waits for its command, and says how that ended. */
  close(): ExitStatus | undefined;
}

export interface ExitStatus {
  readonly kind: 'exit' | 'signal';
  readonly code: number;
}

export interface Zone {
  /** Seconds east of Greenwich. */
  readonly offset: number;
  readonly isDaylight: boolean;
  /** Such as `CEST`. */
  readonly name: string;
}

/** The data of the Halt that ends a run which has called `os.exit`. */
export class Exit {
  constructor(readonly status: number) {}
}
