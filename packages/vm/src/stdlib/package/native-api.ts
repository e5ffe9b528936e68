/**
 * The interface for modules written in JavaScript. A module imports only types: everything that it runs comes from
 * the object that it is handed, so it never carries a copy of the VM, and can serve any number of states.
 */
import type { LuaVersion } from '../../bytecode/proto';
import type { Host } from '../../host/host';
import type { NativeBody, VariadicBody } from '../../runtime/calls/natives';
import type { Task } from '../../runtime/state/frames';
import type { LuaFunction, Outcome } from '../../runtime/state/functions';
import type { LuaTable } from '../../values/table';
import type { LuaUserdata } from '../../values/userdata';
import type { LuaInteger, LuaNumber, LuaValue, TypeName } from '../../values/value';
import type { Combiner } from '../associative';

/** Gives a module's value. `name` is what was required. */
export type NativeModule = (lua: NativeApi, name: string) => Outcome;

/** Values by name. A JavaScript function among them is made a Lua function, as by `function`. */
export type Fields = Readonly<Record<string, LuaValue | NativeBody>>;

export type Class<Instance> = abstract new (...args: never[]) => Instance;

/** A file of the io library. */
export interface OpenFile {
  readonly descriptor: number | undefined;
  readonly readable: boolean;
  readonly writable: boolean;
  isTerminal(): boolean;
  /** Gives the mode that it had. Only files on Windows have a text mode: any other stays binary. */
  setMode(mode: 'text' | 'binary'): 'text' | 'binary';
}

export interface Text {
  add(piece: string): void;
  /**
   * Gives the string, which has yet to be counted, and starts afresh.
   * @param sourceLength that of a string from which pieces were cut, and which the result should not keep alive
   */
  finish(sourceLength?: number): string;
}

/** One Lua state, as a native module sees it. None of the functions uses `this`. */
export interface NativeApi extends Values, Functions, Checks, Calls {
  readonly version: LuaVersion;
  /**
   * False for Lua 5.1 and 5.2, where every number is a float. A safe integer is then just a quick way to hold one, and
   * whatever asks for an integer drops a fraction.
   */
  readonly hasIntegers: boolean;
  readonly globals: LuaTable;
  readonly registry: LuaTable;
  /** The files, processes, environment and clock that the state has been given. */
  readonly host: Host;
}

interface Values {
  typeName(value: LuaValue): TypeName;
  isTruthy(value: LuaValue): boolean;
  isNumber(value: LuaValue): value is LuaNumber;
  isInteger(value: LuaValue): value is LuaInteger;
  isTable(value: LuaValue): value is LuaTable;
  isFunction(value: LuaValue): value is LuaFunction;
  rawEquals(left: LuaValue, right: LuaValue): boolean;

  /** The Lua float with this value. Any number that is not known to be a safe integer must go through here. */
  float(value: number): LuaNumber;
  /** The Lua integer that a bigint wraps around to, or without integers the float nearest to that. */
  integer(value: bigint): LuaInteger;
  toDouble(value: LuaNumber): number;
  /** A number as it is, or the number that a string spells. */
  toNumber(value: LuaValue): LuaNumber | undefined;
  /** The low 32 bits of the whole number nearest to a double within 2^51 of zero, as a signed number. */
  roundToBits(value: number): number;
  /** The integer equal to a number or a numeric string, if there is one. */
  toInteger(value: LuaValue): LuaInteger | undefined;
  /** A string as it is, or a number written out. */
  toText(value: LuaValue): string | undefined;
  /** As C's `%.{digits}g`. */
  formatDouble(value: number, digits: number): string;

  /** JavaScript text as a Lua string, in UTF-8. */
  toBytes(text: string): string;
  fromBytes(bytes: string): string;
  /** Throws "not enough memory" if a string of this length may not be made. */
  reserveString(length: number): void;
  /** Counts a new string toward the state's memory, and gives it back. */
  countString(bytes: string): string;
  /** A piece that was cut from a string of this length, as one that does not keep a much longer source alive. */
  detach(piece: string, sourceLength: number): string;
  /** Builds a string of any number of pieces, within the state's limits. */
  newText(): Text;

  newTable(): LuaTable;
  /** A table with these values at keys 1 and up. */
  newList(values: readonly LuaValue[]): LuaTable;
  newModule(fields: Fields): LuaTable;
  /** A new table with the functions of Lua 5.2's `bit32`. */
  newBit32(): LuaTable;
  setFields(table: LuaTable, fields: Fields): LuaTable;
  /** Visits a table's entries in the order of `next`. */
  forEach(table: LuaTable, visit: (key: LuaValue, value: LuaValue) => void): void;
  /** The registry's metatable of this name, which is made on first use, with the name as its `__name` from 5.3 on. */
  newMetatable(name: string, fields: Fields): LuaTable;
  getMetatable(value: LuaValue): LuaTable | undefined;
  setMetatable(value: LuaValue, metatable: LuaTable | undefined): void;

