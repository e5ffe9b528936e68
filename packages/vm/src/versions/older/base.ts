/** The basic functions, where 5.1 and 5.2 are alike and 5.3 is not. */
import { checkAny, checkTable, optionalIndex, optionalString } from '../../runtime/calls/arguments';
import { call } from '../../runtime/calls/calls';
import { native, variadic } from '../../runtime/calls/natives';
import { Fault, NO_POSITION, raise } from '../../runtime/errors/faults';
import { plainToString } from '../../runtime/operators/tostring';
import { perform } from '../../runtime/calls/tasks';
import type { Task } from '../../runtime/state/frames';
import type { NativeFunction, Outcome } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import { getMetatable, metafield } from '../../runtime/state/metatables';
import { bodyOf, defineLibrary, libraryNamed, removeFields, variadicBodyOf } from '../../stdlib/library';
import { untilZero } from '../../stdlib/system';
import { toText } from '../../values/convert';
import { isTruthy } from '../../values/value';
import type { LuaValue } from '../../values/value';
import { asInt, unpack } from './table';

function assert(vm: Machine, args: readonly LuaValue[]): Outcome {
  if (isTruthy(vm.version.language.hasEnvironments ? checkAny(args, 1) : args[0])) return vm.list(args);
  return raise(vm, new Fault(untilZero(optionalString(args[1], 2, 'assertion failed!')), 1));
}

function error(vm: Machine, value: LuaValue, level: number): Outcome {
  const text = level > 0 ? toText(value) : undefined;
  return raise(vm, text === undefined ? new Fault(value, NO_POSITION) : new Fault(text, level));
}

/** `__tostring` may give anything. 5.2 makes a string of a number. */
function* described(vm: Machine, value: LuaValue): Task {
  const result = yield call(vm, metafield(vm, value, '__tostring'), value);
  return vm.version.language.hasEnvironments ? result : (toText(result) ?? result);
}

function tostring(vm: Machine, value: LuaValue): Outcome {
  return plainToString(vm, value) ?? perform(vm, described(vm, value));
}

/** `pairs` or `ipairs`, which takes only a table unless a metamethod takes over. */
function iteration(vm: Machine, name: string, hasHandler: (object: LuaValue) => boolean): NativeFunction {
  const usual = bodyOf(vm.globals, name);
  return native(vm, (object) => {
    if (hasHandler(object)) return usual(object);
    const table = checkTable(object, 1);
    return vm.restrictions.isReadOnly(table) ? call(vm, table.metatable?.getString(`__${name}`), table) : usual(table);
  });
}

export function openOlderBase(vm: Machine): void {
  const { ipairsHasMetamethod } = vm.version.base;
  const select = variadicBodyOf(vm.globals, 'select');
  defineLibrary(vm, '_G', {
    assert: variadic(vm, (args) => assert(vm, args)),
    error: (value, level) => error(vm, value, optionalIndex(level, 2, 1)),
    select: variadic(vm, (args) => select(asInt(args[0]) === args[0] ? args : args.with(0, asInt(args[0])))),
    tostring: native(vm, (value) => tostring(vm, value), 1),
    pairs: iteration(vm, 'pairs', (object) => metafield(vm, object, '__pairs') !== undefined),
    ipairs: iteration(
      vm,
      'ipairs',
      (object) => ipairsHasMetamethod && getMetatable(vm, object)?.getString('__ipairs') !== undefined,
    ),
    unpack: (list, first, last) => unpack(vm, list, first, last),
  });
}

export function openOlderCoroutine(vm: Machine): void {
  removeFields(libraryNamed(vm, 'coroutine'), 'isyieldable');
}
