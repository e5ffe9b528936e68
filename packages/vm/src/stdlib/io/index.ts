/** The io library. */
import type { Host, HostFile, OpenMode } from '../../host/host';
import { SystemError } from '../../host/system-error';
import { native, variadic } from '../../runtime/calls/natives';
import { perform } from '../../runtime/calls/tasks';
import { argumentError, libraryError } from '../../runtime/errors/faults';
import type { Task } from '../../runtime/state/frames';
import type { NativeFunction, Outcome } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import { toText } from '../../values/convert';
import type { LuaValue } from '../../values/value';
import { defineLibrary } from '../library';
import { checkName, failureResults } from '../system';
import { checkFile, Files, isFile } from './files';
import type { LuaFile, Opening } from './files';
import type { Stream } from './stream';
import { streamsOf } from './streams';
import { read, write } from './transfer';

/** The default input or output file. The registry holds it too, which keeps it alive. */
class DefaultFile {
  file!: LuaFile;

  constructor(
    private readonly vm: Machine,
    private readonly role: 'input' | 'output',
    file: LuaFile,
  ) {
    this.set(file);
  }

  set(file: LuaFile): LuaFile {
    this.vm.registry.setString(`_IO_${this.role}`, file);
    return (this.file = file);
  }

  stream(): Stream {
    const stream = this.file.payload;
    if (!stream.isClosed) return stream;
    throw libraryError(this.vm.version.io.closedDefault(this.role));
  }
}

export function openIo(vm: Machine, host: Host): void {
  const streams = streamsOf(vm, host);
  const files = new Files(vm, streams);
  const input = new DefaultFile(vm, 'input', files.standard(streams.stdin));
  const output = new DefaultFile(vm, 'output', files.standard(streams.stdout));

  function* openOrFail(opening: Opening, openOnHost: () => HostFile, name?: string): Task {
    const file = yield* files.open(opening, openOnHost);
    return file instanceof SystemError ? failureResults(vm, file, name) : file;
  }

  function* openOrRaise(path: string, mode: OpenMode, use: (file: LuaFile) => Outcome): Task {
    const file = yield* files.open({ mode }, () => host.open(path, mode));
    if (!(file instanceof SystemError)) return use(file);
    throw (
      vm.version.io.cannotOpen?.(path, file.message) ?? libraryError(`cannot open file '${path}' (${file.message})`)
    );
  }

  function selector(current: DefaultFile, mode: OpenMode): NativeFunction {
    return native(vm, (choice) => {
      if (choice === undefined) return current.file;
      if (toText(choice) !== undefined) {
        const opening = openOrRaise(checkName(choice, 1), mode, (file) => current.set(file));
        return perform(vm, opening);
      }
      checkFile(choice, 1);
      return current.set(choice as LuaFile);
    });
  }

  function lines(args: readonly LuaValue[]): Outcome {
    const formats = args.slice(1);
    if (args[0] === undefined) {
      checkFile(input.file, 1);
      return files.lines(input.file, formats, false);
    }
    const opening = openOrRaise(checkName(args[0], 1), 'r', (file) => {
      const iterator = files.lines(file, formats, true);
      return vm.version.io.filesAreClosable ? vm.list([iterator, undefined, undefined, file]) : iterator;
    });
    return perform(vm, opening);
  }

  function open(name: LuaValue, how: LuaValue): Outcome {
    const path = checkName(name, 1);
    const letters = how === undefined ? 'r' : checkName(how, 2);
    const mode = /^([rwa]\+?)b*$/.exec(letters)?.[1] as OpenMode | undefined;
    if (mode === undefined) throw argumentError(2, 'invalid mode');
    const opening = openOrFail({ mode, isBinary: letters.endsWith('b') }, () => host.open(path, mode), path);
    return perform(vm, opening);
  }

  function popen(line: LuaValue, how: LuaValue): Outcome {
    const command = checkName(line, 1);
    const letters = how === undefined ? 'r' : checkName(how, 2);
    const mode = (host.separator === '/' ? /^([rw])$/ : /^([rw])[bt]?$/).exec(letters)?.[1] as 'r' | 'w' | undefined;
    if (mode === undefined) throw argumentError(2, 'invalid mode');
    streams.flushAll();
    const opening = openOrFail({ mode, isBinary: letters.endsWith('b') }, () => host.spawn(command, mode), command);
    return perform(vm, opening);
  }

  defineLibrary(vm, 'io', {
    stdin: input.file,
    stdout: output.file,
    stderr: files.standard(streams.stderr),
    input: selector(input, 'r'),
    output: selector(output, 'w'),
    open,
    popen,
    tmpfile: () => perform(vm, openOrFail({ mode: 'w+', isBinary: true }, host.temporaryFile)),
    lines: variadic(vm, lines),
    read: variadic(vm, (args) => read(vm, input.stream(), args, 0)),
    write: variadic(vm, (args) => write(vm, output.file, output.stream(), args, 0)),
    flush: () => files.flush(output.stream()),
    close: variadic(vm, (args) => files.close(args.length === 0 ? output.file : args[0])),
    type: native(vm, (value) => (isFile(value) ? (value.payload.isClosed ? 'closed file' : 'file') : undefined), 1),
  });
}
