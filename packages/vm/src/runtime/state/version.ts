/**
 * What a version of Lua is at run time. Each has one file in `versions/` that fills this in. Code asks for a rule,
 * never for the version's name, and each rule decides one thing.
 */
import type { LuaVersion } from '../../bytecode/proto';
import type { TableRules } from '../../values/table-rules';
import type { Fault } from '../errors/faults';
import type { LibraryName, LibraryPart, LibraryRules } from './library-rules';

export interface Version extends LibraryRules {
  readonly name: LuaVersion;
  readonly language: LanguageRules;
  readonly tables: TableRules;
  readonly collector: CollectorRules;
  readonly names: NamingRules;
  readonly messages: VersionMessages;
  readonly command: CommandRules;
  /** The libraries that it has, each as the groups of functions that make it up. */
  readonly libraries: Readonly<Partial<Record<LibraryName, readonly LibraryPart[]>>>;
}

export interface LanguageRules {
  /** Operators convert strings themselves, to floats in arithmetic. */
  readonly operatorsCoerceStrings: boolean;
  /** A numeric loop adds its step and compares: an integer wraps around on overflow, and a zero step is no error. */
  readonly loopsWrap: boolean;
  /** A `__call` metamethod may itself be a value with one. */
  readonly callChains: boolean;
  /** Evaluating a function again gives the same closure as last time, if it captures the same variables. */
  readonly cachesClosures: boolean;
}

export interface CollectorRules {
  /** An error in a finalizer is a warning, or is raised where the collection happened. */
  readonly finalizerErrors: 'warn' | 'raise';
  /** A `__gc` that is no function is passed over. */
  readonly finalizersMustBeFunctions: boolean;
  /** The captured variables of a suspended coroutine survive the first collection, even if the coroutine does not. */
  readonly openUpvaluesLinger: boolean;
}

/** What messages and the debug library call things. */
export interface NamingRules {
  /** Whether an error names a constant that is a bad operand. */
  readonly constantOperands: boolean;
  /** Whether an error names a metamethod or iterator that cannot be called. */
  readonly implicitCallees: boolean;
  /** The name of a function that was called for an event such as `__add`. */
  metamethod(event: string): string;
  /** Which function is called `__gc`. */
  readonly collection: 'finalizer' | 'interrupted function';
  /** Whether a hook that is called for a native function is named as a hook too. */
  readonly nativeHooks: boolean;
  /** A register, a native function's value, a vararg and an upvalue that have no names of their own. */
  readonly temporary: string;
  readonly nativeTemporary: string;
  readonly vararg: string;
  readonly upvalue: string;
}

export interface VersionMessages {
  badLoopBound(bound: string, type: string): string;
  /** What stands in a traceback for the levels that it leaves out. */
  skippedLevels(count: number): string;
  /** The error for an argument that may be of several types, or must be a coroutine. */
  unexpectedArgument(position: number, expected: string): Fault;
  /** A coroutine that is inside a call to a wrapped one, with no values left on its stack, is refused as dead. */
  readonly idleWrapperIsDead: boolean;
}

/** The `lua` command. */
export interface CommandRules {
  /** It has `-W`. */
  readonly warningsOption: boolean;
  /** It has `-l name=module`. */
  readonly namedRequires: boolean;
  /** A prompt may be any value that `tostring` takes. */
  readonly convertsPrompts: boolean;
  /** The mode that it puts the collector in. */
  readonly collectorMode?: 'generational';
}
