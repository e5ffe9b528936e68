/** All that C can ask for. The addon knows a request by its place here, as `REQUEST_NEW_TABLE` for `newTable`. */
import { auxiliary } from './auxiliary';
import { calls } from './calls';
import { chunks } from './chunks';
import { debug } from './debug';
import type { Handler, Handlers } from './handler';
import { states } from './states';
import { tables } from './tables';
import { threads } from './threads';
import { values } from './values';

const REQUESTS: Handlers = {
  return: (stack, count) => stack.takeResults(count),
  ...values,
  ...tables,
  ...calls,
  ...threads,
  ...chunks,
  ...debug,
  ...states,
  ...auxiliary,
};

export const RETURN = 0;
export const REQUEST_NAMES: readonly string[] = Object.keys(REQUESTS);
export const HANDLERS: readonly Handler[] = Object.values(REQUESTS);
