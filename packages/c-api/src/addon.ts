/** The addon, once it is loaded: `addon/services.c`. */
import { Mail } from './layout';

export interface Addon {
  /** Runs the fiber that the mailbox names, up to its next request. */
  run(): void;
  /** A length of -1 reads up to a zero byte. */
  text(address: number, length: number): string;
  addressOf(buffer: Buffer): number;
  attach(mailbox: number): number;
  openLibrary(path: number, isGlobal: number): number;
  findSymbol(library: number, name: number): number;
  loadingError(): number;
  describeError(errno: number): number;
  /** The C function that calls a thread's C hook, and the C hook that stands for a Lua function. */
  hookFunction(): number;
  luaHook(): number;
  /** A stack with no room, for a thread that has none yet. */
  emptyStack(): number;
  exitAtOnce(status: number): never;
  fileCloser(): number;
  /** The rest are about a `FILE`, and give minus `errno` when they fail. */
  openStream(descriptor: number, isReadable: number, isWritable: number): number;
  releaseStream(file: number): number;
  closeStream(file: number): number;
  streamDescriptor(file: number): number;
  seekStream(file: number, offset: number, whence: number): number;
  readStream(file: number, address: number, count: number): number;
  writeStream(file: number, address: number, count: number): number;
}

export let addon: Addon;

/** Its buffer is made apart, so that it is outside V8's heap and never moves. */
export const mail = new Int32Array(new ArrayBuffer(Mail.Words * 4));

export function useAddon(loaded: Addon): void {
  if (!loaded.attach(loaded.addressOf(Buffer.from(mail.buffer)))) throw new RangeError('not enough memory');
  // V8 keeps the properties of an object that C has filled in a slow form, until it is a prototype.
  addon = Object.create(loaded) as Addon;
}
