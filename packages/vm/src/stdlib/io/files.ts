/** Streams as Lua values: the `FILE*` userdata and its methods. */
import type { HostFile, OpenMode } from '../../host/host';
import { SystemError } from '../../host/system-error';
import { checkOption, checkUserdata, optionalIndex } from '../../runtime/calls/arguments';
import { native, setFields, variadic } from '../../runtime/calls/natives';
import { argumentError, libraryError } from '../../runtime/errors/faults';
import { CLOSED_FILE } from '../../runtime/errors/messages';
import type { Task } from '../../runtime/state/frames';
import type { Outcome } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import { setMetatable } from '../../runtime/state/metatables';
import { Size } from '../../values/heap';
import type { LuaTable } from '../../values/table';
import { LuaUserdata } from '../../values/userdata';
import type { LuaValue } from '../../values/value';
import { attempt, exitResults, withDescriptors } from '../system';
import { BLOCK_SIZE, Stream } from './stream';
import type { Streams } from './streams';
import { read, readValues, write } from './transfer';

export type LuaFile = LuaUserdata<Stream>;

export interface Opening {
  readonly mode: OpenMode;
  readonly isBinary?: boolean;
}

const TYPE_NAME = 'FILE*';
const MOST_LINE_FORMATS = 250;

export function isFile(value: LuaValue): value is LuaFile {
  return value instanceof LuaUserdata && value.payload instanceof Stream;
}

/** The stream of an argument that must be an open file. */
export function checkFile(value: LuaValue, position: number): Stream {
  const stream = checkUserdata(value, position, Stream, TYPE_NAME);
  if (stream.isClosed) throw libraryError(CLOSED_FILE);
  return stream;
}

/** Makes and closes one state's files. */
export class Files {
  private readonly metatable: LuaTable;

  constructor(
    private readonly vm: Machine,
    private readonly streams: Streams,
  ) {
    const release = native(vm, (file) => {
      if (!checkUserdata(file, 1, Stream, TYPE_NAME).isClosed) this.close(file);
      return vm.none();
    });
    this.metatable = setFields(vm, vm.newDictionary(), {
      __name: TYPE_NAME,
      __gc: release,
      __tostring: (file) => {
        const stream = checkUserdata(file, 1, Stream, TYPE_NAME);
        return `file (${stream.isClosed ? 'closed' : vm.address(stream)})`;
      },
    });
    const { filesAreClosable, methodsInMetatable } = vm.version.io;
    if (filesAreClosable) this.metatable.setString('__close', release);
    this.metatable.setString('__index', this.defineMethods(methodsInMetatable ? this.metatable : vm.newDictionary()));
    vm.registry.setString(TYPE_NAME, this.metatable);
  }

  private defineMethods(table: LuaTable): LuaTable {
    const vm = this.vm;
    return setFields(vm, table, {
      read: variadic(vm, (args) => read(vm, checkFile(args[0], 1), args, 1)),
      write: variadic(vm, (args) => write(vm, args[0], checkFile(args[0], 1), args, 1)),
      lines: variadic(vm, (args) => {
        checkFile(args[0], 1);
        return this.lines(args[0] as LuaFile, args.slice(1), false);
      }),
      flush: (file) => this.flush(checkFile(file, 1)),
      close: (file) => this.close(file),
      seek: (file, origin, distance) => {
        const stream = checkFile(file, 1);
        const whence = checkOption(origin, 2, ['set', 'cur', 'end'], 'cur');
        const offset = optionalIndex(distance, 3, 0);
        return attempt(vm, () => stream.seek(whence, offset));
      },
      setvbuf: (file, mode, size) => {
        const stream = checkFile(file, 1);
        const buffering = checkOption(mode, 2, ['no', 'full', 'line']);
        optionalIndex(size, 3, BLOCK_SIZE);
        return attempt(vm, () => {
          stream.setBuffering(buffering);
          return true;
        });
      },
    });
  }

  /** A standard file is never closed, so the collector need not know of it. */
  standard(stream: Stream): LuaFile {
    const file = new LuaUserdata(stream);
    file.metatable = this.metatable;
    return file;
  }

  *open({ mode, isBinary }: Opening, openOnHost: () => HostFile): Task<LuaFile | SystemError> {
    const opened = yield* withDescriptors(this.vm, openOnHost);
    if (opened instanceof SystemError) return opened;
    const file = new LuaUserdata(this.streams.open(opened, mode));
    file.payload.setText(!isBinary);
    this.vm.heap.allocate(Size.Userdata + BLOCK_SIZE);
    setMetatable(this.vm, file, this.metatable);
    return file;
  }

  flush(stream: Stream): Outcome {
    return attempt(this.vm, () => {
      stream.flush();
      return true;
    });
  }

  close(file: LuaValue): Outcome {
    const vm = this.vm;
    const stream = checkFile(file, 1);
    if (this.streams.isStandard(stream)) return vm.pair(undefined, 'cannot close standard file');
    vm.collector.cancelFinalizer(file as LuaFile);
    return attempt(vm, () => {
      const status = this.streams.close(stream);
      return status === undefined ? true : exitResults(vm, status);
    });
  }

  /** An iterator over a file's contents. */
  lines(file: LuaFile, formats: readonly LuaValue[], closesAtEnd: boolean): LuaValue {
    if (formats.length > MOST_LINE_FORMATS) throw argumentError(MOST_LINE_FORMATS + 2, 'too many arguments');
    const vm = this.vm;
    const stream = file.payload;
    const iterator = native(vm, () => {
      if (stream.isClosed) throw libraryError('file is already closed');
      try {
        const outcome = readValues(vm, stream, formats, 0, 2);
        if (outcome !== undefined) return outcome;
      } catch (thrown) {
        throw thrown instanceof SystemError ? libraryError(thrown.message) : thrown;
      }
      if (closesAtEnd) this.close(file);
      return vm.none();
    });
    iterator.upvalues = [file, formats.length, closesAtEnd, ...formats];
    return iterator;
  }
}
