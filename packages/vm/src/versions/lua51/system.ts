/** The io and os functions that are 5.1's own. */
import type { Host } from '../../host/host';
import { SystemError } from '../../host/system-error';
import { optionalString } from '../../runtime/calls/arguments';
import { setFields, variadic } from '../../runtime/calls/natives';
import { allResults, perform } from '../../runtime/calls/tasks';

import { argumentTypeError } from '../../runtime/errors/faults';
import type { Task } from '../../runtime/state/frames';
import type { NativeFunction, Outcome } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import { bodyOf, defineLibrary, libraryNamed, variadicBodyOf } from '../../stdlib/library';
import { isKnownConversion } from '../../stdlib/os/date-format';
import { checkName, failureResults } from '../../stdlib/system';
import type { LuaTable } from '../../values/table';
import type { LuaValue } from '../../values/value';
import { fileMethods } from '../older/system';
import { optionalInt } from '../older/table';

/** A `write` that gives `true` in the place of the file. */
function writer(vm: Machine, table: LuaTable): NativeFunction {
  const write = variadicBodyOf(table, 'write');
  return variadic(vm, (args) => (write(args) === null ? null : true));
}

/** Closing a pipe says nothing of how its command ended. */
function closed(vm: Machine, outcome: Outcome): Outcome {
  return outcome === null && vm.count === 3 && (vm.results[1] === 'exit' || vm.results[1] === 'signal')
    ? true
    : outcome;
}

export function openIo51(vm: Machine): void {
  const library = libraryNamed(vm, 'io');
  const methods = fileMethods(vm);
  const [open, popen, closeFile] = [bodyOf(library, 'open'), bodyOf(library, 'popen'), bodyOf(methods, 'close')];
  const [close, lines] = [variadicBodyOf(library, 'close'), variadicBodyOf(library, 'lines')];
  const fileLines = variadicBodyOf(methods, 'lines');
  const refuse = (name: string): Outcome => failureResults(vm, new SystemError('EINVAL'), name);
  setFields(vm, methods, {
    close: variadic(vm, (args) => closed(vm, args.length === 0 ? close(args) : closeFile(args[0]))),
    lines: (file) => fileLines([file]),
    write: writer(vm, methods),
  });
  defineLibrary(vm, 'io', {
    close: variadic(vm, (args) => closed(vm, close(args))),
    lines: variadic(vm, (args) => {
      if (args.length > 0 && args[0] === undefined) throw argumentTypeError(1, 'string');
      return lines(args.slice(0, 1));
    }),
    // The mode goes to C unchecked, which passes over what it does not know.
    open: (name, how) => {
      const path = checkName(name, 1);
      const mode = optionalString(how, 2, 'r');
      if (!/^[rwa]/.test(mode)) return refuse(path);
      return open(path, mode[0] + (mode.includes('+') ? '+' : '') + (mode.includes('b') ? 'b' : ''));
    },
    popen: (line, how) => {
      const command = checkName(line, 1);
      const mode = optionalString(how, 2, 'r');
      return /^[rw][bt]?$/.test(mode) ? popen(command, mode) : refuse(command);
    },
    write: writer(vm, library),
  });
}

/** The status as C's `system` gives it. */
function* waitStatus(vm: Machine, outcome: Outcome, hasSignals: boolean): Task {
  const [, kind, code] = yield* allResults(vm, outcome);
  if (kind === 'exit') return (code as number) * (hasSignals ? 256 : 1);
  return kind === 'signal' ? code : -1;
}

/** C copies what it has no conversion for, and is given one letter at a time. */
function dateFormat(format: LuaValue): LuaValue {
  if (typeof format !== 'string') return format;
  return format.replace(/%(.?)/gs, (item, letter: string) => (isKnownConversion(letter) ? item : `%${item}`));
}

export function openOs51(vm: Machine, { separator }: Host): void {
  const library = libraryNamed(vm, 'os');
  const [date, execute, exit, rename] = ['date', 'execute', 'exit', 'rename'].map((name) => bodyOf(library, name));
  defineLibrary(vm, 'os', {
    date: (format, when) => date(dateFormat(format), when),
    execute: (command) =>
      command === undefined ? Number(execute()) : perform(vm, waitStatus(vm, execute(command), separator === '/')),
    exit: (status) => exit(optionalInt(status, 1, 0)),
    rename: (from, to) => {
      const outcome = rename(from, to);
      if (outcome === null) vm.results[1] = `${checkName(from, 1)}: ${vm.results[1] as string}`;
      return outcome;
    },
  });
}
