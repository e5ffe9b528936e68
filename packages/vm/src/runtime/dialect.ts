import type { LuaVersion } from '../bytecode/proto';

/** Every way in which Lua versions behave differently at run time. Code asks for a switch, never for the version. */
export interface Dialect {
  readonly version: LuaVersion;
  /** Operators convert strings themselves, to floats in arithmetic. Otherwise the string library's metamethods do. */
  readonly operatorsCoerceStrings: boolean;
  /** An integer loop wraps around on overflow, and a zero step is no error. */
  readonly loopsWrap: boolean;
  /** A bad loop bound is reported with the type that was found. */
  readonly loopErrorsNameType: boolean;
  /** Errors name a failed call's metamethod or iterator, and constants that are operands. */
  readonly detailedNames: boolean;
  /** Metamethods are named without their underscores. */
  readonly shortEventNames: boolean;
  /** An error in a finalizer is a warning. Otherwise it is raised where the collection happened. */
  readonly warnings: boolean;
  /** There are to-be-closed variables, and `coroutine.close`. */
  readonly closing: boolean;
  /** The collector has modes, and refuses to run inside a finalizer. */
  readonly collectorModes: boolean;
  /** A userdata has a number of user values, rather than exactly one. */
  readonly manyUserValues: boolean;
  /** `debug.getinfo` has the option `r`, and a traceback says how many levels it skips. */
  readonly detailedDebugInfo: boolean;
  /** Evaluating a function again gives the same closure as last time, if it captures the same variables. */
  readonly cachesClosures: boolean;
  /** The captured variables of a suspended coroutine survive the first collection, even if the coroutine does not. */
  readonly openUpvaluesLinger: boolean;
  /** The name `__gc` goes to the finalizer. Otherwise it goes to the function that the finalizer interrupted. */
  readonly namesFinalizers: boolean;
  /** `ipairs` honours `__ipairs`. */
  readonly ipairsMetamethod: boolean;
  /** Every complaint about an argument's type says what was found. */
  readonly typedArgumentErrors: boolean;
  /** `print` converts its arguments with the global `tostring`. */
  readonly printCallsToString: boolean;
  /** `require` also returns the searcher's data, and itself puts each searcher's message on a new line. */
  readonly loaderData: boolean;
  /** Search paths may hold empty templates, and only their first `;;` stands for the default. */
  readonly literalPaths: boolean;
  /** A date's fields may take up a whole C `int`, rather than half of one. */
  readonly wideDates: boolean;
  /** The command has `-l name=module`, and prompts of any type. */
  readonly extendedCommand: boolean;
  /** `string.format` has `%p`, checks the modifiers of each conversion, and quotes floats that are not finite. */
  readonly checkedFormats: boolean;
  /** `string.gmatch` takes a starting position, and `string.unpack` clamps its own and wants each `z` ended. */
  readonly startPositions: boolean;
  /** `table.remove` blames a bad position on that argument, rather than on the list. */
  readonly removeBlamesPosition: boolean;
  /** `math.random` is xoshiro256**, seeded at random. Otherwise it is the C library's generator. */
  readonly ownRandom: boolean;
  /** The utf8 library handles codes up to 2^31 on request, and otherwise refuses surrogates. */
  readonly laxUtf8: boolean;
  /** A `__call` metamethod may itself be a value with one. */
  readonly callChains: boolean;
  /** A hook that is called for a native function is named as a hook too. */
  readonly namesAllHooks: boolean;
  /** A coroutine that is inside a call to a wrapped one, with no values left on its stack, is refused as dead. */
  readonly emptyMeansDead: boolean;
  /** What the debug library calls a register, a native function's value and a vararg. */
  readonly unnamed: {
    readonly temporary: string;
    readonly native: string;
    readonly vararg: string;
    readonly upvalue: string;
  };
}

export const DIALECTS: Readonly<Record<LuaVersion, Dialect>> = {
  '5.4': {
    version: '5.4',
    operatorsCoerceStrings: false,
    loopsWrap: false,
    loopErrorsNameType: true,
    detailedNames: true,
    shortEventNames: true,
    warnings: true,
    closing: true,
    collectorModes: true,
    manyUserValues: true,
    detailedDebugInfo: true,
    cachesClosures: false,
    openUpvaluesLinger: false,
    namesFinalizers: true,
    ipairsMetamethod: false,
    typedArgumentErrors: true,
    printCallsToString: false,
    loaderData: true,
    literalPaths: true,
    wideDates: true,
    extendedCommand: true,
    checkedFormats: true,
    startPositions: true,
    removeBlamesPosition: true,
    ownRandom: true,
    laxUtf8: true,
    callChains: true,
    namesAllHooks: true,
    emptyMeansDead: false,
    unnamed: { temporary: '(temporary)', native: '(C temporary)', vararg: '(vararg)', upvalue: '(no name)' },
  },
  '5.3': {
    version: '5.3',
    operatorsCoerceStrings: true,
    loopsWrap: true,
    loopErrorsNameType: false,
    detailedNames: false,
    shortEventNames: false,
    warnings: false,
    closing: false,
    collectorModes: false,
    manyUserValues: false,
    detailedDebugInfo: false,
    cachesClosures: true,
    openUpvaluesLinger: true,
    namesFinalizers: false,
    ipairsMetamethod: true,
    typedArgumentErrors: false,
    printCallsToString: true,
    loaderData: false,
    literalPaths: false,
    wideDates: false,
    extendedCommand: false,
    checkedFormats: false,
    startPositions: false,
    removeBlamesPosition: false,
    ownRandom: false,
    laxUtf8: false,
    callChains: false,
    namesAllHooks: false,
    emptyMeansDead: true,
    unnamed: { temporary: '(*temporary)', native: '(*temporary)', vararg: '(*vararg)', upvalue: '(*no name)' },
  },
};
