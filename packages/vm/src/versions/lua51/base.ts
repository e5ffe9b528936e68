/** The basic and coroutine functions that are 5.1's own. */
import { checkAny, checkFunction, checkOption, checkString, optionalString } from '../../runtime/calls/arguments';
import { call } from '../../runtime/calls/calls';
import { native, variadic } from '../../runtime/calls/natives';
import { perform } from '../../runtime/calls/tasks';
import { protect } from '../../runtime/control/protect';
import { argumentError } from '../../runtime/errors/faults';
import type { Task } from '../../runtime/state/frames';
import { isFunction, LuaClosure } from '../../runtime/state/functions';
import type { NativeFunction, Outcome } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import { getMetatable, setMetatable } from '../../runtime/state/metatables';
import { bodyOf, defineLibrary, libraryNamed, removeFields, variadicBodyOf } from '../../stdlib/library';
import { load } from '../../stdlib/load';
import { untilZero } from '../../stdlib/system';
import { toNumber } from '../../values/convert';
import { Size } from '../../values/heap';
import type { LuaTable } from '../../values/table';
import { LuaUserdata } from '../../values/userdata';
import { isTruthy, toDouble } from '../../values/value';
import type { LuaNumber, LuaValue } from '../../values/value';
import { held, parseFloatNumeral } from '../older/numbers';
import { optionalInt } from '../older/table';

const OPTIONS = ['stop', 'restart', 'collect', 'count', 'step', 'setpause', 'setstepmul'];
const GREATEST_UNSIGNED = 0xffffffffffffffffn;

/** A numeral as C's `strtod` reads it. */
export function parseNumeral51(text: string): LuaNumber | undefined {
  const numeral = untilZero(text);
  const [, sign, infinity] = /^[ \t-\r]*([-+]?)(?:(inf(?:inity)?)|nan(?:\(\w*\))?)[ \t-\r]*$/i.exec(numeral) ?? [];
  if (sign === undefined) return parseFloatNumeral(numeral);
  const magnitude = infinity === undefined ? NaN : Infinity;
  return sign === '-' ? -magnitude : magnitude;
}

/** A numeral as C's `strtoul` reads it: one that is negative wraps around, and one that is too great is the greatest. */
function parseUnsigned(vm: Machine, text: string, radix: number): LuaValue {
  const [, sign, prefixed] = /^[ \t-\r]*([-+]?)([0-9a-zA-Z]+)[ \t-\r]*$/.exec(untilZero(text)) ?? [];
  if (prefixed === undefined) return undefined;
  let sum = 0n;
  for (const character of radix === 16 ? prefixed.replace(/^0x(?=.)/i, '') : prefixed) {
    const digit = parseInt(character, 36);
    vm.spend(1);
    if (digit >= radix) return undefined;
    if (sum <= GREATEST_UNSIGNED) sum = sum * BigInt(radix) + BigInt(digit);
  }
  return held(Number(sum > GREATEST_UNSIGNED ? GREATEST_UNSIGNED : BigInt.asUintN(64, sign === '-' ? -sum : sum)));
}

function tonumber(vm: Machine, value: LuaValue, base: LuaValue): Outcome {
  vm.beforeScanning(value);
  const radix = optionalInt(base, 2, 10);
  if (radix === 10) return toNumber(value);
  const text = checkString(value, 1);
  if (radix < 2 || radix > 36) throw argumentError(2, 'base out of range');
  return parseUnsigned(vm, text, radix);
}

function proxyMaker(vm: Machine): NativeFunction {
  const metatables = new WeakSet<LuaTable>();
  return native(vm, (model) => {
    const proxy = new LuaUserdata(undefined);
    vm.heap.allocate(Size.Userdata);
    if (!isTruthy(model)) return proxy;
    const metatable = model === true ? vm.newTable() : getMetatable(vm, model);
    if (metatable === undefined || (model !== true && !metatables.has(metatable)))
      throw argumentError(1, 'boolean or proxy expected');
    metatables.add(metatable);
    setMetatable(vm, proxy, metatable);
    return proxy;
  });
}

function* wholeKilobytes(counting: Outcome): Task {
  return Math.floor(toDouble((yield counting) as LuaNumber));
}

export function openBase51(vm: Machine): void {
  const { globals } = vm;
  const collect = bodyOf(globals, 'collectgarbage');
  const loadfile = variadicBodyOf(globals, 'loadfile');
  for (const name of ['pcall', 'dofile']) (globals.getString(name) as NativeFunction).yieldable = false;
  removeFields(globals, 'rawlen');
  defineLibrary(vm, '_G', {
    collectgarbage: (option, amount) => collect(checkOption(option, 1, OPTIONS, 'collect'), optionalInt(amount, 2, 0)),
    gcinfo: () => perform(vm, wholeKilobytes(collect('count'))),
    load: (reader, name) => {
      const chunkName = optionalString(name, 2, '=(load)');
      return load(vm, [checkFunction(reader, 1), chunkName, undefined, vm.environment]);
    },
    loadfile: (path) => loadfile([path]),
    loadstring: (text, name) => load(vm, [checkString(text, 1), name, undefined, vm.environment]),
    newproxy: proxyMaker(vm),
    tonumber: native(vm, (value, base) => tonumber(vm, value, base), 1),
    xpcall: variadic(vm, (args) => {
      const handler = checkAny(args, 2);
      return protect(vm, call(vm, args[0]), isFunction(handler) ? handler : false);
    }),
  });
}

function checkLuaFunction(body: LuaValue): LuaValue {
  if (body instanceof LuaClosure) return body;
  throw argumentError(1, 'Lua function expected');
}

export function openCoroutine51(vm: Machine): void {
  const library = libraryNamed(vm, 'coroutine');
  const [create, wrap] = [bodyOf(library, 'create'), bodyOf(library, 'wrap')];
  defineLibrary(vm, 'coroutine', {
    create: (body) => create(checkLuaFunction(body)),
    wrap: (body) => wrap(checkLuaFunction(body)),
    running: () => (vm.thread.isRoot ? undefined : vm.thread),
  });
}
