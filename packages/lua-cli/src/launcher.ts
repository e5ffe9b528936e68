/**
 * Starts the bundled command from V8's code cache, which saves compiling it. V8 ignores a cache that was made by
 * another version of Node, and the command then runs all the same.
 */
import { readFileSync, writeFileSync } from 'node:fs';
import { Script } from 'node:vm';

/** As a script, it gives a function of `require` and `__dirname`. */
const BUNDLE = `${__dirname}/lua.js`;
const CACHE = `${__dirname}/lua.cache`;

function compile(cachedData: Buffer | undefined): Script {
  return new Script(readFileSync(BUNDLE, 'latin1'), { filename: BUNDLE, cachedData });
}

function run(script: Script): void {
  (script.runInThisContext() as (load: NodeJS.Require, folder: string) => void)(require, __dirname);
}

function readCache(): Buffer | undefined {
  try {
    return readFileSync(CACHE);
  } catch {
    return undefined;
  }
}

export function launch(): void {
  run(compile(readCache()));
}

/** Runs the command, and then saves the code of every function that it used. */
export function recordCodeCache(): void {
  const script = compile(undefined);
  process.on('exit', () => writeFileSync(CACHE, script.createCachedData()));
  run(script);
}
