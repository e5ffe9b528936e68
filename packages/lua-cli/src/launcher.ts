/**
 * Starts the bundled command from V8's code cache, which saves compiling it.
 *
 * The package has a code cache for the Node that built it. Any other Node makes its own in the user's cache folder, at
 * its first start, by rehearsing warm-up.lua before the real run. That leaves no process behind, and what the rehearsal
 * has compiled, the run need not.
 *
 * That cache has what nearly every script runs, and no more, since all of it is loaded at each start. A large program
 * leaves a second one with all that it has run, for the scripts that look as if they may be large.
 */
import { readFileSync, statSync } from 'node:fs';
import { Script } from 'node:vm';
import { Cache, runtimeStamp, userCacheFolder } from '@perilune/vm/cache';

type Bundle = typeof import('./main');

/** As a script, it gives a function of `require` and `__dirname`. It starts with a comment that names the build. */
const BUNDLE = `${__dirname}/lua.js`;
const WARM_UP = `${__dirname}/warm-up.lua`;
const ENTRY = 'command';
const TOOL_ENTRY = 'tool';
const SMALL_SCRIPT = 20_000;

const source = readFileSync(BUNDLE, 'latin1');
/** Bun and Deno keep compiled code by means of their own. */
const isNode = process.versions.bun === undefined && process.versions.deno === undefined;
const stamp = isNode ? runtimeStamp(source.slice(2, source.indexOf('\n'))) : undefined;

const compile = (cachedData?: Buffer): Script => new Script(source, { filename: BUNDLE, cachedData });

/** Each instance has variables of its own, and shares only code with the others. */
function instantiate(script: Script): Bundle {
  return (script.runInThisContext() as (load: NodeJS.Require, folder: string) => Bundle)(require, __dirname);
}

function restore(cache: Cache, entry = ENTRY): Script | undefined {
  const code = cache.read(entry);
  const script = code && compile(code);
  return script?.cachedDataRejected ? undefined : script;
}

function record(cache: Cache): Script {
  const script = compile();
  if (instantiate(script).rehearse(WARM_UP)) cache.write(ENTRY, script.createCachedData());
  return script;
}

/** The options are not parsed yet. To mistake an argument for what it is not costs only time. */
function userCache(stamp: string): Cache | undefined {
  const folder = process.argv.includes('--sandbox') ? undefined : userCacheFolder();
  return folder === undefined ? undefined : new Cache(folder, stamp);
}

function mayBeLarge(): boolean {
  const words = process.argv.slice(2);
  if (words.some((word) => word.startsWith('-l') || word.includes('require'))) return true;
  const script = words.find((word, place) => word[0] !== '-' && words[place - 1] !== '-e');
  try {
    const stats =
      script === undefined || script.startsWith('/dev/') ? undefined : statSync(script, { throwIfNoEntry: false });
    return (
      stats?.isFile() === true &&
      (stats.size > SMALL_SCRIPT || /require|dofile|loadfile/.test(readFileSync(script as string, 'utf8')))
    );
  } catch {
    return false;
  }
}

function fromCaches(stamp: string): Script | undefined {
  const installed = restore(new Cache(__dirname, stamp, { isInstalled: true }));
  const cache = installed === undefined ? userCache(stamp) : undefined;
  return cache === undefined ? installed : (restore(cache) ?? (cache.isWritable() ? record(cache) : undefined));
}

export function launch(): void {
  if (stamp === undefined) return instantiate(compile()).main();
  const tools = mayBeLarge() ? userCache(stamp) : undefined;
  const script = (tools && restore(tools, TOOL_ENTRY)) ?? fromCaches(stamp) ?? compile();
  instantiate(script).main(tools && (() => tools.write(TOOL_ENTRY, script.createCachedData())));
}

/** Makes the package's own code cache. Gives whether that worked. */
export function recordCodeCache(): boolean {
  if (stamp === undefined) return false;
  const cache = new Cache(__dirname, stamp, { isInstalled: true });
  record(cache);
  return cache.read(ENTRY) !== undefined;
}
