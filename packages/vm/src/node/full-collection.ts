import { builtin } from './builtins';

let collect: (() => void) | undefined;

/**
 * Has V8 collect all that it can. It spares the target of a WeakRef until a queue of microtasks has been run, and any
 * queue will do, so a script is evaluated in a context that has an empty one of its own.
 */
export function collectFully(): void {
  if (collect === undefined) {
    builtin('v8').setFlagsFromString('--expose-gc');
    const { createContext, runInContext } = builtin('vm');
    const context = createContext({}, { microtaskMode: 'afterEvaluate' });
    collect = () => (runInContext('gc', context) as () => void)();
  }
  collect();
}
