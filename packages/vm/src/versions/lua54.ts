/** Lua 5.4, as its stock build is: with what that keeps for compatibility with 5.3. */
import { argumentTypeError } from '../runtime/errors/faults';
import type { Version } from '../runtime/state/version';
import { openBase } from '../stdlib/base';
import { openCoroutine, openCoroutineClose } from '../stdlib/coroutine';
import { openDebug, openStackLimit } from '../stdlib/debug/index';
import { openIo } from '../stdlib/io/index';
import { openMath, openOlderMath } from '../stdlib/math/index';
import { openXoshiroRandom } from '../stdlib/math/random';
import { openOs } from '../stdlib/os/index';
import { openOutput } from '../stdlib/output';
import { openPackage } from '../stdlib/package/index';
import { openStringArithmetic } from '../stdlib/string/arithmetic';
import { openString } from '../stdlib/string/index';
import { openTable } from '../stdlib/table/index';
import { openUtf8 } from '../stdlib/utf8';
import { openWarnings } from '../stdlib/warnings';
import { INTEGERS_AND_FLOATS } from '../values/convert';

/** The collector keeps its parameters in a byte, in units of four. */
const inFours = (percent: number): number => (Math.trunc(percent / 4) & 0xff) * 4;

export function defineLua54(): Version {
  return {
    name: '5.4',
    libraries: {
      base: [openBase, openOutput, openWarnings],
      package: [openPackage],
      coroutine: [openCoroutine, openCoroutineClose],
      table: [openTable],
      io: [openIo],
      os: [openOs],
      string: [openString, openStringArithmetic],
      math: [openMath, openOlderMath, openXoshiroRandom],
      utf8: [openUtf8],
      debug: [openDebug, openStackLimit],
    },
    language: { operatorsCoerceStrings: false, loopsWrap: false, callChains: true, cachesClosures: false },
    numbers: INTEGERS_AND_FLOATS,
    tables: { homeDivisor: 'odd', movesFrom: 'first', remembersBorder: true },
    collector: { finalizerErrors: 'warn', finalizersMustBeFunctions: false, openUpvaluesLinger: false },
    names: {
      constantOperands: true,
      implicitCallees: true,
      metamethod: (event) => event.slice(2),
      collection: 'finalizer',
      nativeHooks: true,
      temporary: '(temporary)',
      nativeTemporary: '(C temporary)',
      vararg: '(vararg)',
      upvalue: '(no name)',
    },
    messages: {
      badLoopBound: (bound, type) => `bad 'for' ${bound} (number expected, got ${type})`,
      skippedLevels: (count) => `...\t(skipping ${count} levels)`,
      unexpectedArgument: argumentTypeError,
      idleWrapperIsDead: false,
    },
    command: { warningsOption: true, namedRequires: true, convertsPrompts: true, collectorMode: 'generational' },

    base: { pairsYields: true, ipairsHasMetamethod: false, printCallsToString: false },
    collectgarbage: {
      hasModes: true,
      refusesInFinalizer: true,
      initialMultiplier: 100,
      basicStep: (multiplier) => 13 * 1024 * Math.max(multiplier, 1),
      storedPause: inFours,
      storedMultiplier: inFours,
    },
    coroutine: { isyieldableTakesThread: true },
    package: { returnsLoaderData: true, linesStartedBy: 'require', defaultMarks: 'first', triesEmptyTemplates: true },
    string: {
      modifiers: 'strict',
      quotesAllFloats: true,
      gmatchTakesStart: true,
      unpackClampsStart: true,
      unpackWantsTerminator: true,
      showOption: (character) => character,
    },
    utf8: {
      hasLaxMode: true,
      lastCode: 0x7fffffff,
      lastLead: '\xfd',
      codesChecksStart: true,
      outsideString: 'out of bounds',
      outsideRange: 'out of bounds',
    },
    table: { removeBlames: 2 },
    io: {
      filesAreClosable: true,
      methodsInMetatable: false,
      closedDefault: (role) => `default ${role} file is closed`,
    },
    os: {
      dateFieldFits: (value, base) => ((value - base) | 0) === value - base,
      readsDateFrom: 'year',
      dateResult: 'date',
    },
    debug: {
      infoOptions: 'flnSrtu',
      refusesStackOption: true,
      varargsHavePrologue: true,
      describesAbsentHook: false,
      upvalueidChecksIndex: false,
      numbersUserValues: true,
    },
  };
}
