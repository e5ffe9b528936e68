/**
 * The methods of plain objects. Lua has no `this`, so a function that uses it is bound to its object. Any other stays
 * as it is: one Lua function wherever it occurs, which gets the table as its first argument in a call with a colon.
 */
import { TableHandle } from './handles';
import type { Arguments, HostFunction } from './inputs';

const ARROW_OR_CLASS = /^(?:(?:async\s*)?(?:\(|[\w$]+\s*=>)|class[\s{])/;
const COMMENT_OR_STRING = /\/\/.*|\/\*[^]*?\*\/|(["'])(?:\\.|(?!\1).)*\1|`(?:\\.|[^\\`])*`/g;

/** The source of a function that may have a `this` of its own, with only what is code. */
function codeOf(body: HostFunction): string {
  const source = Function.prototype.toString.call(body);
  if (!source.includes('this') || ARROW_OR_CLASS.test(source)) return '';
  return source.replace(COMMENT_OR_STRING, (text) => (text[0] === '`' ? (text.match(/\$\{[^}]*/g) ?? []).join() : ''));
}

export function asMethod(body: HostFunction, owner: object, name: string): HostFunction {
  const code = codeOf(body);
  if (!/\bthis\b/.test(code)) return body;
  // A wrapper that only passes `this` on, as in `inner.apply(this, args)`, says nothing of what the arguments are.
  if (!/\bthis\b(?!\s*,)/.test(code)) return body.bind(owner);
  function method(...args: Arguments): ReturnType<HostFunction> {
    const hasColon = args[0] instanceof TableHandle && args[0].hasMethod(name, method);
    return body.apply(owner, hasColon ? args.slice(1) : args);
  }
  return method;
}
