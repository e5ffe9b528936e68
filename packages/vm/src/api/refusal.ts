/** The errors for values that cannot cross to Lua. Each says where its value is, in as much as the host has given. */

const LONGEST_PATH = 200;

interface Refusal {
  readonly Kind: ErrorConstructor;
  readonly problem: string;
  readonly path: string;
}

const refusals = new WeakMap<object, Refusal>();

export function refusal(problem: string, Kind: ErrorConstructor = TypeError, path = ''): Error {
  const shown = path.length > LONGEST_PATH ? `...${path.slice(-LONGEST_PATH)}` : path.replace(/^\./, '');
  const error = new Kind(path === '' ? problem : `${problem} (at ${shown})`);
  refusals.set(error, { Kind, problem, path });
  return error;
}

/** What was thrown, with a longer path if it is a refusal. */
export function within(start: string, thrown: unknown): unknown {
  const inner = refusals.get(thrown as object);
  return inner === undefined ? thrown : refusal(inner.problem, inner.Kind, start + inner.path);
}

/** The step to a key, as JavaScript writes it. */
export function stepTo(key: unknown): string {
  if (typeof key !== 'string') return `[${Object(key) === key ? typeof key : String(key)}]`;
  return /^[A-Za-z_$][\w$]*$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
}
