/**
 * Internals that `@perilune/vm/native` has published, and so must keep working. A module needs none of them: it is given
 * a `NativeApi`. Add nothing here.
 */
export {
  /** @deprecated */ ChunkCoverage,
  /** @deprecated */ startCoverage,
  /** @deprecated */ type FunctionCoverage,
} from './api/coverage';
export { /** @deprecated */ checkOften, /** @deprecated */ limitMemory } from './api/limits';
export { /** @deprecated */ createMachine } from './api/machine';
export {
  /** @deprecated */ startProfiler,
  /** @deprecated */ type CallNode,
  /** @deprecated */ type Profile,
  /** @deprecated */ type ProfiledFunction,
} from './api/profiler';
export {
  /** @deprecated */ confineHost,
  /** @deprecated */ confineLibraries,
  /** @deprecated */ refuseBinaryChunks,
  /** @deprecated */ type FilePolicy,
} from './api/sandbox';
export { /** @deprecated */ Exit } from './host/host';
export { /** @deprecated */ createMinimalHost, /** @deprecated */ streamFile } from './host/minimal';
export { /** @deprecated */ orSystemError } from './host/system-error';
export {
  /** @deprecated */ checkString,
  /** @deprecated */ optionalString,
  /** @deprecated */ checkNumber,
  /** @deprecated */ checkDouble,
  /** @deprecated */ checkInteger,
  /** @deprecated */ checkIndex,
  /** @deprecated */ optionalIndex,
  /** @deprecated */ checkTable,
  /** @deprecated */ checkFunction,
  /** @deprecated */ checkAny,
  /** @deprecated */ checkOption,
  /** @deprecated */ checkUserdata,
} from './runtime/calls/arguments';
export {
  /** @deprecated */ apply,
  /** @deprecated */ call,
  /** @deprecated */ callForAll,
} from './runtime/calls/calls';
export {
  /** @deprecated */ native,
  /** @deprecated */ newString,
  /** @deprecated */ reserveString,
  /** @deprecated */ setFields,
  /** @deprecated */ variadic,
  /** @deprecated */ yieldable,
} from './runtime/calls/natives';
export { /** @deprecated */ allResults, /** @deprecated */ perform } from './runtime/calls/tasks';
export { /** @deprecated */ execute, /** @deprecated */ type Completion } from './runtime/control/host-calls';
export { /** @deprecated */ loadChunk } from './runtime/control/loading';
export {
  /** @deprecated */ argumentError,
  /** @deprecated */ argumentTypeError,
  /** @deprecated */ Fault,
  /** @deprecated */ Halt,
  /** @deprecated */ libraryError,
  /** @deprecated */ memoryError,
} from './runtime/errors/faults';
export {
  /** @deprecated */ index,
  /** @deprecated */ length,
  /** @deprecated */ setIndex,
} from './runtime/operators/indexing';
export { /** @deprecated */ plainToString, /** @deprecated */ toDisplayString } from './runtime/operators/tostring';
export { /** @deprecated */ type Dialect } from './runtime/state/dialect';
export { /** @deprecated */ isFunction } from './runtime/state/functions';
export { /** @deprecated */ type LibraryName } from './runtime/state/library-rules';
export { /** @deprecated */ type Machine } from './runtime/state/machine';
export {
  /** @deprecated */ getMetatable,
  /** @deprecated */ metafield,
  /** @deprecated */ setMetatable,
} from './runtime/state/metatables';
export { /** @deprecated */ LIBRARY_NAMES, /** @deprecated */ openLibraries } from './stdlib/index';
export { /** @deprecated */ checkFile, /** @deprecated */ isFile } from './stdlib/io/files';
export { /** @deprecated */ type Stream } from './stdlib/io/stream';
export { /** @deprecated */ streamsOf, /** @deprecated */ type Streams } from './stdlib/io/streams';
export { /** @deprecated */ LastingLocals, /** @deprecated */ type Entry } from './stdlib/lasting-locals';
export { /** @deprecated */ loadFile } from './stdlib/load-file';
export { /** @deprecated */ addLastResort } from './stdlib/package/last-resort';
export { /** @deprecated */ nativeLoader } from './stdlib/package/native-binding';
export { /** @deprecated */ NO_ENVIRONMENT } from './stdlib/package/paths';
export { /** @deprecated */ closeState, /** @deprecated */ tracebackHandler } from './stdlib/program';
export {
  /** @deprecated */ checkName,
  /** @deprecated */ failureResults,
  /** @deprecated */ untilZero,
} from './stdlib/system';
export {
  /** @deprecated */ numberToString,
  /** @deprecated */ toInteger,
  /** @deprecated */ toNumber,
  /** @deprecated */ toText,
} from './values/convert';
export { /** @deprecated */ forEachEntry } from './values/traversal';
export {
  /** @deprecated */ float,
  /** @deprecated */ integer,
  /** @deprecated */ isFloat,
  /** @deprecated */ isInteger,
  /** @deprecated */ isNumber,
  /** @deprecated */ isTruthy,
  /** @deprecated */ toDouble,
  /** @deprecated */ typeName,
} from './values/value';
export { /** @deprecated */ DIALECTS } from './versions/dialects';
