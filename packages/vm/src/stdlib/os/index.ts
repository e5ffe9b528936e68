/** The os library. */
import { Exit } from '../../host/host';
import type { Host } from '../../host/host';
import { orSystemError, SystemError } from '../../host/system-error';
import { checkInteger, checkOption, optionalString } from '../../runtime/calls/arguments';
import { newString } from '../../runtime/calls/natives';
import { exposeFrames, perform } from '../../runtime/calls/tasks';
import { closeAll, dropFrames } from '../../runtime/control/protect';
import { Halt, libraryError } from '../../runtime/errors/faults';
import type { Task } from '../../runtime/state/frames';
import type { Outcome } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import { float, isTruthy } from '../../values/value';
import type { LuaValue } from '../../values/value';
import { streamsOf } from '../io/streams';
import { defineLibrary } from '../library';
import { attempt, chargeCall, checkName, exitResults } from '../system';
import { date, time } from './dates';

const LOCALE_CATEGORIES = ['all', 'collate', 'ctype', 'monetary', 'numeric', 'time'];

/** Closes the pending variables of the thread at the bottom of the run, and then runs every finalizer. */
function* closeState(vm: Machine): Task {
  yield exposeFrames(vm);
  let thread = vm.thread;
  while (thread.resumer !== undefined) thread = thread.resumer;
  // Under a nested call from the host, the frames are not this run's to drop.
  if (vm.hostCalls.nested === 1) yield* closeAll(vm, dropFrames(thread, undefined), undefined);
  return yield* vm.collector.finalizeAll();
}

function* exit(vm: Machine, host: Host, code: LuaValue, closes: boolean): Task {
  const number = code === undefined || code === true ? 0 : code === false ? 1 : checkInteger(code, 1);
  const status = Number(BigInt.asIntN(32, BigInt(number)));
  if (closes) yield* closeState(vm);
  streamsOf(vm, host).flushAll();
  host.exit(status);
  throw new Halt(`exit with status ${status}`, new Exit(status));
}

/** The C locale is the only one. */
function setLocale(locale: LuaValue, category: LuaValue): Outcome {
  const name = optionalString(locale, 1, 'C');
  checkOption(category, 2, LOCALE_CATEGORIES, 'all');
  return name === '' || name === 'C' || name === 'POSIX' ? 'C' : undefined;
}

export function openOs(vm: Machine, host: Host): void {
  function succeed(action: () => void): true {
    action();
    return true;
  }

  function checkText(value: LuaValue, position: number): string {
    vm.beforeScanning(value);
    return checkName(value, position);
  }

  function getenv(name: LuaValue): Outcome {
    const value = host.environment(checkText(name, 1));
    chargeCall(vm, value?.length);
    return value === undefined ? undefined : newString(vm, value);
  }

  defineLibrary(vm, 'os', {
    clock: () => float(host.clock()),
    date: (format, when) => date(vm, host, format, when),
    time: (fields) => time(vm, host, fields),
    difftime: (end, start) => float(Number(checkInteger(end, 1)) - Number(checkInteger(start, 2))),
    getenv,
    setlocale: setLocale,
    exit: (code, closes) => perform(vm, exit(vm, host, code, isTruthy(closes))),
    execute: (command) =>
      command === undefined ? host.hasShell : attempt(vm, () => exitResults(vm, host.execute(checkText(command, 1)))),
    remove: (name) => {
      const path = checkText(name, 1);
      return attempt(vm, () => succeed(() => host.remove(path)), path);
    },
    rename: (from, to) => attempt(vm, () => succeed(() => host.rename(checkText(from, 1), checkText(to, 2)))),
    tmpname: () => {
      vm.checkpoint();
      const name = orSystemError(host.temporaryName);
      if (name instanceof SystemError) throw libraryError('unable to generate a unique filename');
      return newString(vm, name);
    },
  });
}
