import type { HostCollector } from '../api/handle-table';
import { builtin } from './builtins';
import { engineHeap } from './engine-heap';

let context: object | undefined;

/**
 * V8 spares the target of a WeakRef until a queue of microtasks has been run, and any queue will do, so a script is
 * evaluated in a context that has an empty one of its own.
 */
function unpin(): void {
  const { createContext, runInContext } = builtin('vm');
  runInContext('', (context ??= createContext({}, { microtaskMode: 'afterEvaluate' })));
}

export const engineCollector: HostCollector = {
  unpin,
  collect(mostBytes) {
    unpin();
    if (engineHeap().used() <= mostBytes) engineHeap().collect('major');
  },
};
