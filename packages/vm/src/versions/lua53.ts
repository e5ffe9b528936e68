/** Lua 5.3, as its stock build is: with what that keeps for compatibility with 5.2. */
import { argumentError } from '../runtime/errors/faults';
import type { Version } from '../runtime/state/version';
import { openBase } from '../stdlib/base';
import { openBit32 } from '../stdlib/bit32';
import { openCoroutine } from '../stdlib/coroutine';
import { openDebug } from '../stdlib/debug/index';
import { openIo } from '../stdlib/io/index';
import { openMath, openOlderMath } from '../stdlib/math/index';
import { openCLibraryRandom } from '../stdlib/math/random';
import { openOs } from '../stdlib/os/index';
import { openOutput } from '../stdlib/output';
import { openPackage } from '../stdlib/package/index';
import { showCharacter } from '../stdlib/string/directives';
import { openString } from '../stdlib/string/index';
import { openTable } from '../stdlib/table/index';
import { openUtf8 } from '../stdlib/utf8';
import { INTEGERS_AND_FLOATS } from '../values/convert';

export function defineLua53(): Version {
  return {
    name: '5.3',
    libraries: {
      base: [openBase, openOutput],
      package: [openPackage],
      coroutine: [openCoroutine],
      table: [openTable],
      io: [openIo],
      os: [openOs],
      string: [openString],
      math: [openMath, openOlderMath, openCLibraryRandom],
      utf8: [openUtf8],
      debug: [openDebug],
      bit32: [openBit32],
    },
    language: { operatorsCoerceStrings: true, loopsWrap: true, callChains: false, cachesClosures: true },
    numbers: INTEGERS_AND_FLOATS,
    tables: { homeDivisor: 'size', movesFrom: 'last', remembersBorder: false },
    collector: { finalizerErrors: 'raise', finalizersMustBeFunctions: true, openUpvaluesLinger: true },
    names: {
      constantOperands: false,
      implicitCallees: false,
      metamethod: (event) => event,
      collection: 'interrupted function',
      nativeHooks: false,
      temporary: '(*temporary)',
      nativeTemporary: '(*temporary)',
      vararg: '(*vararg)',
      upvalue: '(*no name)',
    },
    messages: {
      badLoopBound: (bound) => `'for' ${bound} must be a number`,
      skippedLevels: () => '...',
      unexpectedArgument: (position, expected) => argumentError(position, `${expected} expected`),
      idleWrapperIsDead: true,
    },
    command: { warningsOption: false, namedRequires: false, convertsPrompts: false },

    base: { pairsYields: false, ipairsHasMetamethod: true, printCallsToString: true },
    collectgarbage: {
      hasModes: false,
      refusesInFinalizer: false,
      initialMultiplier: 200,
      basicStep: () => 3 * 1024,
      storedPause: (percent) => percent | 0,
      storedMultiplier: (percent) => Math.max(percent | 0, 40),
    },
    coroutine: { isyieldableTakesThread: false },
    package: { returnsLoaderData: false, linesStartedBy: 'searcher', defaultMarks: 'all', triesEmptyTemplates: false },
    string: {
      modifiers: 'loose',
      quotesAllFloats: false,
      gmatchTakesStart: false,
      unpackClampsStart: false,
      unpackWantsTerminator: false,
      showOption: showCharacter,
    },
    utf8: {
      hasLaxMode: false,
      lastCode: 0x10ffff,
      lastLead: '\xf4',
      codesChecksStart: false,
      outsideString: 'out of string',
      outsideRange: 'out of range',
    },
    table: { removeBlames: 1 },
    io: {
      filesAreClosable: false,
      methodsInMetatable: true,
      closedDefault: (role) => `standard ${role} file is closed`,
    },
    os: { dateFieldFits: (value) => Math.abs(value) < 2 ** 30, readsDateFrom: 'second', dateResult: 'time' },
    debug: {
      infoOptions: 'flnStu',
      refusesStackOption: false,
      varargsHavePrologue: false,
      describesAbsentHook: true,
      upvalueidChecksIndex: true,
      numbersUserValues: false,
    },
  };
}