  /** @param retained the Lua values that the payload refers to. The collector goes through them on each pass. */
  newUserdata<Payload>(payload: Payload, metatable?: LuaTable, retained?: Iterable<LuaValue>): LuaUserdata<Payload>;
  /** Says how many bytes a userdata's payload counts toward the state's memory. */
  setSize(userdata: LuaUserdata, bytes: number): void;
  /** The payload of a userdata, if it is an instance of this class. */
  payloadOf<Payload>(value: LuaValue, type: Class<Payload>): Payload | undefined;
  newLightUserdata(): LuaValue;
  /** The light userdata that C calls NULL. */
  readonly nullPointer: LuaValue;
  /** Has the collector treat some values as alive, until the function that it gives is called. */
  keepAlive(values: () => Iterable<LuaValue>): () => void;
}

interface Functions {
  /**
   * A function of up to five arguments. Its body returns one value, or the outcome of `none`, `pair`, `triple`,
   * `list`, `perform` or a call.
   * @param required how many arguments must be present, even if nil
   */
  function(body: NativeBody, required?: number): LuaFunction;
  /** A function that takes its arguments as a list. */
  variadic(body: VariadicBody): LuaFunction;
  /**
   * The same for an operator, whose calls with two to four operands need no list.
   * @param combine gives the result for two operands, or nothing, as it must if one is nil. It may not throw.
   * @param body takes the other calls, and those that `combine` declines. It may not run Lua code.
   */
  associative(combine: Combiner, body: VariadicBody): LuaFunction;
  none(): Outcome;
  pair(first: LuaValue, second: LuaValue): Outcome;
  triple(first: LuaValue, second: LuaValue, third: LuaValue): Outcome;
  list(values: readonly LuaValue[]): Outcome;

  /** Something to throw: a Lua error with this message, after the position of the caller. */
  error(message: string): unknown;
  /** Something to throw: "bad argument #position to 'name' (problem)". */
  argumentError(position: number, problem: string): unknown;
  /** Something to throw: "bad argument #position to 'name' (expected expected, got ...)". */
  argumentTypeError(position: number, expected: string): unknown;
  /** C's message and number for a caught error with a `code` such as ENOENT. Anything else is thrown on. */
  systemError(thrown: unknown): { readonly message: string; readonly errno: number };
  /** Lets a timeout or Ctrl-C stop a function that runs for long. It may throw. */
  checkpoint(): void;
  /** Pays for work, at one unit for an element or for 16 bytes, with a checkpoint when one is due. It may throw. */
  spend(work: number): void;
  /** Throws "not enough memory" unless one call may hold this many bytes. Ask before making them. */
  reserve(bytes: number): void;
}

/** Each takes an argument and its position, from 1, and throws the error that the standard library would. */
interface Checks {
  checkAny(args: readonly LuaValue[], position: number): LuaValue;
  checkString(value: LuaValue, position: number): string;
  optionalString<Default>(value: LuaValue, position: number, fallback: Default): string | Default;
  checkOption<Option extends string>(
    value: LuaValue,
    position: number,
    options: readonly Option[],
    fallback?: Option,
  ): Option;
  checkDouble(value: LuaValue, position: number): number;
  checkInteger(value: LuaValue, position: number): LuaInteger;
  /** An integer as a JavaScript number: one beyond 2^53 is clamped. */
  checkIndex(value: LuaValue, position: number): number;
  optionalIndex(value: LuaValue, position: number, fallback: number): number;
  checkTable(value: LuaValue, position: number): LuaTable;
  checkFunction(value: LuaValue, position: number): LuaFunction;
  /** @param name what messages call the type */
  checkUserdata<Payload>(value: LuaValue, position: number, type: Class<Payload>, name: string): Payload;
  /** Gives nothing for a file that has been closed. */
  checkFile(value: LuaValue, position: number): OpenFile | undefined;
}

/** What may run Lua code gives an Outcome, which must be returned at once, or yielded from a task. */
interface Calls {
  call(callee: LuaValue, ...args: LuaValue[]): Outcome;
  apply(callee: LuaValue, args: readonly LuaValue[]): Outcome;
  /** As `pcall`. */
  protectedCall(callee: LuaValue, args: readonly LuaValue[]): Outcome;
  /** `object[key]`, `object[key] = value`, `#object` and `tostring(value)`, with metamethods. */
  index(object: LuaValue, key: LuaValue): Outcome;
  setIndex(object: LuaValue, key: LuaValue, value: LuaValue): Outcome;
  length(object: LuaValue): Outcome;
  display(value: LuaValue): Outcome;
  /** Lets a collection that is due run, and so applies the memory limit. It has no result. */
  safePoint(): Outcome;
  /** Compiles source text, or throws its syntax error. */
  load(source: string, chunkName: string): LuaFunction;

  /** Runs a generator that yields outcomes, and is given back the first value of each. */
  perform(task: Task): Outcome;
  /** In a task, `yield* lua.allResults(outcome)` gives all of the values. */
  allResults(outcome: Outcome): Task<LuaValue[]>;

  /**
   * For code that avoids a task where it can: whether a call has not finished, and only a task can wait for it. If it
   * has, `first` and `all` read its results.
   */
  isUnwinding(outcome: Outcome): boolean;
  first(outcome: Outcome): LuaValue;
  all(outcome: Outcome): LuaValue[];
}
