import { checkFunction, optionalString } from '../runtime/calls/arguments';
import { call } from '../runtime/calls/calls';
import { allResults, perform } from '../runtime/calls/tasks';
import { loadChunk } from '../runtime/control/loading';
import { protect } from '../runtime/control/protect';
import { libraryError } from '../runtime/errors/faults';
import type { Task } from '../runtime/state/frames';
import type { Outcome } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import { toText } from '../values/convert';
import type { LuaValue } from '../values/value';
import { TextBuilder } from './text-builder';

function* readPieces(vm: Machine, reader: LuaValue): Task {
  const text = new TextBuilder(vm);
  for (let length = 0; ;) {
    const value = yield call(vm, reader);
    const piece = value === undefined ? '' : toText(value);
    if (piece === undefined) throw libraryError('reader function must return a string');
    if (piece === '') return text.finish();
    vm.reserve((length += piece.length));
    text.add(piece);
  }
}

function* loadPieces(vm: Machine, reader: LuaValue, finish: (text: string) => Outcome): Task {
  const [succeeded, result] = yield* allResults(vm, protect(vm, perform(vm, readPieces(vm, reader))));
  return succeeded ? finish(result as string) : vm.pair(undefined, result);
}

/** The function `load`. */
export function load(vm: Machine, args: readonly LuaValue[]): Outcome {
  const source = toText(args[0]);
  const mode = optionalString(args[2], 3, 'bt');
  const name = optionalString(args[1], 2, source ?? '=(load)');
  const finish = (text: string): Outcome => {
    const loaded = loadChunk(vm, text, name, mode, args.length > 3 ? args[3] : vm.registry.getInteger(2));
    return typeof loaded === 'string' ? vm.pair(undefined, loaded) : loaded;
  };
  return source !== undefined ? finish(source) : perform(vm, loadPieces(vm, checkFunction(args[0], 1), finish));
}
