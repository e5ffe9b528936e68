/**
 * Files, in both directions. To C a file is a `luaL_Stream`: a `FILE`, and from 5.2 on the function that closes it.
 * To the io library it is a Stream over a HostFile. Whichever side made a file, the other gets a view of it.
 */
import type { ExitStatus, HostFile, LuaTable, LuaUserdata, LuaValue, Stream } from '@perilune/vm/vocabulary';
import { addon } from './addon';
import type { Bridge } from './bridge';
import { readAddress, writeInteger } from './layout';
import type { Block } from './memory';
import { runtime } from './runtime';

const enum Field {
  File = 0,
  Closer = 2,
}

const STREAM_BYTES = 16;
const WHENCE = { set: 0, cur: 1, end: 2 };
const LAST_STANDARD_DESCRIPTOR = 2;

function checked(result: number): number {
  if (result >= 0) return result;
  throw new runtime.SystemError('EIO', -result, addon.text(addon.describeError(-result), -1));
}

function throughC(bridge: Bridge, words: Int32Array): Pick<HostFile, 'read' | 'write' | 'seek'> {
  const file = (): number => readAddress(words, Field.File);
  let scratch: Block | undefined;
  function room(size: number): Block {
    return scratch !== undefined && scratch.size >= size ? scratch : (scratch = bridge.arena.allocate(size));
  }
  return {
    read(count) {
      const { address } = room(count);
      return addon.text(address, checked(addon.readStream(file(), address, count)));
    },
    write(bytes) {
      const block = room(bytes.length);
      block.write(bytes);
      checked(addon.writeStream(file(), block.address, bytes.length));
    },
    seek: (whence, offset) => checked(addon.seekStream(file(), offset, WHENCE[whence])),
  };
}

/** Node cannot move a descriptor's position, so from here on a file that has one is read and written through C. */
function openInC(bridge: Bridge, stream: Stream, words: Int32Array): void {
  const { file, isReadable, isWritable } = stream;
  if (stream.isClosed || file.descriptor === undefined) return;
  const address = addon.openStream(file.descriptor, Number(isReadable), Number(isWritable));
  if (address === 0) return;
  writeInteger(words, Field.File, address);
  writeInteger(words, Field.Closer, addon.fileCloser());
  const isOurs = file.descriptor > LAST_STANDARD_DESCRIPTOR;
  const position = isOurs ? runtime.orSystemError(() => stream.seek('cur', 0)) : undefined;
  if (typeof position === 'number' && addon.seekStream(address, position, WHENCE.set) >= 0)
    Object.assign(file, throughC(bridge, words));
  const close = file.close.bind(file);
  file.close = () => {
    words.fill(0);
    if (isOurs) addon.releaseStream(address);
    return close();
  };
}

/** Readies a file for C, each time that it is given one: nothing is left unwritten, or read ahead. */
export function shareFile(bridge: Bridge, userdata: LuaUserdata, stream: Stream): void {
  if (userdata.memory === undefined) {
    const block = (userdata.memory = bridge.arena.allocate(STREAM_BYTES));
    openInC(bridge, stream, block.words());
  }
  if (bridge.streams.isStandard(stream)) stream.drain();
  else if (!stream.isClosed) runtime.orSystemError(() => stream.seek('cur', 0));
}

function closeInC({ vm, functions }: Bridge, userdata: LuaUserdata, words: Int32Array): ExitStatus | undefined {
  let closer: LuaValue;
  if (vm.version.language.hasEnvironments) {
    closer = (runtime.environmentOf(vm, userdata) as LuaTable).getString('__close');
  } else {
    closer = functions.make(readAddress(words, Field.Closer), []);
    writeInteger(words, Field.Closer, 0);
  }
  if (closer === undefined) {
    const file = readAddress(words, Field.File);
    writeInteger(words, Field.File, 0);
    return void checked(addon.closeStream(file));
  }
  const completion = runtime.execute(vm, () => runtime.apply(vm, closer, [userdata]));
  if (completion.kind !== 'results')
    throw completion.kind === 'halt' ? completion.halt : new runtime.Fault(completion.value);
  const [succeeded, kind, code] = completion.values;
  if (kind === 'exit' || kind === 'signal') return { kind, code: Number(code) };
  if (runtime.isTruthy(succeeded) || typeof kind !== 'string') return undefined;
  throw new runtime.SystemError('EIO', Number(code ?? 0), kind);
}

/** Makes a file of a userdata to which C has given the metatable of files. C fills it in afterwards. */
export function adoptFile(bridge: Bridge, userdata: LuaUserdata): void {
  const words = (userdata.memory as Block).words();
  const sign = bridge.vm.version.language.hasEnvironments ? Field.File : Field.Closer;
  if (words.length <= sign + 1) return;
  const file: HostFile = {
    ...throughC(bridge, words),
    get descriptor() {
      return addon.streamDescriptor(readAddress(words, Field.File));
    },
    isTerminal: () => false,
    close: () => closeInC(bridge, userdata, words),
  };
  const stream = bridge.streams.open(file, 'r+');
  // The `FILE` is the module's too, so the stream holds nothing back.
  stream.setBuffering('no');
  Object.defineProperty(stream, 'isClosed', { get: () => readAddress(words, sign) === 0, set() {} });
  Object.assign(userdata, { payload: stream });
}
