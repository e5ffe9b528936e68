/**
 * What a version of Lua is at run time. Each has one file in `versions/` that fills this in. Code asks for a rule,
 * never for the version's name, and each rule decides one thing. A rule that may be left out is one on which 5.3 and
 * 5.4 agree.
 */
import type { LuaVersion } from '../../bytecode/proto';
import type { Name } from '../../code/names';
import type { NumberRules } from '../../values/convert';
import type { Field } from '../../values/shape';
import type { TableRules } from '../../values/table-rules';
import type { LuaValue } from '../../values/value';
import type { Fault } from '../errors/faults';
import type { EventName } from './events';
import type { Frame, Task, VisibleFrame } from './frames';
import type { Machine } from './machine';
import type { LibraryName, LibraryPart, LibraryRules } from './library-rules';

export interface Version extends LibraryRules {
  readonly name: LuaVersion;
  readonly language: LanguageRules;
  readonly numbers: NumberRules;
  readonly tables: TableRules;
  readonly collector: CollectorRules;
  readonly names: NamingRules;
  readonly messages: VersionMessages;
  readonly command: CommandRules;
  /** What the registry has at its first integer keys. */
  predefined?(vm: Machine): LuaValue[];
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
  /** Fields of a metatable that mean nothing. */
  readonly absentEvents?: readonly EventName[];
  /** How many `__index` or `__newindex` metamethods a read or write may pass through. */
  readonly longestIndexChain?: number;
  /** A key that no table can have is refused ahead of `__newindex`. */
  readonly checksKeysFirst?: boolean;
  /** A function with several upvalues is not given the globals when it is loaded. */
  readonly givesGlobalsOnlyAlone?: boolean;
  /** `#` of a table never looks at `__len`, and that of another value passes nil for a second operand. */
  readonly tablesHaveRawLength?: boolean;
  /** The metamethod for `==` on two objects of a type, and for `<` and `<=`, where it is not that of either operand. */
  equalityHandler?(vm: Machine, a: LuaValue, b: LuaValue, event: Field): LuaValue;
  orderHandler?(vm: Machine, a: LuaValue, b: LuaValue, event: Field): LuaValue;
  /** `<=` does not fall back on `__lt`. */
  readonly lessEqualNeedsHandler?: boolean;
  /** How many `__call` metamethods a call may pass through. They are then counted for the debug library. */
  readonly longestCallChain?: number;
  /** A coroutine cannot yield from a metamethod or an iterator. */
  readonly yieldsOnlyFromCalls?: boolean;
  /** `__close` gets no second argument unless there has been an error. */
  readonly closesWithOneArgument?: boolean;
  /** What becomes of nil as an error, once any handler has seen it. */
  readonly nilError?: string;
  /** A function's last upvalue is no variable but its environment. */
  readonly hasEnvironments?: boolean;
}

export interface CollectorRules {
  /** An error in a finalizer is a warning, or is raised where the collection happened. */
  readonly finalizerErrors: 'warn' | 'raise' | 'raise unchanged';
  /** Only a userdata has a finalizer, and it may get that at any time. */
  readonly finalizesAllUserdata?: boolean;
  /** A finalizer cannot give its object another. */
  readonly finalizesOnce?: boolean;
  /** A table with weak keys keeps its values alive, even one that holds its own key. */
  readonly lacksEphemerons?: boolean;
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
  /** What messages call a chunk, and the line of an error in a stripped one. */
  shortSource?(source: string): string;
  readonly unknownLine?: string;
  /** The name that a call gives its function, from the one that 5.4 would have. */
  callee?(name: Name): Name | undefined;
  /** Each function that a tail call has replaced still counts as a level, and is seen to return. */
  readonly keepsLostLevels?: boolean;
  /** The name of a function that its caller has none for, in the place of a look through the loaded modules. */
  unnamedFunction?(vm: Machine, callee: LuaValue): string | undefined;
}

export interface VersionMessages {
  badLoopBound(bound: string, type: string): string;
  /** What stands in a traceback for the levels that it leaves out. */
  skippedLevels(count: number): string;
  /** The error for an argument that may be of several types, or must be a coroutine. */
  unexpectedArgument(position: number, expected: string): Fault;
  /** A coroutine that is inside a call to a wrapped one, with no values left on its stack, is refused as dead. */
  readonly idleWrapperIsDead: boolean;
  /** The refusal to resume a coroutine says whether it is running or normal. */
  readonly namesActiveState?: boolean;
  /** The error for an operand of the wrong type. */
  badOperand?(action: string, type: string, name: Name | undefined): string;
  /** This version's words for a message of the runtime or a library. */
  reword?(message: string): string;
  /** What a traceback calls a function. `global` is its name in a loaded module. */
  describeFunction?(vm: Machine, frame: VisibleFrame, global: string | undefined): string | undefined;
  /** A traceback of another form altogether. */
  traceback?(vm: Machine, top: Frame | undefined, level: number): string;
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
  /** The help for a bad command line, in the place of the list that follows from these rules. */
  usage?(program: string): string;
  /**
   * It has no `-E` and no variables with the version in their names. Its `-l` sets no global, its banner goes to
   * standard error, and it has no more to say of a bad option than the usage.
   */
  readonly isTerse?: boolean;
  /** What the REPL prints the values of, if not of both an expression and a line that starts with `=`. */
  readonly printsOnly?: 'expressions' | 'equals';
  /** The REPL says nothing of a statement that the end of its input cuts short. */
  readonly dropsUnfinished?: boolean;
  /** What the REPL says to a line that starts with `local`. */
  readonly localWarning?: string;
  /** The message handler, and the words for an error that it leaves no string. With these, nil is not reported. */
  describeError?(vm: Machine, error: LuaValue): Task;
  readonly oddError?: string;
  /** Only a script has `arg`, which is made just before it runs. */
  readonly argumentsAreFixed?: boolean;
}
