/** Lua 5.1, as its stock build is: with what that keeps for compatibility with 5.0. */
import { shortSource51 } from '../../bytecode/chunk-name51';
import { DECODERS } from '../../code/decode';
import type { Name } from '../../code/names';
import { addFrontEnd51 } from '../../compiler/lua51/index';
import { call } from '../../runtime/calls/calls';
import { argumentError } from '../../runtime/errors/faults';
import { index } from '../../runtime/operators/indexing';
import type { Task } from '../../runtime/state/frames';
import { isFunction } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import type { Version } from '../../runtime/state/version';
import { exposeFrames } from '../../runtime/calls/tasks';
import { openBase } from '../../stdlib/base';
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
import { LuaTable } from '../../values/table';
import { typeName } from '../../values/value';
import type { LuaValue } from '../../values/value';
import { VERSIONS } from '../index';
import { openOlderBase, openOlderCoroutine } from '../older/base';
import { openFloatMath } from '../older/math';
import { badNamedOperand, rewording } from '../older/messages';
import { createHalvesAdder, onlyFloats } from '../older/numbers';
import { formatChecker, openOlderIo, openOlderOs } from '../older/system';
import { openOlderTable } from '../older/table';
import { defineOlderLua, sharedHandler } from '../older/version';
import { openBase51, openCoroutine51, parseNumeral51 } from './base';
import { openDebug51, traceback51 } from './debug';
import { decoder51 } from './decoder';
import { openEnvironments } from './environments';
import { MOST_VALUES, openMath51, openString51, openTable51 } from './libraries';
import { openPackage51 } from './package';
import { openIo51, openOs51 } from './system';

const OPTIONS = `Available options are:
  -e stat  execute string 'stat'
  -l name  require library 'name'
  -i       enter interactive mode after executing 'script'
  -v       show version information
  --       stop handling options
  -        execute stdin and stop handling options
`;

/** The command goes by way of `debug.traceback`, which a script may have replaced. A sandbox has none. */
function* describeError(vm: Machine, error: LuaValue): Task {
  const text = toText(error);
  if (text === undefined) return error;
  if (!vm.intrinsics.has('debug.traceback')) {
    yield exposeFrames(vm);
    return `${untilZero(text)}\n${traceback51(vm, vm.thread.top, 1)}`;
  }
  const library = yield index(vm, vm.environment, 'debug');
  const describe = library instanceof LuaTable ? yield index(vm, library, 'traceback') : undefined;
  return isFunction(describe) ? yield call(vm, describe, error, 2) : error;
}

/** Only a call names its function, and only after a variable. */
function variableOnly(name: Name | undefined): Name | undefined {
  if (name?.kind === 'for iterator') return { kind: 'local', name: '(for generator)' };
  return name === undefined || ['constant', 'metamethod', 'hook'].includes(name.kind) ? undefined : name;
}

function defineLua51(): Version {
  const older = defineOlderLua();
  const addHalves = createHalvesAdder();
  return {
    ...older,
    name: '5.1',
    libraries: {
      base: [openBase, openOutput, openOlderBase, openBase51, openEnvironments],
      package: [openPackage, openPackage51],
      coroutine: [openCoroutine, openOlderCoroutine, openCoroutine51],
      table: [openTable, openOlderTable, openTable51],
      io: [openIo, openOlderIo, openIo51],
      os: [openOs, openOlderOs, openOs51],
      string: [openString, openString51],
      math: [openMath, openOlderMath, openFloatMath, openMath51],
      debug: [openDebug, openDebug51],
    },
    language: {
      ...older.language,
      cachesClosures: false,
      absentEvents: ['__name', '__pairs'],
      tablesHaveRawLength: true,
      checksKeysFirst: true,
      orderHandler: (vm, a, b, event) => (typeName(a) === typeName(b) ? sharedHandler(vm, a, b, event) : undefined),
      yieldsOnlyFromCalls: true,
      hasEnvironments: true,
    },
    predefined: () => [],
    numbers: onlyFloats(parseNumeral51),
    tables: { ...older.tables, homeDivisor: 'odd', hashOfWhole: (key) => addHalves(key) >>> 0 },
    collector: {
      ...older.collector,
      finalizerErrors: 'raise unchanged',
      finalizersMustBeFunctions: false,
      finalizesAllUserdata: true,
      lacksEphemerons: true,
    },
    names: {
      ...older.names,
      keepsLostLevels: true,
      callee: variableOnly,
      unnamedFunction: () => undefined,
      shortSource: shortSource51,
      unknownLine: '0',
    },
    messages: {
      ...older.messages,
      idleWrapperIsDead: false,
      namesActiveState: true,
      badOperand: (action, type, name) => badNamedOperand(action, type, variableOnly(name)),
      traceback: traceback51,
      reword: rewording([
        [/^attempt to yield .*/, 'attempt to yield across metamethod/C-call boundary'],
        ["malformed pattern (missing arguments to '%b')", 'unbalanced pattern'],
        [/^invalid capture index %\d+$/, 'invalid capture index'],
        [/^(invalid option '%)<\\(\d+)>/, (_, start, code) => start + untilZero(String.fromCharCode(Number(code)))],
        ['(value out of range)', '(invalid value)'],
      ]),
    },
    command: {
      ...older.command,
      usage: (program) => `usage: ${program} [options] [script [args]].\n${OPTIONS}`,
      isTerse: true,
      describeError,
      oddError: '(error object is not a string)',
    },
    base: { ...older.base, ipairsHasMetamethod: false, printed: untilZero, mostValues: MOST_VALUES },
    string: { ...older.string, deepestMatch: 2000 },
    package: { ...older.package, startsHere: true },
    table: { ...older.table, sortOverrun: 2, removesNothing: true },
    io: {
      ...older.io,
      checkFormat: formatChecker('nla'),
      cannotOpen: (path, cause) => argumentError(1, `${path}: ${cause}`),
    },
    debug: { ...older.debug, infoOptions: 'flnSu' },
  };
}

export function addLua51(): void {
  addFrontEnd51();
  DECODERS.add('5.1', decoder51);
  VERSIONS.add('5.1', defineLua51);
}
