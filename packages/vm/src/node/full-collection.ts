import { builtin } from './builtins';
import { engineHeap } from './engine-heap';

let context: object | undefined;

/**
 * Has the engine collect all that it can. V8 spares the target of a WeakRef until a queue of microtasks has been run,
 * and any queue will do, so a script is evaluated in a context that has an empty one of its own.
 */
export function collectFully(): void {
  const { createContext, runInContext } = builtin('vm');
  runInContext('', (context ??= createContext({}, { microtaskMode: 'afterEvaluate' })));
  engineHeap().collect('major');
}
