/** All that C can ask for. The addon knows a request by its place here, as `REQUEST_NEW_TABLE` for `newTable`. */
import type { Outcome } from '@perilune/vm/vocabulary';
import { mail } from '../addon';
import { Mail } from '../layout';
import type { Stack } from '../stack';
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

const HANDLERS: readonly Handler[] = Object.values(REQUESTS);
const [GET, PROTECTED_CALL, HAS_METATABLE] = ['get', 'protectedCall', 'hasMetatable'].map((name) =>
  REQUEST_NAMES.indexOf(name),
);

/** Serves the request in the mailbox. The commonest have calls of their own, which V8 can inline. */
export function serve(stack: Stack): Outcome {
  const request = mail[Mail.Request];
  const first = mail[Mail.First];
  const second = mail[Mail.Second];
  if (request === GET) return tables.get(stack, first);
  if (request === PROTECTED_CALL) return calls.protectedCall(stack, first, second);
  return request === HAS_METATABLE ? auxiliary.hasMetatable(stack, first) : HANDLERS[request](stack, first, second);
}
