/** Checks the arguments of `launch`. */
import { statSync } from 'node:fs';
import { resolve } from 'node:path';

export interface Launch {
  readonly program: string;
  readonly args: readonly string[];
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
  readonly std: string | undefined;
  readonly stopOnEntry: boolean;
  readonly noDebug: boolean;
}

const isText = (value: unknown): value is string => typeof value === 'string' && !value.includes('\0');

function environmentWith(changes: unknown): NodeJS.ProcessEnv {
  const isObject = typeof changes === 'object' && changes !== null && !Array.isArray(changes);
  if (!isObject || !Object.entries(changes).every(([name, value]) => isText(name) && (value === null || isText(value))))
    throw new Error("'env' must be an object whose values are strings, or null to remove one");
  return Object.fromEntries(Object.entries({ ...process.env, ...changes }).filter(([, value]) => value !== null));
}

export function checkLaunch(given: Record<string, unknown>, versions: readonly string[]): Launch {
  const { program, args = [], cwd = '.', env = {}, stopOnEntry, noDebug } = given;
  const std = typeof given.std === 'number' ? `${given.std}` : given.std;
  if (!isText(program)) throw new Error("'program' must be the path of a Lua script");
  if (!Array.isArray(args) || !args.every(isText)) throw new Error("'args' must be a list of strings");
  if (!isText(cwd) || !statSync(cwd, { throwIfNoEntry: false })?.isDirectory())
    throw new Error(`'cwd' is ${JSON.stringify(cwd)}, which is no folder`);
  if (!statSync(resolve(cwd, program), { throwIfNoEntry: false })?.isFile())
    throw new Error(`cannot open ${program}: no such file in ${resolve(cwd)}`);
  if (std !== undefined && !(isText(std) && versions.includes(std)))
    throw new Error(`'std' is ${JSON.stringify(std)}, but must be one of ${versions.join(', ')}`);
  return { program, args, cwd, env: environmentWith(env), std, stopOnEntry: !!stopOnEntry, noDebug: !!noDebug };
}
