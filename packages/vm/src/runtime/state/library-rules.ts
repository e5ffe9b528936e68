/** How the library functions that versions share differ between them. */
import type { Host } from '../../host/host';
import type { LuaValue } from '../../values/value';
import type { Fault } from '../errors/faults';
import type { Machine } from './machine';

export type LibraryName =
  'base' | 'package' | 'coroutine' | 'table' | 'io' | 'os' | 'string' | 'math' | 'utf8' | 'debug' | 'bit32';

/** Defines some functions of a library. */
export type LibraryPart = (vm: Machine, host: Host) => void;

export interface LibraryRules {
  readonly base: {
    /** A `__pairs` metamethod may yield. */
    readonly pairsYields: boolean;
    /** `pairs` gives a fourth value, for the loop to close. */
    readonly pairsCloses?: boolean;
    /** The most values that a library function can take and give. */
    readonly mostValues?: number;
    /** `ipairs` does not look at `__index`. */
    readonly ipairsIsRaw?: boolean;
    /** What `print` writes of a string. */
    printed?(text: string): string;
    /** `ipairs` honours `__ipairs`. */
    readonly ipairsHasMetamethod: boolean;
    /** `print` converts its arguments with the global `tostring`. */
    readonly printCallsToString: boolean;
  };
  readonly collectgarbage: {
    /** It has the options `incremental` and `generational`. */
    readonly hasModes: boolean;
    /** It does nothing inside a finalizer. */
    readonly refusesInFinalizer: boolean;
    readonly initialMultiplier: number;
    /** The bytes of live data that a step of no given size stands for. */
    basicStep(multiplier: number): number;
    /** What it remembers of a pause, and of a step multiplier. */
    storedPause(percent: number): number;
    storedMultiplier(percent: number): number;
  };
  readonly coroutine: {
    /** `isyieldable` can be asked about another coroutine. */
    readonly isyieldableTakesThread: boolean;
  };
  readonly package: {
    /** `require` also returns what the searcher gave with the loader, and the preload searcher gives something. */
    readonly returnsLoaderData: boolean;
    /** Who starts a new line for each searcher's message. */
    readonly linesStartedBy: 'require' | 'searcher';
    /** Which `;;` in a variable stand for the default path. */
    readonly defaultMarks: 'first' | 'all';
    /** Whether an empty template in a path is tried too. */
    readonly triesEmptyTemplates: boolean;
    /** The current folder is searched ahead of the system's. */
    readonly startsHere?: boolean;
  };
  readonly string: {
    /** `format` checks each conversion's own modifiers and has `%p`, or takes any flags for any conversion. */
    readonly modifiers: 'strict' | 'loose';
    /** `%q` writes infinities and NaN as expressions that load. */
    readonly quotesAllFloats: boolean;
    readonly gmatchTakesStart: boolean;
    /** `gmatch` and `gsub` take an empty match where another has just ended. */
    readonly matchesEmptyAtEnds?: boolean;
    /** How deep matching may nest before a pattern is too complex. */
    readonly deepestMatch?: number;
    /** `unpack` takes a position before the string for its start. */
    readonly unpackClampsStart: boolean;
    /** `unpack` refuses a `z` string with no zero after it. */
    readonly unpackWantsTerminator: boolean;
    /** A bad option of `pack`, as its message shows it. */
    showOption(character: string): string;
  };
  readonly utf8: {
    /** Functions take a flag for codes up to 2^31, and refuse surrogates without it. */
    readonly hasLaxMode: boolean;
    /** The greatest code that `char` takes, and the greatest first byte in `charpattern`. */
    readonly lastCode: number;
    readonly lastLead: string;
    /** `codes` refuses a leading continuation byte at once, and its iterator ends on a negative position. */
    readonly codesChecksStart: boolean;
    /** The end of the message for a bad position: in `len`, and in the other functions. */
    readonly outsideString: string;
    readonly outsideRange: string;
  };
  readonly table: {
    /** The argument that `remove` blames for a bad position. */
    readonly removeBlames: number;
    /** How many steps past a range `sort` takes before it blames the order function. It then has no random pivots. */
    readonly sortOverrun?: number;
    /** `insert` takes any position, and `remove` gives no value for one outside the list. */
    readonly removesNothing?: boolean;
  };
  readonly io: {
    /** Files have `__close`, and `io.lines` gives its file for the loop to close. */
    readonly filesAreClosable: boolean;
    /** The methods of files are fields of their metatable. */
    readonly methodsInMetatable: boolean;
    closedDefault(role: 'input' | 'output'): string;
    /** `write` writes a float as `tostring` does, and after a failure also gives how much it has written. */
    readonly writesFully?: boolean;
    /** Raises the error for a format of `read` that is no longer, or not yet, known. */
    checkFormat?(format: LuaValue, position: number): void;
    /** The error for a file that `lines`, `input` or `output` cannot open. */
    cannotOpen?(path: string, cause: string): Fault;
  };
  readonly os: {
    /** Whether a field of a date fits, given what C counts it from. */
    dateFieldFits(value: number, base: number): boolean;
    /** The end that `time` reads a date from, which decides the fault that it reports. */
    readonly readsDateFrom: 'year' | 'second';
    /** What `date` calls a result that it cannot represent. */
    readonly dateResult: 'date' | 'time';
    /** `time` changes no table, takes a field that is no number for absent, and both it and `date` fail with nil. */
    readonly isLenient?: boolean;
  };
  readonly debug: {
    /** The options of `getinfo` when it is given none. It also takes `L`. */
    readonly infoOptions: string;
    /** `getinfo` has a message of its own for options that start with `>`. */
    readonly refusesStackOption: boolean;
    /** `getinfo` asks for a "function or level", and `setlocal` misses its value before it looks at the number. */
    readonly hasOlderChecks?: boolean;
    /** A vararg function starts with an instruction that belongs to no line. */
    readonly varargsHavePrologue: boolean;
    /** `gethook` gives an empty mask and a count even where there is no hook. */
    readonly describesAbsentHook: boolean;
    /** `upvalueid` raises an error for an upvalue that does not exist. */
    readonly upvalueidChecksIndex: boolean;
    /** A userdata has a number of user values, rather than exactly one. */
    readonly numbersUserValues: boolean;
  };
}
