/** Lua 5.2, as Debian builds it: with what that keeps for compatibility with 5.1. */
import { DECODERS } from '../../code/decode';
import { addFrontEnd52 } from '../../compiler/lua52/index';
import { call } from '../../runtime/calls/calls';
import { exposeFrames } from '../../runtime/calls/tasks';
import { FINALIZER } from '../../runtime/errors/levels';
import type { Task } from '../../runtime/state/frames';
import type { Machine } from '../../runtime/state/machine';
import { metafield } from '../../runtime/state/metatables';
import type { Version } from '../../runtime/state/version';
import { openBase } from '../../stdlib/base';
import { openBit32 } from '../../stdlib/bit32';
import { openCoroutine } from '../../stdlib/coroutine';
import { openDebug } from '../../stdlib/debug/index';
import { openIo } from '../../stdlib/io/index';
import { openMath, openOlderMath } from '../../stdlib/math/index';
import { openOs } from '../../stdlib/os/index';
import { openOutput } from '../../stdlib/output';
import { openPackage } from '../../stdlib/package/index';
import { openString } from '../../stdlib/string/index';
import { untilZero } from '../../stdlib/system';
import { openTable } from '../../stdlib/table/index';
import { toText } from '../../values/convert';
import type { LuaValue } from '../../values/value';
import { VERSIONS } from '../index';
import { openOlderBase, openOlderCoroutine } from '../older/base';
import { openFloatMath } from '../older/math';
import { badNamedOperand, rewording } from '../older/messages';
import { createHalvesAdder, onlyFloats, parseFloatNumeral } from '../older/numbers';
import { formatChecker, openOlderIo, openOlderOs } from '../older/system';
import { openOlderTable } from '../older/table';
import { defineOlderLua } from '../older/version';
import { decoder52 } from './decoder';
import { openBase52, openDebug52, openIo52, openMath52, openPackage52, openString52 } from './libraries';
import { nameAmongGlobals, traceback52 } from './traceback';

function* describeError(vm: Machine, error: LuaValue): Task {
  const text = toText(error);
  if (text === undefined) {
    const describe = metafield(vm, error, '__tostring');
    if (error === undefined) return undefined;
    return describe === undefined ? '(no error message)' : yield call(vm, describe, error);
  }
  yield exposeFrames(vm);
  return `${untilZero(text)}\n${traceback52(vm, vm.thread.top, 1)}`;
}

function defineLua52(): Version {
  const older = defineOlderLua();
  const addHalves = createHalvesAdder();
  return {
    ...older,
    name: '5.2',
    libraries: {
      base: [openBase, openOutput, openOlderBase, openBase52],
      package: [openPackage, openPackage52],
      coroutine: [openCoroutine, openOlderCoroutine],
      table: [openTable, openOlderTable],
      io: [openIo, openOlderIo, openIo52],
      os: [openOs, openOlderOs],
      string: [openString, openString52],
      math: [openMath, openOlderMath, openFloatMath, openMath52],
      debug: [openDebug, openDebug52],
      bit32: [openBit32],
    },
    language: { ...older.language, givesGlobalsOnlyAlone: true },
    numbers: onlyFloats(parseFloatNumeral),
    tables: { ...older.tables, homeDivisor: 'odd', hashOfWhole: (key) => Math.abs(addHalves(key + 1)) % 2 ** 31 },
    names: {
      ...older.names,
      upvalue: '',
      callee: (name) => (name.kind === 'hook' || name === FINALIZER ? undefined : name),
      unnamedFunction: nameAmongGlobals,
    },
    messages: {
      ...older.messages,
      badOperand: badNamedOperand,
      traceback: traceback52,
      reword: rewording([
        [/^(invalid option '%)<\\(\d+)>/, (_, start, code) => start + String.fromCharCode(Number(code))],
        ['object length is not an integer', 'object length is not a number'],
      ]),
    },
    command: { ...older.command, describeError, oddError: '(error object is not a string)' },
    table: { ...older.table, sortOverrun: 1 },
    io: { ...older.io, checkFormat: formatChecker('nlLa') },
  };
}

export function addLua52(): void {
  addFrontEnd52();
  DECODERS.add('5.2', decoder52);
  VERSIONS.add('5.2', defineLua52);
}
