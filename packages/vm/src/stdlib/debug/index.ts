import type { Host } from '../../host/host';
import { checkAny, checkFunction, checkIndex, checkString, optionalIndex } from '../../runtime/calls/arguments';
import { native, newString, setFields, variadic } from '../../runtime/calls/natives';
import { perform } from '../../runtime/calls/tasks';
import { NESTING_LIMIT } from '../../runtime/control/protect';
import { argumentTypeError } from '../../runtime/errors/faults';
import { traceback } from '../../runtime/errors/traceback';
import type { NativeFunction, Outcome } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import { getMetatable, setMetatable } from '../../runtime/state/metatables';
import { toText } from '../../values/convert';
import { LuaTable } from '../../values/table';
import { LuaUserdata } from '../../values/userdata';
import { checkMetatable } from '../base';
import { defineLibrary } from '../library';
import { getInfo } from './getinfo';
import { getLocal, setLocal } from './locals';
import { prompt } from './prompt';
import { namesActiveLevel, threadFunction } from './target';
import type { Target } from './target';
import { upvalueFunctions } from './upvalues';

/** The reference keeps hook functions in a weak table in the registry, where programs can find it. */
function hookTable(vm: Machine): LuaTable {
  const known = vm.registry.getString('_HOOKKEY');
  if (known instanceof LuaTable) return known;
  const table = setFields(vm, vm.newTable(), { __mode: 'k' });
  setMetatable(vm, table, table);
  vm.registry.setString('_HOOKKEY', table);
  return table;
}

function setHook(vm: Machine, { thread, args, shift }: Target): Outcome {
  const [callback] = args;
  thread.hook = undefined;
  if (callback !== undefined) {
    const mask = checkString(args[1], shift + 2);
    checkFunction(callback, shift + 1);
    vm.beforeScanning(mask);
    const period = Math.max(optionalIndex(args[2], shift + 3, 0), 0);
    const onCall = mask.includes('c');
    const onReturn = mask.includes('r');
    const onLine = mask.includes('l');
    if (onCall || onReturn || onLine || period > 0)
      thread.hook = { callback, onCall, onReturn, onLine, period, remaining: period };
  }
  hookTable(vm).set(thread, callback);
  vm.switchTo(vm.thread);
  return vm.none();
}

function getHook(vm: Machine, { thread: { hook } }: Target): Outcome {
  if (hook === undefined) return vm.version.debug.describesAbsentHook ? vm.triple(undefined, '', 0) : undefined;
  return vm.triple(
    hook.callback,
    `${hook.onCall ? 'c' : ''}${hook.onReturn ? 'r' : ''}${hook.onLine ? 'l' : ''}`,
    hook.period,
  );
}

function describeStack(vm: Machine, { thread, args, shift }: Target): Outcome {
  const message = toText(args[0]);
  if (message === undefined && args[0] !== undefined) return args[0];
  const level = optionalIndex(args[1], shift + 2, thread === vm.thread ? 1 : 0);
  return newString(vm, (message === undefined ? '' : `${message}\n`) + traceback(vm, thread.top, level));
}

function userValueFunctions(vm: Machine): Record<string, NativeFunction> {
  const many = vm.version.debug.numbersUserValues;
  return {
    getuservalue: native(vm, (userdata, number) => {
      const index = many ? optionalIndex(number, 2, 1) - 1 : 0;
      if (!(userdata instanceof LuaUserdata)) return undefined;
      const value = userdata.userValues[index];
      return many && index in userdata.userValues ? vm.pair(value, true) : value;
    }),
    setuservalue: variadic(vm, (args) => {
      const [userdata] = args;
      const index = many ? optionalIndex(args[2], 3, 1) - 1 : 0;
      if (!(userdata instanceof LuaUserdata)) throw argumentTypeError(1, 'userdata');
      const value = checkAny(args, 2);
      if (many && !(index in userdata.userValues)) return undefined;
      userdata.userValues[index] = value;
      return userdata;
    }),
  };
}

export function openDebug(vm: Machine, host: Host): void {
  defineLibrary(vm, 'debug', {
    debug: () => perform(vm, prompt(vm, host)),
    gethook: threadFunction(
      vm,
      (target) => getHook(vm, target),
      () => false,
    ),
    sethook: threadFunction(vm, (target) => setHook(vm, target)),
    getinfo: threadFunction(vm, (target) => getInfo(vm, target), namesActiveLevel),
    getlocal: threadFunction(vm, (target) => getLocal(vm, target), namesActiveLevel),
    // Code that is running may have taken a variable of any thread for a constant.
    setlocal: threadFunction(
      vm,
      (target) => setLocal(vm, target),
      () => true,
    ),
    traceback: threadFunction(vm, (target) => describeStack(vm, target)),
    getregistry: () => vm.registry,
    getmetatable: native(vm, (value) => getMetatable(vm, value), 1),
    setmetatable: variadic(vm, (args) => {
      setMetatable(vm, args[0], checkMetatable(vm, args));
      return args[0];
    }),
    ...upvalueFunctions(vm),
    ...userValueFunctions(vm),
  });
}

/** The reference, too, keeps this only for old programs: its limit is fixed. */
export function openStackLimit(vm: Machine): void {
  defineLibrary(vm, 'debug', {
    setcstacklimit: (limit) => {
      checkIndex(limit, 1);
      return NESTING_LIMIT;
    },
  });
}
