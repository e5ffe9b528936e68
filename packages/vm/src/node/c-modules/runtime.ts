/**
 * What `@perilune/c-api` borrows. That package is a bundle of its own, which most runs never load, and it must work on
 * the very classes and functions that the state was made with.
 */
import { createMachine } from '../../api/machine';
import { orSystemError, SystemError } from '../../host/system-error';
import { apply, call } from '../../runtime/calls/calls';
import { variadic } from '../../runtime/calls/natives';
import { allResults, exposeFrames, perform } from '../../runtime/calls/tasks';
import { createCoroutine, resumeCoroutine, yieldCoroutine } from '../../runtime/control/coroutines';
import { closeCoroutine } from '../../runtime/control/frame-driver';
import { execute } from '../../runtime/control/host-calls';
import { dumpChunk, loadChunk } from '../../runtime/control/loading';
import { closeValue, NESTING_LIMIT, protect } from '../../runtime/control/protect';
import { Fault, memoryError, raise, raiseThrown, runtimeError } from '../../runtime/errors/faults';
import { frameAt, position } from '../../runtime/errors/levels';
import { HANDLER_FAILED, NESTING_OVERFLOW, OUT_OF_MEMORY, STACK_OVERFLOW } from '../../runtime/errors/messages';
import { traceback } from '../../runtime/errors/traceback';
import { arithmetic } from '../../runtime/operators/arithmetic';
import { equals, lessEqual, lessThan } from '../../runtime/operators/comparison';
import { concatenateAll } from '../../runtime/operators/concatenation';
import { index, keyProblem, length, setIndex } from '../../runtime/operators/indexing';
import { toDisplayString } from '../../runtime/operators/tostring';
import { isVisible } from '../../runtime/state/frames';
import { LuaClosure, NativeFunction } from '../../runtime/state/functions';
import { displayTypeName, getMetatable, setMetatable } from '../../runtime/state/metatables';
import { LuaThread } from '../../runtime/state/thread';
import { openLibraries } from '../../stdlib/index';
import { Stream } from '../../stdlib/io/stream';
import { streamsOf } from '../../stdlib/io/streams';
import { loadContents, readFile } from '../../stdlib/load-file';
import { provideCLibraries } from '../../stdlib/package/native-modules';
import { nils } from '../../values/arrays';
import { toNumber, toText } from '../../values/convert';
import { LuaTable } from '../../values/table';
import { advance, END, forEachEntry, keyAt, positionOf, valueAt } from '../../values/traversal';
import { LightUserdata, LuaUserdata } from '../../values/userdata';
import { float, isTruthy, rawEquals } from '../../values/value';
import { environmentOf, setEnvironment } from '../../versions/lua51/environments';
import { guardHeap } from '../heap-guard';

export type Runtime = ReturnType<typeof lendRuntime>;

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the list is its own type
export function lendRuntime() {
  // prettier-ignore
  return {
    Fault, LightUserdata, LuaClosure, LuaTable, LuaThread, LuaUserdata, NativeFunction, Stream, SystemError,
    END, HANDLER_FAILED, NESTING_LIMIT, NESTING_OVERFLOW, OUT_OF_MEMORY, STACK_OVERFLOW,
    float, nils, isTruthy, rawEquals, toNumber, toText, advance, forEachEntry, keyAt, positionOf, valueAt,
    displayTypeName, getMetatable, setMetatable, environmentOf, setEnvironment,
    arithmetic, concatenateAll, equals, index, keyProblem, length, lessEqual, lessThan, setIndex, toDisplayString,
    allResults, apply, call, closeValue, execute, exposeFrames, perform, protect, variadic,
    closeCoroutine, createCoroutine, resumeCoroutine, yieldCoroutine,
    memoryError, orSystemError, raise, raiseThrown, runtimeError, frameAt, isVisible, position, traceback,
    dumpChunk, loadChunk, loadContents, readFile, streamsOf,
    createMachine, guardHeap, openLibraries, provideCLibraries,
  };
}
