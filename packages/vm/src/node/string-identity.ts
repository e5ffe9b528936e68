import { builtin } from './builtins';

function askEngine(a: string, b: string): boolean | undefined {
  try {
    return new Function('a', 'b', 'return %IsSameHeapObject(a, b)')(a, b) as boolean;
  } catch {
    return undefined;
  }
}

/**
 * Whether two equal strings are one object in memory. Only V8's own syntax can ask that, so it is switched on for the
 * length of the question. Where that does not work, equal strings are the same.
 */
export function isSameString(a: string, b: string): boolean {
  const answer = askEngine(a, b);
  if (answer !== undefined) return answer;
  const { setFlagsFromString } = builtin('v8');
  setFlagsFromString('--allow-natives-syntax');
  const same = askEngine(a, b) ?? true;
  setFlagsFromString('--no-allow-natives-syntax');
  return same;
}
